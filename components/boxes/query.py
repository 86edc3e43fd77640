"""QUERY: what a stored query finds, as a list, as cards or as a table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from solander.addon import (
    ALL_PAGES,
    N_,
    STORED_QUERY,
    Option,
    Search,
    StoredQueryBox,
    _,
    box,
    find,
    is_field_name,
)

TITLE = "dc.title"
# The column that shows each of these orders, as the sort of that column.
SAME_ORDER = {"title": TITLE, "date": "-dc.date.issued", "oldest": "dc.date.issued"}


@dataclass(frozen=True)
class Column:
    field: str
    label: str


def _parts(column: str) -> tuple[str, str]:
    field, _equals, label = column.partition("=")
    return field.strip(), label.strip()


def _check_columns(columns: Sequence[str], _site: object) -> str:
    wrong = [field for field, _label in map(_parts, columns) if not is_field_name(field)]
    return _("“%(name)s” is not a field name like dc.title.", name=wrong[0]) if wrong else ""


DISPLAY = Option(
    "display",
    "list",
    N_("How the hits are drawn."),
    label=N_("Show as"),
    choices={"list": N_("List"), "cards": N_("Cards"), "table": N_("Table")},
)
COLUMNS = Option(
    "columns",
    (TITLE, "dc.contributor.author", "dc.date.issued", "dc.type"),
    N_(
        "The fields of the table and of the download, with commas between them."
        " Give one a heading of your own like this: dc.date.issued=Published."
    ),
    label=N_("Columns"),
    lines=2,
    check=_check_columns,
)
FILTERS = Option(
    "filters",
    True,
    N_("Readers get a search form and the facets of the query."),
    label=N_("Let readers filter"),
)
DOWNLOAD = Option(
    "download",
    1000,
    N_("The most items that a download holds. With 0 there is no download."),
    label=N_("Rows in the download"),
    most=5000,
)


@box(
    "QUERY",
    label=N_("Stored query"),
    pages=ALL_PAGES,
    options=[STORED_QUERY, DISPLAY, COLUMNS, FILTERS, DOWNLOAD],
    example={"query": "Site.publications", "display": "table"},
)
class QueryBox(StoredQueryBox):
    template = "components/boxes/query.html"

    @property
    def searchable(self) -> bool:
        return bool(self.option("filters"))

    @cached_property
    def columns(self) -> list[Column]:
        """The title is always among them: it leads to the item."""
        given = dict(pair for pair in map(_parts, self.option("columns")) if is_field_name(pair[0]))
        labels = self.scene.labels
        return [
            Column(field, labels.text(label) if label else labels.field_name(field))
            for field, label in (given if TITLE in given else {TITLE: "", **given}).items()
        ]

    def narrowed(self, search: Search) -> Search:
        return search if self.searchable else replace(search, facets=())

    def sorts(self) -> Sequence[str]:
        if self.option("display") != "table":
            return self.query.sorts
        by_column = (way + column.field for column in self.columns for way in ("", "-"))
        return (*self.query.sorts, *by_column)

    def order_of(self, column: Column) -> str:
        """In the words of aria-sort; empty if the table is not sorted by it."""
        sort = SAME_ORDER.get(self.listing.search.sort, self.listing.search.sort)
        return {column.field: "ascending", f"-{column.field}": "descending"}.get(sort, "")

    def download_limit(self) -> int:
        return int(self.option("download"))

    def download(self) -> Iterator[Sequence[str]] | None:
        return self._rows() if self.option("download") else None

    def _rows(self) -> Iterator[Sequence[str]]:
        yield [*(column.label for column in self.columns), "id"]
        size = self.option("download")
        wanted = replace(self.listing.search, page=1, size=size, facets=(), charts=())
        for item in find(self.scene.gate, wanted).items:
            cells = (item.values(column.field) for column in self.columns)
            yield [*("; ".join(value.text for value in cell) for cell in cells), item.uuid]
