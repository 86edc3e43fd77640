"""What a program that copies the repository asks for, beyond single items."""

from solander.store import items
from solander.store.database import run
from solander.store.records import File

from .functions import ADMINISTER, require
from .gate import Gate
from .visible import VisibleItem


def archived(
    gate: Gate, start: int, size: int, *, by_save: bool = False, backwards: bool = False
) -> tuple[int, list[VisibleItem]]:
    """How many items are not withdrawn, and some of them in the order of creation or saving."""
    require(gate.viewer, ADMINISTER)
    columns = ("saved", "id") if by_save else ("id",)
    order = ", ".join(f"{column} DESC" if backwards else column for column in columns)
    source = "FROM item WHERE withdrawn = FALSE"
    rows = run(f"SELECT uuid {source} ORDER BY {order} LIMIT ? OFFSET ?", size, start)
    return run(f"SELECT COUNT(*) {source}")[0][0], gate.items([uuid for (uuid,) in rows])


def files_in_order(item: VisibleItem) -> list[File]:
    """The open and the closed ones together, as the item has them."""
    files = [*item.files, *item.closed_files]
    stored = items.load(item.uuid) if item.files and item.closed_files else None
    places = {file.number: at for at, file in enumerate(stored.record.files)} if stored else {}
    return sorted(files, key=lambda file: places.get(file.number, len(places)))


def group_uuids() -> dict[str, str]:
    """By name."""
    return dict(run("SELECT name, uuid FROM user_group"))
