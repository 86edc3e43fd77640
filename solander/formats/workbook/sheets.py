"""The eight sheets, their columns, and typed reading of one line."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

import msgspec

from solander.content.validation import clean_text
from solander.errors import Report
from solander.messages import _
from solander.registry import Option, OptionValue
from solander.registry.options import read_flag
from solander.site.conditions import problem_with
from solander.site.fields import is_entity_name, is_field_name
from solander.site.layout.changes import is_shortname
from solander.site.layout.types import Level

from ..spreadsheet import Rows, Sheets

_POLICY = ("ENTITY SHORTNAME METADATA", "GROUP")
# For each sheet: the columns that it cannot do without, and those that have a safe default.
COLUMNS = {
    "tab": ("ENTITY SHORTNAME SECURITY", "LABEL PRIORITY LEADING"),
    "tab2box": ("ENTITY TAB BOXES", "ROW_STYLE"),
    "box": ("ENTITY SHORTNAME SECURITY", "TYPE COLLAPSED CONTAINER MINOR"),
    "box2metadata": (
        "ENTITY BOX FIELDTYPE METADATA",
        "ROW CELL VALUE BUNDLE RENDERING LABEL_AS_HEADING VALUES_INLINE ROW_STYLE",
    ),
    "metadatagroups": ("ENTITY PARENT METADATA", "RENDERING"),
    "box2metrics": ("ENTITY BOX METRIC_TYPE", ""),
    "tabpolicy": _POLICY,
    "boxpolicy": _POLICY,
}

PLAIN = "-"  # in the column SUBTYPE: the tab that has none

LEVELS: dict[str, Level] = {
    "PUBLIC": "public",
    "ADMINISTRATOR": "admin",
    "OWNER ONLY": "owner",
    "OWNER & ADMINISTRATOR": "owner-admin",
    "CUSTOM DATA": "policy",
    "CUSTOM DATA & ADMINISTRATOR": "policy-admin",
}

MentionKind = Literal["field", "policy field", "link field", "entity", "group", "list"]


@dataclass(frozen=True)
class Mention:
    """A name in the workbook that the site may not know."""

    kind: MentionKind
    name: str
    where: str


@dataclass
class Findings:
    report: Report
    mentions: list[Mention] = field(default_factory=list)


@dataclass
class Line:
    """A faulty cell is reported and read as its default, so that one fault does not cause more."""

    sheet: str
    number: int  # as the spreadsheet shows it
    cells: dict[str, str]
    findings: Findings

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def where(self, column: str) -> str:
        return f"{self.sheet} row {self.number}, {column}"

    def error(self, column: str, message: str) -> None:
        self.findings.report.error(self.where(column), message)

    def tolerate(self, column: str, message: str, remedy: str) -> None:
        self.findings.report.tolerate(self.where(column), message, remedy)

    def mention(self, kind: MentionKind, name: str, column: str) -> None:
        self.findings.mentions.append(Mention(kind, name, self.where(column)))

    @property
    def entity(self) -> str:
        return self["ENTITY"].partition(".")[0]

    def declared_entity(self) -> str:
        if is_entity_name(self.entity):
            self.mention("entity", self.entity, "ENTITY")
        else:
            self.error("ENTITY", _("“%(name)s” cannot name an entity type.", name=self.entity))
        return self.entity

    def shortname(self) -> str:
        name = self["SHORTNAME"]
        if not is_shortname(name):
            self.error("SHORTNAME", _("Give a name, without a slash or a comma."))
        return name

    def flag(self, column: str, default: bool = False) -> bool:
        try:
            return read_flag(self[column]) if column in self.cells else default
        except ValueError as error:
            self.error(column, str(error))
            return default

    def integer(self, column: str, default: int) -> int:
        if found := re.fullmatch(r"(-?\d{1,9})([.,]0+)?", self[column]):
            return int(found[1])
        if column in self.cells:
            self.error(column, _("“%(text)s” is not a whole number.", text=self[column]))
        return default

    def level(self) -> Level:
        text = " ".join(self["SECURITY"].upper().split())
        if text not in LEVELS:
            message = _(
                "“%(text)s” is not one of %(known)s.",
                text=self["SECURITY"],
                known=", ".join(LEVELS),
            )
            self.error("SECURITY", message)
        return LEVELS.get(text, "admin")

    def field_name(self, column: str, kind: MentionKind = "field") -> str:
        if is_field_name(self[column]):
            self.mention(kind, self[column], column)
        elif self[column]:
            self.error(
                column, _("“%(name)s” is not a field name like dc.title.", name=self[column])
            )
        else:
            self.error(column, _("Name a metadata field."))
        return self[column]

    def condition(self) -> str:
        if self["CONDITION"] and (problem := problem_with(self["CONDITION"])):
            self.error("CONDITION", problem)
        return self["CONDITION"]

    def options(self, declared: Iterable[Option]) -> dict[str, OptionValue]:
        """A JSON object of what a box type or a rendering declares."""
        try:
            given = msgspec.json.decode(self["OPTIONS"] or "{}", type=dict[str, OptionValue])
            return given | {o.name: o.value_in(given) for o in declared if o.name in given}
        except (msgspec.MsgspecError, ValueError) as error:
            self.error("OPTIONS", str(error))
            return {}

    def names(self, column: str) -> tuple[str, ...]:
        return tuple(name.strip() for name in self[column].split(",") if name.strip())


def read_lines(sheets: Sheets, findings: Findings) -> tuple[dict[str, list[Line]], bool]:
    """The lines of each sheet that can be read, and whether this is the format of 2021."""
    tables = {name: _table(sheets[name]()) for name in COLUMNS if name in sheets}
    header = tables["tab2box"][0] if "tab2box" in tables else []
    old = "BOX" in header and "BOXES" not in header
    if old:
        header[header.index("BOX")] = "BOXES"
    lines = {}
    for name in COLUMNS:
        if name not in tables:
            findings.report.error(name, _("The workbook has no sheet “%(name)s”.", name=name))
        elif _has_columns(name, tables[name][0], old, findings.report):
            header, rows = tables[name]
            lines[name] = [
                Line(name, number, dict(zip(header, map(clean_text, row), strict=False)), findings)
                for number, row in rows
            ]
    return lines, old


def _table(rows: Rows) -> tuple[list[str], list[tuple[int, list[str]]]]:
    filled = [(number, row) for number, row in enumerate(rows, 1) if any(row)]
    for index, (_number, row) in enumerate(filled):
        if "ENTITY" in (header := [cell.upper() for cell in row]):
            return header, filled[index + 1 :]
    return [cell.upper() for cell in filled[0][1]] if filled else [], []


def _has_columns(sheet: str, header: list[str], old: bool, report: Report) -> bool:
    needed, usual = (set(names.split()) - set(header) for names in COLUMNS[sheet])
    for column in sorted(needed | (set() if old else usual)):
        where, message = (
            f"{sheet} row 1, {column}",
            _("The column %(name)s is missing.", name=column),
        )
        if column in needed:
            report.error(where, message)
        else:
            report.tolerate(where, message, _("Its default is used."))
    return not needed
