"""Figures about an item that are no part of its document: views, citations and the like."""

from msgspec import Struct

from .database import run


class Measure(Struct, frozen=True):
    type: str
    count: float
    acquired: str  # an ISO date
    url: str = ""
    week: float | None = None  # the change over that time
    month: float | None = None


_COLUMNS = "type, count, acquired, url, week, month"


def measures(item: str, *, history: bool = False) -> list[Measure]:
    """The newest of each type, or all of them, newest first."""
    which = "" if history else "AND last"
    rows = run(f"SELECT {_COLUMNS} FROM metric WHERE item = ? {which} ORDER BY acquired DESC", item)
    return [Measure(*row) for row in rows]


def add_measure(item: str, measure: Measure) -> None:
    """Replaces any of the same type and day."""
    same = "item = ? AND type = ?"
    key = (item, measure.type)
    run(f"DELETE FROM metric WHERE {same} AND acquired = ?", *key, measure.acquired)
    run(
        f"INSERT INTO metric (item, last, {_COLUMNS}) VALUES (?, FALSE, ?, ?, ?, ?, ?, ?)",
        item,
        *(getattr(measure, name) for name in measure.__struct_fields__),
    )
    newest = f"SELECT MAX(acquired) FROM metric WHERE {same}"
    run(f"UPDATE metric SET last = (acquired = ({newest})) WHERE {same}", *key, *key)
