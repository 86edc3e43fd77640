"""Splits delimited text into rows, whichever delimiter it was saved with."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from solander.errors import Report, invalid
from solander.messages import _

from .spreadsheet import Rows

HEADER_WITHIN = 20  # rows; a title or notes may stand above the header
_DELIMITERS = ",;\t|"
_WRAPPED = re.compile(r'"?[^\n;]*\w,"*\w+\.\w[^\n;]*;{2,}\s*\n')

csv.field_size_limit(2**31 - 1)


def read_rows(text: str, where: str, is_heading: Callable[[str], bool], report: Report) -> Rows:
    if _WRAPPED.match(text[:10_000]):
        message = _(
            "This comma-separated file was saved by a spreadsheet set to semicolons, which wrapped"
            " its rows. Open the original with the comma as delimiter, and save it again."
        )
        raise invalid(where, message)
    delimiter = max(_DELIMITERS, key=lambda each: _headings(text[:200_000], each, is_heading))
    rows: Rows = []
    try:
        rows.extend(_reader(text, delimiter, strict=True))
    except csv.Error as error:
        place = f"{where} row {len(rows) + 1}"
        if "end of data" in str(error):
            raise invalid(place, _("A quotation mark is opened and never closed.")) from error
        report.tolerate(place, _("Text follows a closing quotation mark."), _("Check this row."))
        rows = list(_reader(text, delimiter, strict=False))
    return rows


def _headings(text: str, delimiter: str, is_heading: Callable[[str], bool]) -> int:
    with suppress(csv.Error):
        rows = islice(_reader(text, delimiter, strict=False), HEADER_WITHIN)
        return max((sum(map(is_heading, row)) for row in rows), default=0)
    return 0


def _reader(text: str, delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline=None)
    return csv.reader(lines, delimiter=delimiter, strict=strict, skipinitialspace=True)
