"""Which items are published versions of one work. In the code they are editions, because
"version" already means a save, and a state of the site."""

from msgspec import Struct
from peewee import ForeignKeyField, IntegerField, TextField

from . import bin, items
from .database import now, run
from .models import Item, Table


class ItemEdition(Table):
    item = ForeignKeyField(
        Item, Item.uuid, column_name="item", primary_key=True, on_delete="CASCADE"
    )
    series = TextField()  # the UUID of the first
    number = IntegerField()
    published = TextField()
    summary = TextField()

    class Meta:
        indexes = ((("series", "number"), True),)


class StoredEdition(Struct, frozen=True):
    number: int
    published: str
    summary: str
    item: items.StoredItem


_SERIES = (
    f"SELECT number, published, summary, {items._COLUMNS} FROM item_edition"
    " JOIN item ON item.uuid = item_edition.item"
    " WHERE series = (SELECT series FROM item_edition WHERE item = ?) ORDER BY number DESC"
)
_INSERT = "INSERT INTO item_edition (item, series, number, published, summary)"


def series_of(uuid: str) -> list[StoredEdition]:
    """Newest first. For an item without versions this is one miss on a primary key."""
    rows = run(_SERIES, uuid)
    return [StoredEdition(row[0], row[1], row[2], items._item(row[3:])) for row in rows]


def superseded(change: int) -> list[str]:
    """The items that have a later version which is public, and has not changed since `change`."""
    rows = run(
        "SELECT DISTINCT earlier.item FROM item_edition AS later"
        " CROSS JOIN item ON item.uuid = later.item"
        " JOIN item_edition AS earlier"
        " ON earlier.series = later.series AND earlier.number < later.number"
        " WHERE NOT withdrawn AND visibility = 'public' AND change <= ?",
        change,
    )
    return [row[0] for row in rows]


def append(earlier: str, uuid: str, summary: str) -> None:
    """Adds an item to the series of another, which begins one if it has none."""
    if not run("SELECT 1 FROM item_edition WHERE item = ?", earlier):
        run(f"{_INSERT} SELECT uuid, uuid, 1, created, '' FROM item WHERE uuid = ?", earlier)
    [(series, last)] = run(
        "SELECT series, MAX(number) FROM item_edition"
        " WHERE series = (SELECT series FROM item_edition WHERE item = ?) GROUP BY series",
        earlier,
    )
    number = max(last, bin.last_edition(series)) + 1
    run(f"{_INSERT} VALUES (?, ?, ?, ?, ?)", uuid, series, number, now(), summary)
