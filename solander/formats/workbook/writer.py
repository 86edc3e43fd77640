"""Writes layouts as a workbook. What DSpace-CRIS cannot hold goes into columns that it skips."""

import io
from collections import defaultdict
from collections.abc import Mapping

import msgspec

from solander.errors import Report
from solander.messages import _
from solander.site.layout.changes import without_gaps
from solander.site.layout.types import BoxSpec, Field, Layout, Tab

from .fields import KINDS
from .sheets import LEVELS, PLAIN

_POLICY = "ENTITY SHORTNAME METADATA GROUP ALTERNATIVE_TO"
_FIELD = "FIELDTYPE METADATA VALUE BUNDLE LABEL"
HEADERS = {
    "tab": "ENTITY SHORTNAME LABEL PRIORITY LEADING SECURITY",
    "tab2box": "ENTITY TAB ROW ROW_STYLE CELL_STYLE BOXES",
    "box": "ENTITY COLLAPSED TYPE SHORTNAME LABEL CONTAINER MINOR SECURITY STYLE",
    "box2metadata": (
        f"ENTITY BOX ROW CELL {_FIELD} LABEL_AS_HEADING RENDERING VALUES_INLINE ROW_STYLE"
        " CELL_STYLE STYLE_LABEL STYLE_VALUE"
    ),
    "metadatagroups": f"ENTITY PARENT {_FIELD} RENDERING STYLE_LABEL STYLE_VALUE",
    "box2metrics": "ENTITY BOX METRIC_TYPE",
    "tabpolicy": _POLICY,
    "boxpolicy": _POLICY,
}
LONGEST_CELL = 32_767
_LEVEL_NAMES = {level: name for name, level in LEVELS.items()}
_KIND_NAMES = {kind: name for name, kind in KINDS.items()}

Cells = dict[str, object]


def write_workbook(layouts: Mapping[str, Layout], report: Report) -> bytes:
    import xlsxwriter  # slow to load

    sheets = _Sheets()
    for entity, layout in layouts.items():
        sheets.add_layout(entity, without_gaps(layout))
    target = io.BytesIO()
    with xlsxwriter.Workbook(target, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, lines in sheets.lines.items():
            sheet, columns = book.add_worksheet(name), _columns(name, lines, report)
            sheet.write_row(0, 0, columns, bold)
            for number, line in enumerate(lines, 1):
                for index, column in enumerate(columns):
                    text = _text(line.get(column, ""))
                    if len(text) > LONGEST_CELL:
                        report.error(
                            f"{name} row {number + 1}, {column}", _("This is too long for a cell.")
                        )
                    sheet.write_string(number, index, text)  # never as a formula
            sheet.freeze_panes(1, 0)
            sheet.autofit(300)
    report.raise_errors()
    return target.getvalue()


def _columns(sheet: str, lines: list[Cells], report: Report) -> list[str]:
    usual = HEADERS[sheet].split()
    used = (
        column
        for line in lines
        for column, value in line.items()
        if value not in ("", False, "horizontal")
    )
    ours = [column for column in dict.fromkeys(used) if column not in usual]
    for column in ours:
        message = _(
            "DSpace-CRIS's format cannot hold this. It stands in a column that only Solander reads."
        )
        report.warn(f"{sheet}, {column}", message)
    # Always written, since a workbook without it leaves the direction as the importing site has it.
    return list(dict.fromkeys([*usual, *ours, *(["ORIENTATION"] if sheet == "tab" else [])]))


def _text(value: object) -> str:
    return ("y" if value else "n") if isinstance(value, bool) else str(value)


def _json(options: Mapping[str, object]) -> str:
    return msgspec.json.encode(options).decode() if options else ""


class _Sheets:
    def __init__(self) -> None:
        self.lines: dict[str, list[Cells]] = {name: [] for name in HEADERS}
        self._member_sets: dict[tuple[str, str], list[tuple[Field, ...]]] = defaultdict(list)

    def add_layout(self, entity: str, layout: Layout) -> None:
        for tab in layout.tabs:
            # DSpace-CRIS gives all tabs of one name the same cells and policies.
            twins = [other for other in layout.tabs if other.name == tab.name]
            alike = all(
                (t.rows, t.security.groups, t.security.fields, t.alternative)
                == (tab.rows, tab.security.groups, tab.security.fields, tab.alternative)
                for t in twins
            )
            own = {
                "ENTITY": f"{entity}.{tab.subtype}" if tab.subtype else entity,
                "ORIENTATION": layout.orientation,
            }
            self.lines["tab"].append(
                {**_shared(tab), "PRIORITY": tab.priority, "LEADING": tab.leading, **own}
            )
            if not alike or tab is twins[0]:
                self._add_tab(
                    {"ENTITY": entity, "SUBTYPE": "" if alike else tab.subtype or PLAIN}, tab
                )
        for box in layout.boxes:
            self._add_box(entity, box)

    def _add_tab(self, owner: Cells, tab: Tab) -> None:
        for number, row in enumerate(tab.rows, 1):
            for cell in row.cells:
                cells = {"ROW": number, "ROW_STYLE": row.style, "CELL_STYLE": cell.style}
                self.lines["tab2box"].append(
                    {**owner, "TAB": tab.name, "BOXES": ", ".join(cell.boxes), **cells}
                )
        self.lines["tabpolicy"] += _policies(owner, tab)

    def _add_box(self, entity: str, box: BoxSpec) -> None:
        flags = {"COLLAPSED": box.collapsed, "CONTAINER": box.container, "MINOR": box.minor}
        own = {
            "ENTITY": entity,
            "TYPE": box.type,
            "STYLE": box.style,
            "OPTIONS": _json(box.options),
        }
        self.lines["box"].append({**_shared(box), **flags, **own})
        self.lines["boxpolicy"] += _policies({"ENTITY": entity}, box)
        owner: Cells = {"ENTITY": entity, "BOX": box.name}
        if box.metrics:
            self.lines["box2metrics"].append({**owner, "METRIC_TYPE": ", ".join(box.metrics)})
        for r, row in enumerate(box.rows, 1):
            for c, cell in enumerate(row.cells, 1):
                place = {
                    **owner,
                    "ROW": r,
                    "CELL": c,
                    "ROW_STYLE": row.style,
                    "CELL_STYLE": cell.style,
                }
                self.lines["box2metadata"] += [
                    {**place, **_field(f), "SET": self._member_set(entity, f)} for f in cell.fields
                ]

    def _member_set(self, entity: str, field: Field) -> str:
        """DSpace-CRIS gives a parent one set of members. Further ones are numbered."""
        if field.members is None:
            return ""
        known = self._member_sets[entity, field.metadata]
        fresh = field.members not in known
        known += [field.members] if fresh else []
        number = str(known.index(field.members) + 1) if field.members != known[0] else ""
        if fresh:
            owner = {"ENTITY": entity, "PARENT": field.metadata, "SET": number}
            self.lines["metadatagroups"] += [
                {**owner, **_field(member)} for member in field.members
            ]
        return number


def _shared(part: Tab | BoxSpec) -> Cells:
    return {
        "SHORTNAME": part.name,
        "LABEL": part.label,
        "SECURITY": _LEVEL_NAMES[part.security.level],
        "CONDITION": part.condition,
        # ALTERNATIVE_TO counts only on a policy line with a group.
        "STAND_IN": "" if part.security.groups else part.alternative,
    }


def _policies(owner: Cells, part: Tab | BoxSpec) -> list[Cells]:
    lines: list[Cells] = [{"METADATA": name} for name in part.security.fields]
    lines += [{"GROUP": name, "ALTERNATIVE_TO": part.alternative} for name in part.security.groups]
    return [{**owner, "SHORTNAME": part.name, **line} for line in lines]


def _field(field: Field) -> Cells:
    files = field.files
    return {
        "FIELDTYPE": _KIND_NAMES[field.kind],
        "METADATA": files.field if files else field.metadata,
        "VALUE": files.value if files else "",
        "BUNDLE": files.bundle if files else "",
        "LABEL": field.label,
        "RENDERING": field.rendering,
        "LABEL_AS_HEADING": field.label_as_heading,
        "VALUES_INLINE": field.values_inline,
        "STYLE": field.style,
        "STYLE_LABEL": field.label_style,
        "STYLE_VALUE": field.value_style,
        "CONDITION": field.condition,
        "OPTIONS": _json(field.options),
    }
