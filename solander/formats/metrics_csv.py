"""Metrics as a table: one row for an item, a metric and a day."""

import re
from collections.abc import Iterator

from solander.errors import Invalid, Report, invalid
from solander.messages import _
from solander.store.metrics import Measure
from solander.store.usage import today

from .batch_cells import undefused
from .delimited import HEADER_WITHIN, read_rows

# Each column, and its other names. The long ones are DSpace-CRIS's.
COLUMNS = {
    "item": ("id", "uuid", "handle", "resource", "resourceid"),
    "metric": ("type", "metrictype"),
    "count": ("value", "metriccount"),
    "date": ("acquisitiondate",),
    "url": ("detailurl",),
    "week": ("deltaperiod1",),
    "month": ("deltaperiod2",),
}
REQUIRED = ("item", "metric", "count")

_NAMES = {name: column for column, others in COLUMNS.items() for name in (column, *others)}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_FIELD = re.compile(r"[a-zA-Z]+(\.[a-zA-Z]\w*){1,2}(\[.*\])?")
_TIME = re.compile(r"[T ]\d\d:\d\d.*")


def _column(heading: str) -> str:
    return _NAMES.get(re.sub(r'[\s"_-]', "", heading).lower(), "")


def _is_header(cells: list[str]) -> bool:
    return {"metric", "count"} <= set(map(_column, cells))


def is_metrics_table(text: str) -> bool:
    """Notes may stand above the header. A metadata field there marks a table of items."""
    for line in text[:10_000].splitlines()[:HEADER_WITHIN]:
        cells = re.split(r"[,;\t|]", line)
        if any(_FIELD.fullmatch(cell.strip(' "')) for cell in cells):
            return False
        if _is_header(cells):
            return True
    return False


def read_metrics(text: str, name: str, report: Report) -> Iterator[tuple[str, str, Measure]]:
    """The place, the item as it is named, and the figure of each sound row."""
    table = read_rows(text, name, lambda cell: bool(_column(cell)), report)
    rows = ((f"{name} row {n}", row) for n, row in enumerate(table, 1) if "".join(row).strip())
    header = next(((where, row) for where, row in rows if _is_header(row)), (name, []))
    columns = _header(*header, report)
    for where, row in rows:
        if "".join(row[len(columns) :]).strip():
            report.error(where, _("This row has more cells than there are headings."))
            continue
        given = zip(columns, (undefused(cell.strip()) for cell in row), strict=False)
        cells = dict.fromkeys(COLUMNS, "") | dict(given)
        try:
            yield where, cells["item"], _measure(cells)
        except Invalid as error:
            report_at(where, error, report)


def report_at(where: str, error: Invalid, report: Report) -> None:
    for fault in error.faults:
        report.error(f"{where}, {fault.where}", fault.message)


def _header(where: str, headings: list[str], report: Report) -> list[str]:
    columns = [_column(heading) for heading in headings]
    for column in REQUIRED:
        if column not in columns:
            raise invalid(where, _("A table of metrics needs the column “%(name)s”.", name=column))
    for heading, column in zip(headings, columns, strict=True):
        if column and columns.count(column) > 1:
            raise invalid(where, _("More than one column gives “%(name)s”.", name=column))
        if heading.strip() and not column:
            message = _("A table of metrics has no column “%(name)s”.", name=heading)
            report.tolerate(where, message, _("It is left out."))
    return columns


def _measure(cells: dict[str, str]) -> Measure:
    for column in REQUIRED:
        if not cells[column]:
            raise invalid(column, _("This cell is empty."))
    day = _TIME.sub("", cells["date"]) or today().isoformat()
    week, month = (_number(cells, name) if cells[name] else None for name in ("week", "month"))
    return Measure(cells["metric"], _number(cells, "count"), day, cells["url"], week, month)


def _number(cells: dict[str, str], column: str) -> float:
    """A comma is refused: 1,234 could be either of two numbers."""
    if not _NUMBER.fullmatch(text := cells[column]):
        raise invalid(column, _("“%(text)s” is not a number like 1234 or 2.5.", text=text))
    return float(text)
