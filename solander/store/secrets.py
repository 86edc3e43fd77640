"""Secret settings. They are no part of the site's documents, so no version or export holds one."""

from peewee import TextField

from .database import run
from .given import given
from .models import Table


class Secret(Table):
    name = TextField(primary_key=True)
    value = TextField()


def secret(name: str) -> str:
    if found := given(name):
        return str(found.value).strip()
    rows = run("SELECT value FROM secret WHERE name = ?", name)
    return str(rows[0][0]) if rows else ""


def keep_secret(name: str, value: str) -> None:
    run("DELETE FROM secret WHERE name = ?", name)
    run("INSERT INTO secret (name, value) VALUES (?, ?)", name, value)
