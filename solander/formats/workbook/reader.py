"""Puts the sheets together into one layout for each entity type."""

import unicodedata
from collections import defaultdict
from collections.abc import Collection, Container
from dataclasses import dataclass

from solander.errors import Report
from solander.messages import _
from solander.site.components import box_types
from solander.site.layout.types import BoxSpec, Cell, Layout, Row, Security, Tab

from ..spreadsheet import Sheets
from .fields import read_grid, read_members, row_style
from .sheets import COLUMNS, PLAIN, Findings, Line, Mention, read_lines

Name = tuple[str, str]  # an entity type and a shortname

# A sheet, its column that names tabs or boxes, and the sheet that defines those.
_REFERENCES = (
    ("tab2box", "TAB", "tab"),
    ("tab2box", "BOXES", "box"),
    ("box2metadata", "BOX", "box"),
    ("box2metrics", "BOX", "box"),
    ("tabpolicy", "SHORTNAME", "tab"),
    ("boxpolicy", "SHORTNAME", "box"),
)


@dataclass(frozen=True)
class Workbook:
    layouts: dict[str, Layout]
    oriented: set[str]  # the entity types for which it says which way the tabs run
    counts: dict[str, int]
    mentions: list[Mention]


def read_workbook(sheets: Sheets, report: Report, entities: Collection[str] = ()) -> Workbook:
    """Reports every fault that it can find; the result means nothing if there are errors."""
    findings = Findings(report)
    lines, old = read_lines(sheets, findings)
    for line in (*lines.get("tabpolicy", ()), *lines.get("boxpolicy", ())):
        if bool(line["METADATA"]) == bool(line["GROUP"]):
            line.error("METADATA", _("Fill in exactly one of METADATA and GROUP."))
    if not {"tab", "box"} <= lines.keys():
        return Workbook({}, set(), {}, findings.mentions)
    lines = {name: lines.get(name, []) for name in COLUMNS}
    _respell_entities(lines, entities)
    _respell(lines)
    return _Reader(lines, old, findings).workbook()


def _respell_entities(lines: dict[str, list[Line]], entities: Collection[str]) -> None:
    """As the site spells them, or else the first line that names one."""

    def key(name: str) -> str:
        return unicodedata.normalize("NFKC", name).casefold()

    known = {key(name): name for name in entities}
    for line in (line for sheet in lines.values() for line in sheet):
        name, dot, subtype = line["ENTITY"].partition(".")
        if name not in entities:
            name = known.setdefault(key(name), unicodedata.normalize("NFC", name))
            line.cells["ENTITY"] = name + dot + subtype


def _respell(lines: dict[str, list[Line]]) -> None:
    """A line may name a tab or a box in other letter case than the line that defines it."""
    for sheet, column, defining in _REFERENCES:
        known = {_loosely(line, line["SHORTNAME"]): line for line in reversed(lines[defining])}
        for line in lines[sheet]:
            found = [(name, known.get(_loosely(line, name))) for name in line.names(column)]
            line.cells[column] = ", ".join(o["SHORTNAME"] if o else name for name, o in found)


def _loosely(line: Line, name: str) -> Name:
    return line.entity, unicodedata.normalize("NFKC", name).casefold()


class _Reader:
    def __init__(self, lines: dict[str, list[Line]], old: bool, findings: Findings) -> None:
        self.old, self.findings = old, findings
        self.tab_lines = _distinct(lines["tab"], by_subtype=True)
        self.box_lines = {
            (line.entity, line["SHORTNAME"]): line for line in _distinct(lines["box"])
        }
        self.tab_names = {(line.entity, line["SHORTNAME"]) for line in self.tab_lines}
        self.members = read_members(lines["metadatagroups"])
        self.cells = self._by_owner(lines["tab2box"], "TAB", self.tab_names)
        self.fields = self._by_owner(lines["box2metadata"], "BOX", self.box_lines)
        self.metrics = self._by_owner(lines["box2metrics"], "BOX", self.box_lines)
        self.tab_policies = self._by_owner(lines["tabpolicy"], "SHORTNAME", self.tab_names)
        self.box_policies = self._by_owner(lines["boxpolicy"], "SHORTNAME", self.box_lines)

    def _by_owner(
        self, lines: list[Line], column: str, known: Container[Name]
    ) -> dict[Name, list[Line]]:
        owned: dict[Name, list[Line]] = defaultdict(list)
        for line in lines:
            if _is_known(line, column, line[column], known):
                owned[line.entity, line[column]].append(line)
        return owned

    def workbook(self) -> Workbook:
        tabs, boxes = defaultdict(list), defaultdict(list)
        for line in self.tab_lines:
            tabs[line.declared_entity()].append(self._tab(line))
        placed = {(entity, name) for entity in tabs for tab in tabs[entity] for name in tab.boxes}
        for name, line in self.box_lines.items():
            boxes[line.declared_entity()].append(self._box(line))
            if name not in placed:
                self.findings.report.warn(line.where("SHORTNAME"), _("No tab holds this box."))
        turned = {
            line.entity: line["ORIENTATION"].lower()
            for line in self.tab_lines
            if line["ORIENTATION"]
        }
        layouts = {
            entity: Layout(
                "vertical" if turned.get(entity) == "vertical" else "horizontal",
                tuple(tabs[entity]),
                tuple(boxes[entity]),
            )
            for entity in sorted({*tabs, *boxes})
        }
        fields = sum(map(len, self.fields.values()))
        counts = {"tabs": len(self.tab_lines), "boxes": len(self.box_lines), "fields": fields}
        return Workbook(layouts, set(turned), counts, self.findings.mentions)

    def _tab(self, line: Line) -> Tab:
        name, subtype = (line.entity, line.shortname()), line["ENTITY"].partition(".")[2]
        rows = self._rows(_for_subtype(self.cells[name], subtype))
        if not rows:
            self.findings.report.warn(line.where("SHORTNAME"), _("This tab holds no box."))
        policies = _for_subtype(self.tab_policies[name], subtype)
        security, alternative = _security(line, policies, self.tab_names)
        return Tab(
            name=name[1],
            label=line["LABEL"],
            priority=line.integer("PRIORITY", line.number),
            leading=line.flag("LEADING"),
            subtype=subtype,
            security=security,
            alternative=alternative,
            condition=line.condition(),
            rows=rows,
        )

    def _rows(self, lines: list[Line]) -> tuple[Row, ...]:
        rows: dict[int, list[Line]] = defaultdict(list)
        number = 0
        for line in lines:
            box = self.box_lines.get((line.entity, line["BOXES"]))
            continues = self.old and box and not box.flag("NEWROW", True)
            number = line.integer("ROW", number if continues else line.number)
            rows[number].append(line)
        return tuple(
            Row(tuple(map(self._cell, row)), row_style(row)) for _n, row in sorted(rows.items())
        )

    def _cell(self, line: Line) -> Cell:
        names = (
            name for name in line.names("BOXES") if _is_known(line, "BOXES", name, self.box_lines)
        )
        return Cell(tuple(names), line["CELL_STYLE"])

    def _box(self, line: Line) -> BoxSpec:
        name = (line.entity, line.shortname())
        kind = (
            line["TYPE"].upper()
            if line["TYPE"].upper() in box_types
            else line["TYPE"] or "METADATA"
        )
        if kind not in box_types:
            message = _("There is no box type “%(name)s”.", name=kind)
            line.tolerate("TYPE", message, _("The box is kept, for an add-on to draw."))
        security, alternative = _security(line, self.box_policies[name], self.box_lines)
        return BoxSpec(
            name=name[1],
            type=kind,
            label=line["LABEL"],
            container=line.flag("CONTAINER", True),
            collapsed=line.flag("COLLAPSED"),
            minor=line.flag("MINOR"),
            style=line["STYLE"],
            security=security,
            alternative=alternative,
            options=line.options(box_types[kind].options if kind in box_types else ()),
            condition=line.condition(),
            metrics=tuple(m for each in self.metrics[name] for m in each.names("METRIC_TYPE")),
            rows=read_grid(self.fields.get(name, []), self.members, self.old),
        )


def _distinct(lines: list[Line], *, by_subtype: bool = False) -> list[Line]:
    first: dict[Name, Line] = {}
    for line in lines:
        key = (line["ENTITY"] if by_subtype else line.entity, line["SHORTNAME"].lower())
        if (earlier := first.setdefault(key, line)) is line:
            continue
        if {**earlier.cells, "ENTITY": "", "": ""} == {**line.cells, "ENTITY": "", "": ""}:
            message = _("This repeats row %(row)d, and is left out.", row=earlier.number)
            line.findings.report.warn(line.where("SHORTNAME"), message)
        else:
            line.error(
                "SHORTNAME", _("Row %(row)d defines this name differently.", row=earlier.number)
            )
    return list(first.values())


def _is_known(line: Line, column: str, name: str, known: Container[Name]) -> bool:
    if (line.entity, name) not in known:
        message = _(
            "The workbook does not define “%(name)s” for %(entity)s.", name=name, entity=line.entity
        )
        line.tolerate(column, message, _("It is left out."))
    return (line.entity, name) in known


def _security(owner: Line, policies: list[Line], known: Container[Name]) -> tuple[Security, str]:
    groups, fields, alternative = [], [], owner["STAND_IN"]
    for line in policies:
        if line["METADATA"]:
            fields.append(line.field_name("METADATA", "policy field"))
        elif line["GROUP"]:
            groups.append(line["GROUP"])
            line.mention("group", line["GROUP"], "GROUP")
            if (other := line["ALTERNATIVE_TO"]) and _is_known(
                line, "ALTERNATIVE_TO", other, known
            ):
                alternative = alternative or other
    security = Security(owner.level(), tuple(dict.fromkeys(groups)), tuple(dict.fromkeys(fields)))
    return security, alternative


def _for_subtype(lines: list[Line], subtype: str) -> list[Line]:
    return [line for line in lines if line["SUBTYPE"] in ("", subtype or PLAIN)]
