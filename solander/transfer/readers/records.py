"""Items, as JSON Lines or as a batch table; and spreadsheets, which are that or a layout."""

from collections.abc import Callable, Collection, Iterable
from itertools import islice

from msgspec.structs import replace

from solander.content.batches.types import Detected
from solander.errors import invalid
from solander.formats.batch_csv import BatchReader, header_index, is_heading
from solander.formats.delimited import HEADER_WITHIN, find_delimiter, stream_rows
from solander.formats.incoming import Incoming
from solander.formats.jsonl import is_jsonl, places_in, stream_jsonl
from solander.formats.limits import MOST_SPREADSHEET_MEGABYTES, read_at_most
from solander.formats.spreadsheet import (
    Rows,
    Sheet,
    by_name,
    error_cells,
    is_spreadsheet,
    open_sheets,
)
from solander.formats.workbook import COLUMNS, read_workbook
from solander.messages import _
from solander.site import current_site
from solander.store.records import ENTITY_FIELD

from ..packages import add_missing_places
from ..sources import Reading, reader


@reader(5)
def spreadsheet(reading: Reading) -> bool:
    source, contents = reading.source, reading.contents
    if not is_spreadsheet(source.head()):
        return False
    data = read_at_most(source.open, MOST_SPREADSHEET_MEGABYTES, source.name)
    sheets = open_sheets(data, source.name)
    if cells := error_cells(data, source.name):
        message = _("Formulas have failed in these cells: %(cells)s.", cells=", ".join(cells))
        reading.report.tolerate(source.name, message, _("They are read as empty."))
    if not _is_layout(sheets) and (tables := [one for one in sheets if _is_table(one)]):
        for other in tables[1:]:
            message = _("Only the first sheet of records is read, not “%(name)s”.", name=other.name)
            reading.report.tolerate(source.name, message, _("It is left out."))
        return _batch(reading, tables[0].stream)
    if not any(sheet.name.strip().lower() in COLUMNS for sheet in sheets):
        message = _("A table of records needs a header with fields such as dc.title.")
        reading.report.warn(source.name, message)
    if contents.workbook:
        raise invalid(source.name, _("A workbook replaces the whole layout, so import only one."))
    contents.workbook = read_workbook(
        by_name(sheets), reading.report, current_site().schema.entities
    )
    return True


def _top(sheet: Sheet) -> Rows:
    return [] if sheet.fault else list(islice(sheet.stream(), HEADER_WITHIN))


def _is_layout(sheets: list[Sheet]) -> bool:
    """An archive's list of records may well stand on a sheet called Box."""
    named = [sheet for sheet in sheets if sheet.name.strip().lower() in COLUMNS]
    cells = (cell for sheet in named for row in _top(sheet) for cell in row)
    return len(named) > 1 or "ENTITY" in map(str.upper, cells)


def _is_table(sheet: Sheet) -> bool:
    """One that cannot be read might be, and so is not passed over in silence."""
    return bool(sheet.fault) or header_index(_top(sheet)) is not None


@reader(50)
def json_lines(reading: Reading) -> bool:
    name, contents = reading.source.name, reading.contents
    if recognised := is_jsonl(reading.start):
        contents.detected.append(Detected(name, reading.encoding))
        add_missing_places(places_in(reading.lines(), name), contents)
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
    entities = current_site().schema.entities
    reading.contents.add_records(_typed(record, entities) for record in table.stream(rows))
    return True


def _typed(record: Incoming, entities: Collection[str]) -> Incoming:
    """A new type “person” would be shown without the restrictions of the layout for Person."""
    values = record.metadata.get(ENTITY_FIELD, [])
    for at, value in enumerate(values):
        if value.text not in entities:
            alike = (name for name in entities if name.casefold() == value.text.casefold())
            values[at] = replace(value, text=next(alike, value.text))
    return record
