"""Items, as JSON Lines or as a batch table; and spreadsheets, which are that or a layout."""

from solander.errors import invalid
from solander.formats.batch_csv import BatchReader, header_index, is_heading
from solander.formats.delimited import read_rows
from solander.formats.jsonl import is_jsonl, read_jsonl
from solander.formats.spreadsheet import Rows, is_spreadsheet, read_sheets
from solander.formats.workbook import COLUMNS, read_workbook
from solander.messages import _
from solander.site import current_site

from ..sources import Reading, reader


@reader(5)
def spreadsheet(reading: Reading) -> bool:
    source, contents = reading.source, reading.contents
    if not is_spreadsheet(source.data):
        return False
    sheets = read_sheets(source.data, source.name)
    if sheets.keys().isdisjoint(COLUMNS):
        for rows in (read() for read in sheets.values()):
            if header_index(rows) is not None:
                return _batch(reading, rows)
    if contents.workbook:
        raise invalid(source.name, _("A workbook replaces the whole layout, so import only one."))
    contents.workbook = read_workbook(sheets, reading.report)
    return True


@reader(50)
def json_lines(reading: Reading) -> bool:
    if recognised := is_jsonl(reading.text):
        reading.contents.add_records(read_jsonl(reading.text, reading.source.name, reading.report))
    return recognised


@reader(100)
def batch_csv(reading: Reading) -> bool:
    text = reading.text.rstrip("\x1a")
    return _batch(reading, read_rows(text, reading.source.name, is_heading, reading.report))


def _batch(reading: Reading, rows: Rows) -> bool:
    known = current_site().schema.fields
    spellings = {name.lower(): name for name in known}

    def spell(name: str) -> str:
        fresh = name.lower() if name.isupper() else name
        return name if name in known else spellings.setdefault(name.lower(), fresh)

    table = BatchReader(reading.source.name, reading.choices.separator, spell, reading.report)
    reading.contents.add_records(table.read(rows))
    return True
