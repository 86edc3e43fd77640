"""How large input may be. Each limit lies well above real use, and docs/formats.md states it."""

from collections.abc import Callable
from typing import IO

from solander.errors import invalid
from solander.messages import _

MEGABYTE = 2**20
MOST_XML_MEGABYTES = 100
MOST_TEXT_MEGABYTES = 100  # of a text that is read whole, such as BibTeX
MOST_SPREADSHEET_MEGABYTES = 100
MOST_LINE_MEGABYTES = 20  # of one line or cell
MOST_CELLS = 20_000_000  # of a sheet, from A1 to its last row and column
SPREADSHEET_MEMORY_MEGABYTES = 2000
SPREADSHEET_SECONDS = 300
MOST_MEMBERS = 2_000_000
MOST_EXPANSION = 200  # times the size of the archive
FREE_EXPANSION_MEGABYTES = 100  # which any archive may unpack to


def require_at_most(size: int, megabytes: int, where: str) -> None:
    if size > megabytes * MEGABYTE:
        raise invalid(where, _("This is larger than the limit of %(size)d MB.", size=megabytes))


def read_at_most(opener: Callable[[], IO[bytes]], megabytes: int, where: str) -> bytes:
    parts: list[bytes] = []
    size = 0
    with opener() as file:
        while part := file.read(MEGABYTE):
            require_at_most(size := size + len(part), megabytes, where)
            parts.append(part)
    return b"".join(parts)
