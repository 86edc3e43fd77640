"""Handles, and other names by which an item, community or collection is found."""

from .database import advance, run


def resolve(name: str) -> str | None:
    rows = run("SELECT uuid FROM identifier WHERE name = ?", name)
    return rows[0][0] if rows else None


def assign(name: str, uuid: str) -> str:
    run("INSERT INTO identifier (name, uuid) VALUES (?, ?)", name, uuid)
    return name


def mint_handle(prefix: str, uuid: str) -> str:
    """The next free number. Imported handles may have taken some."""
    while resolve(handle := f"{prefix}/{advance('handle')}"):
        pass
    return assign(handle, uuid)


def reserve_handle(prefix: str, handle: str) -> None:
    """Keeps `mint_handle` clear of a handle that is about to be imported."""
    head, _slash, number = handle.partition("/")
    if head == prefix and number.isdecimal() and len(number) < 16:
        run("UPDATE counter SET value = ? WHERE name = 'handle' AND value < ?", *[int(number)] * 2)


def beginning_with(start: str) -> list[str]:
    rows = run("SELECT uuid FROM identifier WHERE name >= ? AND name < ?", start, f"{start}~")
    return [row[0] for row in rows]
