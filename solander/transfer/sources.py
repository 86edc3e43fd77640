"""A source, what it holds, and the readers that recognise it by its content."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib import import_module
from typing import Any

from solander.access import Viewer
from solander.errors import Report, invalid
from solander.formats.batch_cells import SEPARATOR
from solander.formats.incoming import Incoming
from solander.formats.text import decode_text
from solander.formats.workbook import Mention, Workbook
from solander.messages import _
from solander.site.documents import Key


@dataclass(frozen=True)
class Source:
    name: str  # of a file in a folder: its path from that folder's parent
    data: bytes


@dataclass(frozen=True)
class Choices:
    collection: str = ""  # for records that name none
    separator: str = SEPARATOR
    encoding: str | None = None
    strict: bool = False
    dry_run: bool = False
    configuration_only: bool = False


@dataclass
class Contents:
    """What all the sources of one import hold. It is written in the order of these fields."""

    needed: list[Mention] = field(default_factory=list)  # by the documents
    documents: dict[Key, Any] = field(default_factory=dict)
    mentions: list[Mention] = field(default_factory=list)
    workbook: Workbook | None = None
    records: list[Incoming] | None = None
    last_steps: list[Callable[[Viewer, Report], dict[str, int]]] = field(
        default_factory=list
    )  # each returns counts
    counts: dict[str, int] = field(default_factory=dict)  # of the documents
    # Sources that name each other, by the function that reads them once all have been seen.
    together: dict[Callable[[list[Source], "Contents", Report], None], list[Source]] = field(
        default_factory=dict
    )

    # Each adds to the report once all is written, and changes nothing.
    remarks: list[Callable[[Viewer, Report], None]] = field(default_factory=list)

    def add_records(self, records: list[Incoming]) -> None:
        self.records = [*(self.records or ()), *records]


@dataclass
class Reading:
    source: Source
    choices: Choices
    contents: Contents
    report: Report

    @cached_property
    def text(self) -> str:
        text = decode_text(self.source.data, self.source.name, self.report, self.choices.encoding)
        if not text.strip():
            raise invalid(self.source.name, _("The file is empty."))
        return text


Reader = Callable[[Reading], bool]  # False if the source is not of its kind
_readers: list[tuple[int, Reader]] = []


def reader(turn: int) -> Callable[[Reader], Reader]:
    """Readers are asked in turn: binary formats below 10; at 100 batch CSV takes anything."""

    def register(read: Reader) -> Reader:
        _readers.append((turn, read))
        return read

    return register


def read_source(source: Source, choices: Choices, contents: Contents, report: Report) -> None:
    if not choices.separator:
        raise invalid("--separator", _("The separator cannot be empty."))
    reading = Reading(source, choices, contents, report)
    any(read(reading) for read in _in_turn())


@cache
def _in_turn() -> list[Reader]:
    package = import_module(f"{__package__}.readers")
    for module in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
        import_module(module.name)
    return [read for _turn, read in sorted(_readers, key=lambda pair: pair[0])]
