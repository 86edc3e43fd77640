"""Splits delimited text into rows, whichever delimiter it was saved with."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice

from solander.errors import Invalid, Report, invalid
from solander.messages import _

from .limits import MEGABYTE, MOST_LINE_MEGABYTES
from .spreadsheet import Rows

HEADER_WITHIN = 20  # rows; a title or notes may stand above the header
_DELIMITERS = ",;\t|"
_ONE_CELL = re.compile(r'"[^"]*+(?:""[^"]*+)*+"')

csv.field_size_limit(MOST_LINE_MEGABYTES * MEGABYTE)


def read_rows(text: str, where: str, is_heading: Callable[[str], bool], report: Report) -> Rows:
    delimiter = find_delimiter(text[:200_000], where, is_heading)
    return list(stream_rows(lambda: _lines(text), delimiter, where, report))


def find_delimiter(start: str, where: str, is_heading: Callable[[str], bool]) -> str:
    first = next(iter(_lines(start.lstrip())), "").strip()
    line = first.rstrip(";")
    is_one_cell = ";" not in line and (line != first or _ONE_CELL.fullmatch(line))
    if is_one_cell and sum(is_heading(cell.strip('"')) for cell in line.split(",")) > 1:
        raise wrapped(where)
    return max(_DELIMITERS, key=lambda each: _headings(start, each, is_heading))


def is_wrapped_row(cell: str, width: int) -> bool:
    """A whole row in one cell. Where a file has no semicolon, only rows with quotes get wrapped."""
    with suppress(csv.Error):
        return '"' in cell and [len(row) for row in _reader([cell], ",", strict=True)] == [width]
    return False


def wrapped(where: str) -> Invalid:
    message = _(
        "This comma-separated file was saved by a spreadsheet set to semicolons, which wrapped"
        " its rows. Open the original with the comma as delimiter, and save it again."
    )
    return invalid(where, message)


def stream_rows(
    lines: Callable[[], Iterable[str]], delimiter: str, where: str, report: Report
) -> Iterator[list[str]]:
    done = 0
    for strict in (True, False):
        try:
            for row in islice(_reader(lines(), delimiter, strict=strict), done, None):
                done += 1
                yield row
        except csv.Error as error:
            place = f"{where} row {done + 1}"
            if not strict or "expected after" not in str(error):  # its end, or the limit of a cell
                raise invalid(place, _("A quotation mark is opened and never closed.")) from error
            message = _("Text follows a closing quotation mark.")
            report.tolerate(place, message, _("Check this row."))
        else:
            return


def _headings(text: str, delimiter: str, is_heading: Callable[[str], bool]) -> int:
    with suppress(csv.Error):
        rows = islice(_reader(_lines(text), delimiter, strict=False), HEADER_WITHIN)
        return max((sum(map(is_heading, row)) for row in rows), default=0)
    return 0


def _lines(text: str) -> Iterable[str]:
    return io.StringIO(text, newline=None)


def _reader(lines: Iterable[str], delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, strict=strict, skipinitialspace=True)
