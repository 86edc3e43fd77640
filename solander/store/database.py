"""The connection, and plain SQL for the few statements that run on every page or record."""

import json
import secrets
import sqlite3
from collections.abc import Collection, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from peewee import DatabaseProxy, OperationalError, SqliteDatabase

db = DatabaseProxy()

_PRAGMAS = {"journal_mode": "wal", "foreign_keys": 1, "synchronous": "full", "mmap_size": 2**28}


def connect(path: Path) -> None:
    disconnect()
    # IMMEDIATE takes the write lock first, so what a transaction reads stays true until it commits.
    db.initialize(SqliteDatabase(str(path), pragmas=_PRAGMAS, lock_type="IMMEDIATE", timeout=30))


def disconnect() -> None:
    if db.obj is not None:
        db.close()


def writing() -> AbstractContextManager[Any]:
    """A transaction, or a savepoint inside one."""
    transaction: AbstractContextManager[Any] = db.atomic()
    return transaction


def reading() -> AbstractContextManager[Any]:
    """All that is read in it is of one moment, and no writer waits for it."""
    transaction: AbstractContextManager[Any] = db.atomic("DEFERRED")
    return transaction


def run(sql: str, *params: object) -> list[Any]:
    """Building a peewee query costs ten times as much as running it."""
    rows: list[Any] = db.execute_sql(sql, params).fetchall()
    return rows


def run_many(sql: str, rows: Sequence[Sequence[object]]) -> None:
    try:
        db.cursor().executemany(sql, rows)
    except sqlite3.OperationalError as error:  # as peewee does for single statements
        raise OperationalError(*error.args) from error


@contextmanager
def in_bulk() -> Iterator[None]:
    """For moving many rows between tables: a larger cache, and no wiping of the old copies."""
    wanted = {"cache_size": -32_000, "secure_delete": 0}
    usual = {name: run(f"PRAGMA {name}")[0][0] for name in wanted}
    try:
        for name, value in wanted.items():
            run(f"PRAGMA {name} = {value}")
        yield
    finally:
        for name, value in usual.items():
            run(f"PRAGMA {name} = {value}")


def spare_memory() -> None:
    """For a command that reads the whole database once: mapped pages would count as its own."""
    run("PRAGMA mmap_size = 0")


def among(sql: str, keys: Collection[str]) -> list[Any]:
    """Runs a statement that ends in IN, as one query however many keys there are."""
    return run(f"{sql} (SELECT value FROM json_each(?))", json.dumps(list(keys))) if keys else []


def counter(name: str) -> int:
    return int(run("SELECT value FROM counter WHERE name = ?", name)[0][0])


def advance(name: str) -> int:
    run("UPDATE counter SET value = value + 1 WHERE name = ?", name)
    return counter(name)


def restamp_site() -> None:
    """Tells every process that configuration or the tree has changed.

    Random, not counted: a number that was rolled back must never come again.
    """
    run("UPDATE counter SET value = ? WHERE name = 'site'", secrets.randbits(62))
    run("DELETE FROM counter WHERE name = 'site time'")
    seconds = int(datetime.fromisoformat(now()).timestamp())
    run("INSERT INTO counter (name, value) VALUES ('site time', ?)", seconds)


def site_restamped() -> str:
    """When that last happened. Empty if it is not known."""
    rows = run("SELECT value FROM counter WHERE name = 'site time'")
    return datetime.fromtimestamp(rows[0][0], UTC).isoformat() if rows else ""


def now() -> str:
    """Times are stored as ISO 8601 text in UTC, which sorts and needs no conversion."""
    return datetime.now(UTC).isoformat(timespec="seconds")
