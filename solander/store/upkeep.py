"""When each stored file was last verified, and when each chore was last done."""

from typing import NamedTuple

from peewee import BigIntegerField, TextField

from .database import now, run
from .models import Table

BACKUP, CHECK, SURVEY, SWEEP = "backup", "check", "survey", "sweep"


class Fixity(Table):
    sha256 = TextField(primary_key=True)
    size = BigIntegerField()
    checked = TextField(index=True)  # empty until it is
    fault = TextField(index=True)  # empty, or missing, damaged or unreadable


class UpkeepNote(Table):
    name = TextField(primary_key=True)
    time = TextField()
    detail = TextField()


class Note(NamedTuple):
    time: str = ""  # empty: never
    detail: str = ""


def last(name: str) -> Note:
    rows = run("SELECT time, detail FROM upkeep_note WHERE name = ?", name)
    return Note(*rows[0]) if rows else Note()


def note(name: str, detail: str = "") -> None:
    run(
        "INSERT INTO upkeep_note (name, time, detail) VALUES (?, ?, ?)"
        " ON CONFLICT (name) DO UPDATE SET time = excluded.time, detail = excluded.detail",
        *(name, now(), detail),
    )


def forget(name: str) -> None:
    run("DELETE FROM upkeep_note WHERE name = ?", name)
