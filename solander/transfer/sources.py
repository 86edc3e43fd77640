"""Recognises a source by its content, and reads it."""

from dataclasses import dataclass, field

from solander.errors import Report, invalid
from solander.formats.batch_cells import SEPARATOR
from solander.formats.batch_csv import BatchReader, header_index, is_heading
from solander.formats.delimited import read_rows
from solander.formats.incoming import Incoming
from solander.formats.jsonl import is_jsonl, read_jsonl
from solander.formats.spreadsheet import is_spreadsheet, read_sheets
from solander.formats.text import decode_text
from solander.formats.workbook import COLUMNS, Workbook, read_workbook
from solander.messages import _
from solander.site import current_site


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes


@dataclass(frozen=True)
class Choices:
    collection: str = ""  # for records that name none
    separator: str = SEPARATOR
    encoding: str | None = None
    strict: bool = False
    dry_run: bool = False


@dataclass
class Contents:
    workbook: Workbook | None = None
    records: list[Incoming] = field(default_factory=list)
    has_records: bool = False

    def add_records(self, records: list[Incoming]) -> None:
        self.records += records
        self.has_records = True


def read_source(source: Source, choices: Choices, contents: Contents, report: Report) -> None:
    if not choices.separator:
        raise invalid("--separator", _("The separator cannot be empty."))
    if is_spreadsheet(source.data):
        return _read_spreadsheet(source, choices, contents, report)
    text = decode_text(source.data, source.name, report, choices.encoding)
    if not text.strip():
        raise invalid(source.name, _("The file is empty."))
    if is_jsonl(text):
        return contents.add_records(read_jsonl(text, source.name, report))
    rows = read_rows(text.rstrip("\x1a"), source.name, is_heading, report)
    return contents.add_records(_batch_reader(source, choices, report).read(rows))


def _read_spreadsheet(source: Source, choices: Choices, contents: Contents, report: Report) -> None:
    sheets = read_sheets(source.data, source.name)
    if sheets.keys().isdisjoint(COLUMNS):
        for rows in (read() for read in sheets.values()):
            if header_index(rows) is not None:
                return contents.add_records(_batch_reader(source, choices, report).read(rows))
    if contents.workbook:
        raise invalid(source.name, _("A workbook replaces the whole layout, so import only one."))
    contents.workbook = read_workbook(sheets, report)
    return None


def _batch_reader(source: Source, choices: Choices, report: Report) -> BatchReader:
    known = current_site().schema.fields
    spellings = {name.lower(): name for name in known}

    def spell(name: str) -> str:
        fresh = name.lower() if name.isupper() else name
        return name if name in known else spellings.setdefault(name.lower(), fresh)

    return BatchReader(source.name, choices.separator, spell, report)
