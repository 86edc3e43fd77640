"""Puts hits in order, and cuts a page out of them."""

import re
from collections.abc import Iterator, Sequence

from tantivy import Order, Query

from solander.site.queries import Sort
from solander.store.records import TITLE_FIELD
from solander.store.tree import sort_key

from .clauses import every
from .documents import DATE_FIELDS, TITLE_FIELDS, order_key
from .index import Snapshot, any_key

STRIDE = 5000  # UUIDs in memory at once
BATCH = 200  # items likewise

_DIGITS = re.compile(r"\d+", re.ASCII)

# The orders for which the index has a column, and the fields that each is made from.
_COLUMNS: dict[Sort, tuple[str | None, Order, Sequence[str]]] = {
    "relevance": (None, Order.Desc, ()),
    "date": ("by_date", Order.Desc, DATE_FIELDS),
    "oldest": ("by_date", Order.Asc, DATE_FIELDS),
    "title": ("by_filing", Order.Asc, TITLE_FIELDS),
    "added": ("by_serial", Order.Desc, ()),
    "first added": ("by_serial", Order.Asc, ()),
    "saved": ("by_save", Order.Desc, ()),
    "first saved": ("by_save", Order.Asc, ()),
    TITLE_FIELD: ("by_filing", Order.Asc, TITLE_FIELDS),
    f"-{TITLE_FIELD}": ("by_filing", Order.Desc, TITLE_FIELDS),
}

Page = tuple[int, list[str]]  # how many hits there are in all, and the UUIDs of some


def sorted_fields(sort: Sort) -> Sequence[str]:
    """Those that this order tells something about."""
    return _COLUMNS[sort][2] if sort in _COLUMNS else (sort.removeprefix("-"),)


def ordered(snapshot: Snapshot, parts: Sequence[Query], sort: Sort, offset: int, size: int) -> Page:
    """The hits of each part come after all those of the part before."""
    total = 0
    uuids: list[str] = []
    cut = _by_column if sort in _COLUMNS else _by_field
    for part in parts:
        count, found = cut(snapshot, part, sort, max(offset - total, 0), size - len(uuids))
        total += count
        uuids += found
    return total, uuids


def batches(snapshot: Snapshot, parts: Sequence[Query], sort: Sort) -> Iterator[Sequence[str]]:
    """The UUIDs of all hits. One search finds many, since each ranks all those before it."""
    offset = 0
    while uuids := ordered(snapshot, parts, sort, offset, STRIDE)[1]:
        yield from (uuids[start : start + BATCH] for start in range(0, len(uuids), BATCH))
        offset += len(uuids)


def _by_column(snapshot: Snapshot, query: Query, sort: Sort, offset: int, size: int) -> Page:
    column, order, _fields = _COLUMNS[sort]
    # Tantivy allocates for the offset, so one past the end of the index is not passed on.
    offset = min(offset, snapshot.searcher.num_docs)
    found = snapshot.searcher.search(
        query, max(size, 1), order_by_field=column, order=order, offset=offset
    )
    return found.count, snapshot.uuids(found.hits[:size])  # type: ignore[attr-defined]


def _by_field(snapshot: Snapshot, query: Query, sort: Sort, offset: int, size: int) -> Page:
    """Counts the hits for each first value, and fetches only those of the values on the page."""
    field = sort.removeprefix("-")
    counts = snapshot.counts(order_key(field, ""), query)
    uuids: list[str] = []
    for text in sorted(counts, key=_natural, reverse=sort != field):
        if offset < counts[text] and len(uuids) < size:
            same = every([any_key([order_key(field, text)]), query])
            uuids += _by_column(snapshot, same, "added", offset, size - len(uuids))[1]
        offset = max(offset - counts[text], 0)
    blank = every([query], but=[any_key([order_key(field, text) for text in counts])])
    rest, found = _by_column(snapshot, blank, "added", offset, size - len(uuids))
    return sum(counts.values()) + rest, uuids + found


def _natural(text: str) -> tuple[str, str]:
    """Volume 9 before volume 10."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(12), sort_key(text)), text
