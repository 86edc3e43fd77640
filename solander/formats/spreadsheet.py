"""Reads .xls, .xlsx and .ods into rows of text, as the spreadsheet shows them."""

import io
import json
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from solander.errors import Invalid, invalid
from solander.messages import _

from . import limits, sheet_reader
from .zips import Zip

Rows = list[list[str]]
Sheets = dict[str, Callable[[], Rows]]  # by name in lower case; each is read on demand

_ERROR_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+[0-9]+)"[^<>]{0,100} t="e"')


@dataclass
class Sheet:
    name: str
    fault: str = ""
    lines: list[bytes] = field(default_factory=list)  # which take less room than rows

    def stream(self) -> Iterator[list[str]]:
        if self.fault:
            raise _unreadable(self.name, self.fault)
        return map(json.loads, self.lines)

    def rows(self) -> Rows:
        return list(self.stream())


def is_spreadsheet(data: bytes) -> bool:
    return data.startswith((b"\xd0\xcf\x11\xe0", b"PK\x03\x04"))


def read_sheets(data: bytes, where: str) -> Sheets:
    return by_name(open_sheets(data, where))


def by_name(sheets: list[Sheet]) -> Sheets:
    return {sheet.name.strip().lower(): sheet.rows for sheet in sheets}


def open_sheets(data: bytes, where: str) -> list[Sheet]:
    limits.require_at_most(len(data), limits.MOST_SPREADSHEET_MEGABYTES, where)
    if data.startswith(b"PK"):
        try:
            Zip(io.BytesIO(data), where)
        except Invalid as error:
            raise _unreadable(where, error.faults[0].message) from error
    sheets: list[Sheet] = []
    for line in io.BytesIO(_converted(data, where)):
        if line.startswith(b"{"):
            sheets.append(Sheet(**json.loads(line)))
        else:
            sheets[-1].lines.append(line)
    return sheets


def error_cells(data: bytes, where: str) -> list[str]:
    """The first cells of an .xlsx that show an error such as #N/A. The library empties them."""
    if not data.startswith(b"PK"):
        return []
    archive, tags = Zip(io.BytesIO(data), where), []
    for path in (path for path in archive.members if path.startswith("xl/worksheets/")):
        with archive.open(path) as file:
            rest = b""
            while chunk := file.read(limits.MEGABYTE):
                text = rest + chunk
                tags += _ERROR_CELL.findall(text)[:10] if b't="e"' in text else []
                rest = text[-200:]
    return [cell.decode() for cell in dict.fromkeys(tags)][:10]


def _converted(data: bytes, where: str) -> bytes:
    bounds = (limits.MOST_CELLS, limits.SPREADSHEET_MEMORY_MEGABYTES * limits.MEGABYTE)
    command = [sys.executable, "-P", sheet_reader.__file__, *map(str, bounds)]
    too_large = _(
        "This spreadsheet is too large. A sheet may span %(count)d cells: delete any far below or"
        " beside the table, or save it as CSV.",
        count=limits.MOST_CELLS,
    )
    try:
        done = subprocess.run(
            command,
            input=data,
            capture_output=True,
            timeout=limits.SPREADSHEET_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise invalid(where, too_large) from error
    if done.returncode == 1:
        raise _unreadable(where, done.stderr.decode(errors="replace").strip().rpartition("\n")[2])
    if done.returncode:
        raise invalid(where, too_large)
    return done.stdout


def _unreadable(where: str, cause: str) -> Invalid:
    return invalid(where, _("Cannot be read as a spreadsheet: %(cause)s.", cause=cause.rstrip(".")))
