"""Reads .xls, .xlsx and .ods into rows of text, as the spreadsheet shows them."""

import io
from collections.abc import Callable
from datetime import datetime, time
from functools import partial

from python_calamine import CalamineError, CalamineWorkbook

from solander.errors import invalid
from solander.messages import _

Rows = list[list[str]]
Sheets = dict[str, Callable[[], Rows]]  # by name in lower case; each is read on demand


def is_spreadsheet(data: bytes) -> bool:
    return data.startswith((b"\xd0\xcf\x11\xe0", b"PK\x03\x04"))


def read_sheets(data: bytes, where: str) -> Sheets:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError as error:
        raise invalid(
            where, _("Cannot be read as a spreadsheet: %(cause)s.", cause=error)
        ) from error
    return {name.strip().lower(): partial(_rows, book, name) for name in book.sheet_names}


def _rows(book: CalamineWorkbook, name: str) -> Rows:
    try:
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    except CalamineError as error:
        raise invalid(
            name, _("Cannot be read as a spreadsheet: %(cause)s.", cause=error)
        ) from error
    return [[_shown(cell) for cell in row] for row in rows]


def _shown(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime):
        return (cell.date() if cell.time() == time() else cell).isoformat()
    return str(cell).strip()
