"""Deposit pages that were sent without a session, and wait for their sender to sign in."""

import msgspec
from msgspec import Struct
from peewee import TextField

from .database import now
from .models import Table
from .records import File


class Parked(Struct, frozen=True):
    account: str
    deposit: str
    page: str
    fields: tuple[tuple[str, str], ...]
    files: tuple[tuple[str, File], ...]

    @property
    def key(self) -> str:
        return _key(self.account, self.deposit, self.page)


class ParkedPage(Table):
    key = TextField(primary_key=True)
    browser = TextField(index=True)
    expires = TextField()
    body = TextField()

    class Meta:
        table_name = "parked_page"


def store(browser: str, page: Parked, expires: str) -> None:
    ParkedPage.delete().where(
        (ParkedPage.expires <= now()) | (ParkedPage.key == page.key)
    ).execute()
    body = msgspec.json.encode(page).decode()
    ParkedPage.create(key=page.key, browser=browser, expires=expires, body=body)


def sent_by(browser: str) -> list[Parked]:
    """Oldest first."""
    rows = ParkedPage.filter(browser=browser, expires__gt=now()).order_by(ParkedPage.expires)
    return [msgspec.json.decode(row.body, type=Parked) for row in rows]


def remove(account: str, deposit: str, page: str) -> None:
    ParkedPage.delete().where(ParkedPage.key == _key(account, deposit, page)).execute()


def _key(account: str, deposit: str, page: str) -> str:
    return f"{account} {deposit} {page}"
