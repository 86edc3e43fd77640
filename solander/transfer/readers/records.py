"""Items, as JSON Lines or as a batch table; and spreadsheets, which are that or a layout."""

from collections.abc import Callable, Iterable

from solander.content.batches.types import Detected
from solander.errors import invalid
from solander.formats.batch_csv import BatchReader, header_index, is_heading
from solander.formats.delimited import find_delimiter, stream_rows
from solander.formats.jsonl import is_jsonl, stream_jsonl
from solander.formats.spreadsheet import is_spreadsheet, read_sheets
from solander.formats.workbook import COLUMNS, read_workbook
from solander.messages import _
from solander.site import current_site

from ..sources import Reading, reader


@reader(5)
def spreadsheet(reading: Reading) -> bool:
    source, contents = reading.source, reading.contents
    if not is_spreadsheet(source.head()):
        return False
    sheets = read_sheets(source.data, source.name)
    if sheets.keys().isdisjoint(COLUMNS):
        for rows in (read() for read in sheets.values()):
            if header_index(rows) is not None:
                return _batch(reading, rows.__iter__)
    if contents.workbook:
        raise invalid(source.name, _("A workbook replaces the whole layout, so import only one."))
    contents.workbook = read_workbook(sheets, reading.report)
    return True


@reader(50)
def json_lines(reading: Reading) -> bool:
    name, contents = reading.source.name, reading.contents
    if recognised := is_jsonl(reading.start):
        contents.detected.append(Detected(name, reading.encoding))
        contents.add_records(stream_jsonl(reading.lines(), name, reading.report))
    return recognised


@reader(100)
def batch_csv(reading: Reading) -> bool:
    name, choices = reading.source.name, reading.choices
    if len(choices.delimiter) > 1 or choices.delimiter in ('"', " ", "\r", "\n"):
        raise invalid("--delimiter", _("The delimiter is one character, such as a semicolon."))
    delimiter = choices.delimiter or find_delimiter(reading.start, name, is_heading)
    reading.contents.detected.append(Detected(name, reading.encoding, delimiter, choices.separator))
    return _batch(reading, lambda: stream_rows(reading.lines, delimiter, name, reading.report))


def _batch(reading: Reading, rows: Callable[[], Iterable[list[str]]]) -> bool:
    known = current_site().schema.fields
    spellings = {name.lower(): name for name in known}

    def spell(name: str) -> str:
        fresh = name.lower() if name.isupper() else name
        return name if name in known else spellings.setdefault(name.lower(), fresh)

    table = BatchReader(reading.source.name, reading.choices.separator, spell, reading.report)
    reading.contents.add_records(table.stream(rows))
    return True
