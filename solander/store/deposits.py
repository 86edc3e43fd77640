"""Deposits. One is no item, and so is in no index or list, until it is published."""

from collections.abc import Mapping
from typing import Literal

import msgspec
from msgspec import Struct
from peewee import IntegerField, TextField

from .database import now, run
from .models import Table
from .records import TITLE_FIELD, Record, first_text

State = Literal["draft", "review", "published", "rejected"]
Action = Literal["submitted", "claimed", "released", "accepted", "returned", "rejected"]


class Event(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    action: Action
    by: str  # a name
    time: str
    message: str = ""


class Work(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """All that steps can change."""

    record: Record
    notes: Mapping[str, str] = {}  # what steps remember that is not metadata
    # By input, the texts that it last wrote to each field: so each gets its own back.
    written: Mapping[str, Mapping[str, tuple[str, ...]]] = {}
    reached: tuple[str, ...] = ()  # pages, and steps without one that have run
    at: str = ""  # the page to resume on


class Deposit(Struct, frozen=True, forbid_unknown_fields=True):
    uuid: str  # which its item will have too
    submitter: str
    state: State
    work: Work
    stage: int = 0  # of its review
    claimed_by: str = ""
    events: tuple[Event, ...] = ()
    revision: int = 0
    saved: str = ""
    staged_in: str = ""  # the collection whose stages `stage` counts
    vouched: tuple[str, ...] = ()  # owners that someone with the right to name them has passed on

    @property
    def title(self) -> str:
        return first_text(self.work.record.metadata, TITLE_FIELD)

    @property
    def submitted(self) -> str:
        """When it last was."""
        return next((one.time for one in self.events[::-1] if one.action == "submitted"), "")

    @property
    def verdict(self) -> Event | None:
        """The return or the rejection that it stands at."""
        last = self.events[-1] if self.events else None
        return last if last and last.action in ("returned", "rejected") else None


class DepositRow(Table):
    uuid = TextField(primary_key=True)
    submitter = TextField(index=True)
    state = TextField(index=True)
    collection = TextField()
    revision = IntegerField()
    saved = TextField()
    body = TextField()

    class Meta:
        table_name = "deposit"


def load(uuid: str) -> Deposit | None:
    return next(iter(_where("uuid", uuid)), None)


def submitted_by(account: str) -> list[Deposit]:
    return _where("submitter", account)


def in_state(state: State) -> list[Deposit]:
    return _where("state", state)


def _where(column: str, value: str) -> list[Deposit]:
    rows = run(f"SELECT body FROM deposit WHERE {column} = ? ORDER BY saved DESC, uuid", value)
    return [msgspec.json.decode(body, type=Deposit) for (body,) in rows]


def store(deposit: Deposit) -> Deposit:
    new = msgspec.structs.replace(deposit, revision=deposit.revision + 1, saved=now())
    remove(new.uuid)
    DepositRow.create(
        uuid=new.uuid,
        submitter=new.submitter,
        state=new.state,
        collection=new.work.record.collection,
        revision=new.revision,
        saved=new.saved,
        body=msgspec.json.encode(new).decode(),
    )
    return new


def remove(uuid: str) -> None:
    DepositRow.delete().where(DepositRow.uuid == uuid).execute()
