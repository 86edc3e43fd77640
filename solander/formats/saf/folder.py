"""One item's folder. Only the files that it lists can be opened, so no name leads out of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from solander.errors import Report

from ..limits import MOST_LINE_MEGABYTES, read_at_most
from ..text import Opener, decode_text
from ..zips import plain_path

DUBLIN_CORE = "dublin_core.xml"
CONTENTS, HANDLE, COLLECTIONS, RELATIONSHIPS = "contents", "handle", "collections", "relationships"


def is_metadata(name: str) -> bool:
    name = name.lower()
    return name == DUBLIN_CORE or (name.startswith("metadata_") and name.endswith(".xml"))


@dataclass
class Folder:
    where: str
    files: Mapping[str, Opener]  # by their paths within it
    encoding: str | None = None

    @property
    def name(self) -> str:
        return self.where.rpartition("/")[2]

    @cached_property
    def _by_lower_case(self) -> dict[str, str]:
        return {name.lower(): name for name in self.files}

    def find(self, name: str) -> str | None:
        """A package that was made on Windows may differ from its lists in letter case."""
        name = plain_path(name)
        return name if name in self.files else self._by_lower_case.get(name.lower())

    def own(self, name: str) -> str | None:
        """One of the format's own files. An editor may have added .txt to its name."""
        return self.find(name) or (self.find(f"{name}.txt") if name == CONTENTS else None)

    def lines(self, name: str, report: Report) -> Iterator[tuple[str, str]]:
        """Place and text of each line that is not blank. None if there is no such file."""
        if found := self.own(name):
            where = f"{self.where}/{found}"
            data = read_at_most(self.files[found], MOST_LINE_MEGABYTES, where)
            text = decode_text(data, where, report, self.encoding).replace("\r\n", "\n")
            for number, line in enumerate(text.replace("\r", "\n").split("\n"), 1):
                if line := line.strip("\ufeff\x1a").strip():
                    yield f"{where} line {number}", line
