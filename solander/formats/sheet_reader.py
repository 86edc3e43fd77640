"""Turns a spreadsheet into lines of JSON: for each sheet an object, then its rows as lists.

It runs as a script, since a few bytes can make the library ask for more memory than there is,
which ends the process. Arguments: the most cells of a sheet, and the most bytes of memory.
"""

import io
import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, time

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

TOO_LARGE = 3  # its exit status


def _lines(book: CalamineWorkbook, most_cells: int) -> Iterator[object]:
    for name in (one.name for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet):
        try:
            sheet = book.get_sheet_by_name(name)
        except CalamineError as error:
            yield {"name": name, "fault": str(error)}
            continue
        last_row, last_column = sheet.end or (0, 0)
        if (last_row + 1) * (last_column + 1) > most_cells:
            sys.exit(TOO_LARGE)
        yield {"name": name}
        for row in sheet.to_python(skip_empty_area=False):
            yield [_shown(cell) for cell in row]


def _shown(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime):
        return (cell.date() if cell.time() == time() else cell).isoformat()
    return str(cell).strip()


def _main(most_cells: int, most_memory: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has such a limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (most_memory, most_memory))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    room = most_memory // 4  # one long text can stand in any number of cells
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        for line in _lines(book, most_cells):
            room -= sys.stdout.buffer.write(json.dumps(line, ensure_ascii=False).encode() + b"\n")
            if room < 0:
                sys.exit(TOO_LARGE)
    except CalamineError as error:
        sys.exit(str(error))
    except MemoryError:
        sys.exit(TOO_LARGE)


if __name__ == "__main__":
    _main(*map(int, sys.argv[1:]))
