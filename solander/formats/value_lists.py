"""Value lists and vocabularies as lines of text, or as a table from a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from solander.errors import Invalid, Report, invalid
from solander.messages import _
from solander.site.list_changes import PATH, Choices, Outline
from solander.site.lists import Choice

from .spreadsheet import is_spreadsheet, read_sheets
from .text import decode_text

DELIMITERS = {"tab": "\t", "comma": ",", "semicolon": ";"}
LINES = "lines"
COLUMNS = ("label", "value", "id", "parent", "note")
HEADER_WITHIN = 5  # rows; a title may stand above the header

_TRANSLATION = re.compile(r"label[ :_\[]+([a-z]{2,3})(?:[-_]([a-z0-9]{2,4}))?\]?")
# A spreadsheet would run these as formulas, so an apostrophe goes before them.
_GUARDED = tuple("=+-@'")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")

Row = tuple[int, list[str]]  # with the number of its line


def write_list(choices: Choices) -> str:
    languages = sorted({code for choice in choices for code in choice.translations})
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow([*COLUMNS, *(f"label:{code}" for code in languages)])
    for one in choices:
        translations = (one.translations.get(code, "") for code in languages)
        texts = (one.label, one.value, one.id, one.parent, one.note, *translations)
        cells = [f"'{text}" if text.startswith(_GUARDED) else text for text in texts]
        cells[:2] = (cell or "'" for cell in cells[:2])  # an empty cell would be taken for a gap
        writer.writerow(cells)
    return "\ufeff" + out.getvalue()


def read_file(data: bytes, name: str, shape: str, report: Report) -> Choices:
    if is_spreadsheet(data):
        sheet = next(iter(read_sheets(data, name).values()), list)
        return _entries(list(enumerate(sheet(), 1)), report)
    text = _decoded(data, name, report)
    if "\0" in text or text.lstrip().startswith(("<?xml", "<node", "%PDF")):
        raise invalid(name, _("This is neither lines of text nor a table."))
    return read_text(text, shape, report, table=name.lower().endswith(".csv"))


def _decoded(data: bytes, name: str, report: Report) -> str:
    """With advice that can be followed in a browser."""
    try:
        text = decode_text(data, name, guesses := Report())
    except Invalid as error:
        raise invalid(
            error.faults[0].where, _("Its encoding is unclear. Save it as UTF-8.")
        ) from error
    if guesses.warnings:
        report.warn(name, _("Its encoding was guessed. If letters look wrong, save it as UTF-8."))
    return text


def read_text(text: str, shape: str, report: Report, *, table: bool = False) -> Choices:
    """`shape` is `LINES`, one of `DELIMITERS`, or empty to have it worked out."""
    text = _CONTROL.sub(" ", re.sub(r"\r\n?", "\n", text.lstrip("\ufeff")))
    text = re.sub(r"(?m)^```\w*$", "", text)  # around text that was copied from Markdown
    if hint := re.match(r"sep=([,;\t])\n", text):  # Excel's
        return _entries(list(_rows(text, hint[1]))[1:], report)
    lines = text.split("\n")
    delimiter = DELIMITERS.get(shape) or ("" if shape == LINES else _delimiter(lines, table))
    if delimiter:
        return _entries(list(_rows(text, delimiter)), report)
    return _entries([(number, [line]) for number, line in enumerate(lines, 1)], report)


def _delimiter(lines: list[str], table: bool) -> str:
    filled = [line.strip() for line in lines if line.strip(" \t,;")]
    for line in filled[:HEADER_WITHIN]:
        for one in DELIMITERS.values():
            if one in line and _is_header([cell.strip('" ') for cell in line.split(one)]):
                return one
    if any("\t" in line for line in filled):
        return "\t"
    everywhere = [one for one in ";," if filled and all(one in line for line in filled)]
    if table:
        return everywhere[0] if everywhere else ","
    if everywhere and len(filled) > 1:
        message = _("Every line holds “%(mark)s”. Say whether that separates columns.")
        raise invalid("shape", message % {"mark": everywhere[0]})
    return ""


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    reader, line = csv.reader(io.StringIO(text), delimiter=delimiter, strict=True), 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        message = _("A quotation mark is never closed, or text follows the closing one.")
        raise invalid(_line(line), message) from error


def _line(number: int) -> str:
    return _("Line %(number)d", number=number)


def _column(heading: str) -> str:
    name = heading.strip().lower()
    if found := _TRANSLATION.fullmatch(name):
        region = found[2] or ""
        region = region.title() if len(region) == 4 else region.upper()
        return f"label:{found[1]}" + (region and f"_{region}")
    return name if name in COLUMNS else ""


def _is_header(cells: Sequence[str]) -> bool:
    names = [_column(cell) for cell in cells if cell.strip()]
    return "label" in names and (len(names) == 1 or sum(map(bool, names)) > 1)


def _entries(rows: list[Row], report: Report) -> Choices:
    rows = [row for row in rows if any(cell.strip() for cell in row[1])]
    top = next((at for at, row in enumerate(rows[:HEADER_WITHIN]) if _is_header(row[1])), None)
    if top is not None and top and sum(bool(cell.strip()) for cell in rows[top][1]) == 1:
        top = None  # an entry that happens to be called Label
    for line, _cells in rows[: top or 0]:
        report.warn(_line(line), _("It stands above the headings, and was left out."))
    builder = _Builder(report)
    if top is None:
        for line, cells in rows:
            builder.add_unheaded(line, cells)
    else:
        columns = _columns(rows[top], report)
        for line, cells in rows[top + 1 :]:
            builder.add_headed(line, cells, columns)
    choices = builder.finish()
    if not choices and not report.errors:
        report.error("", _("There are no entries in this."))
    report.raise_errors()
    return choices


def _columns(header: Row, report: Report) -> list[str]:
    line, cells = header
    columns = [_column(cell) for cell in cells]
    for at, cell in enumerate(map(str.strip, cells)):
        if cell and not columns[at]:
            message = _(
                "The column “%(name)s” was left out. Known are label, value, id, parent, note,"
                " and translations such as label:de.",
                name=cell,
            )
            report.warn(_line(line), message)
            columns[at] = "unknown"
        elif cell and columns[at] in columns[:at]:
            raise invalid(_line(line), _("There are two columns “%(name)s”.", name=cell))
    return columns


def _plain(cell: str) -> str:
    text = cell.strip()
    return text[1:] if text == "'" or (text[:1] == "'" and text[1:2] in _GUARDED) else text


def _indent(cell: str) -> int:
    wide = cell.expandtabs(8)
    return len(wide) - len(wide.lstrip())


class _Builder:
    def __init__(self, report: Report) -> None:
        self.report = report
        self.choices: list[Choice] = []
        self.lines: list[int] = []
        self._paths: dict[tuple[int | None, str], int] = {}  # by parent and label
        self._implied: set[int] = set()  # so far named only in a path
        self._open: list[tuple[tuple[int, int], int]] = []  # indentation and entry, outermost first
        self._above: dict[int, int] = {}
        self._exact = False

    def add_unheaded(self, line: int, cells: list[str]) -> None:
        """Empty cells before the label indent it."""
        first = next(at for at, cell in enumerate(cells) if cell.strip())
        if any(cell.strip() for cell in cells[first + 2 :]):
            message = _("More than a label and a value needs a first line of headings.")
            self.report.error(_line(line), message)
        self._add(line, dict(zip(COLUMNS[:2], cells[first:], strict=False)), first)

    def add_headed(self, line: int, cells: list[str], columns: list[str]) -> None:
        self._exact = "parent" in columns
        if any(cell.strip() and not any(columns[at : at + 1]) for at, cell in enumerate(cells)):
            self.report.error(_line(line), _("A cell stands in a column without a heading."))
        self._add(line, dict(zip(columns, cells, strict=False)), 0)

    def _add(self, line: int, cells: dict[str, str], shift: int) -> None:
        texts = {name: _plain(cell) for name, cell in cells.items()}
        label, value = texts.get("label", ""), texts.get("value", "")
        labels = [label] if self._exact else [part.strip() for part in label.split(PATH)]
        if not all(labels) and not (self._exact and cells.get("label", "").strip()):
            self.report.error(_line(line), _("A label is missing."))
            return
        depth = (shift, _indent(cells.get("label", "")))
        parent = None if self._exact else self._indented_under(line, depth)
        for name in labels[:-1]:
            if (parent, name) not in self._paths:
                self._implied.add(self._put(line, Choice(self._value(parent, name), name), parent))
            parent = self._paths[parent, name]
        entry = Choice(
            value if cells.get("value", "").strip() else self._value(parent, labels[-1]),
            labels[-1],
            texts.get("id", ""),
            texts.get("parent", ""),
            texts.get("note", ""),
            {name[6:]: text for name, text in texts.items() if name[:6] == "label:" and text},
        )
        self._open.append((depth, self._put(line, entry, parent)))

    def _indented_under(self, line: int, depth: tuple[int, int]) -> int | None:
        closed = None
        while self._open and self._open[-1][0] >= depth:
            closed = self._open.pop()[0]
        if closed not in (None, depth):
            self.report.error(_line(line), _("Its indentation matches no line above it."))
        return self._open[-1][1] if self._open else None

    def _value(self, parent: int | None, label: str) -> str:
        return label if parent is None else self.choices[parent].value + PATH + label

    def _put(self, line: int, entry: Choice, parent: int | None) -> int:
        at = self._paths.get((parent, entry.label), -1)
        if at in self._implied:
            self._implied.remove(at)
            self.choices[at], self.lines[at] = entry, line
            return at
        at = self._paths[parent, entry.label] = len(self.choices)
        self.choices.append(entry)
        self.lines.append(line)
        if parent is not None:
            self._above[at] = parent
        return at

    def finish(self) -> Choices:
        choices = self.choices
        if self._above or any(one.parent for one in choices):
            choices = self._linked()
        values = [one.value for one in choices]
        # Imported lists do repeat values, and their downloads must be readable.
        say = self.report.warn if self._exact else self.report.error
        for line, text, first in self._repeats(values):
            message = _("The value “%(text)s” is on line %(first)d too.", text=text, first=first)
            say(_line(line), message)
        for line, text, first in self._repeats(one.id for one in self.choices):
            message = _("The id “%(text)s” is on line %(first)d too.", text=text, first=first)
            self.report.error(_line(line), message)
        return tuple(choices)

    def _linked(self) -> list[Choice]:
        """Parents are named by id or, where they have none, by value."""
        named = {one.parent for one in self.choices} - {one.id for one in self.choices}
        choices = [
            replace(one, id=one.value)
            if not one.id and (self._above or one.parent or one.value in named)
            else one
            for one in self.choices
        ]
        for at, parent in self._above.items():
            choices[at] = replace(choices[at], parent=choices[parent].id)
        for one, line, above in zip(choices, self.lines, Outline(choices).above, strict=True):
            if one.parent and above is None:
                message = _("Its parent “%(id)s” is missing, or lies below it.", id=one.parent)
                self.report.error(_line(line), message)
        return choices

    def _repeats(self, texts: Iterable[str]) -> Iterator[tuple[int, str, int]]:
        seen: dict[str, int] = {}
        for text, line in zip(texts, self.lines, strict=True):
            if text and text in seen:
                yield line, text, seen[text]
            seen.setdefault(text, line)
