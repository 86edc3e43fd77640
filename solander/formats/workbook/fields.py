"""The grid inside a box: the sheets box2metadata and metadatagroups."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import regex

from solander.messages import _
from solander.site.components import ANY_SUBTYPE, Rendering, renderings
from solander.site.layout.types import Field, FieldCell, FieldKind, FieldRow, FileFilter

from .sheets import Line

KINDS: dict[str, FieldKind] = {
    "METADATA": "metadata",
    "METADATAGROUP": "group",
    "BITSTREAM": "files",
}

Members = dict[tuple[str, str, str], list[Field]]  # by entity type, parent and SET


def read_members(lines: list[Line]) -> Members:
    members: Members = defaultdict(list)
    for line in lines:
        member = Field(_metadata(line), **_appearance(line, "metadata"))
        members[line.entity, line.field_name("PARENT"), line["SET"]].append(member)
    return members


def read_grid(lines: list[Line], members: Members, old: bool) -> tuple[FieldRow, ...]:
    """`lines` are those of one box."""
    rows: dict[int, dict[int, list[tuple[Line, Field]]]] = defaultdict(lambda: defaultdict(list))
    for line in lines:
        field = _field(line, members)
        # The 2021 format has no cells, but draws a picture beside the other fields of its row.
        cell = line.integer("CELL", 0 if old and field.rendering == "thumbnail" else 1)
        rows[line.integer("ROW", line.number)][cell].append((line, field))
    return tuple(
        FieldRow(
            tuple(_cell(cells[number], old and number == 0) for number in sorted(cells)),
            row_style(line for cell in cells.values() for line, _field in cell),
        )
        for _number, cells in sorted(rows.items())
    )


def row_style(lines: Iterable[Line]) -> str:
    styled = sorted((line for line in lines if line["ROW_STYLE"]), key=lambda line: line.number)
    for line in styled[1:]:
        if line["ROW_STYLE"] != styled[0]["ROW_STYLE"]:
            message = _("Row %(row)d gives the same ROW another style.", row=styled[0].number)
            line.error("ROW_STYLE", message)
    return styled[0]["ROW_STYLE"] if styled else ""


def _cell(entries: list[tuple[Line, Field]], narrow: bool) -> FieldCell:
    style = next((line["CELL_STYLE"] for line, _field in entries if line["CELL_STYLE"]), "")
    return FieldCell(tuple(field for _line, field in entries), "col-auto" if narrow else style)


def _field(line: Line, members: Members) -> Field:
    kind = KINDS.get(line["FIELDTYPE"].upper())
    if kind is None:
        message = _(
            "“%(text)s” is not one of %(known)s.", text=line["FIELDTYPE"], known=", ".join(KINDS)
        )
        line.error("FIELDTYPE", message)
    appearance = _appearance(line, kind)
    if kind == "files":
        return Field(files=_files(line), **appearance)
    for column in ("VALUE", "BUNDLE"):
        if kind and line[column]:
            line.error(column, _("Only a BITSTREAM line can have a %(name)s.", name=column))
    name = _metadata(line)
    return Field(
        name,
        members=tuple(members[line.entity, name, line["SET"]]) if kind == "group" else None,
        **appearance,
    )


def _metadata(line: Line) -> str:
    return line.field_name("METADATA", "link field" if line["RENDERING"] == "crisref" else "field")


def _files(line: Line) -> FileFilter:
    if not line["BUNDLE"]:
        line.error("BUNDLE", _("A BITSTREAM line needs a bundle, such as ORIGINAL."))
    files = FileFilter(
        line["BUNDLE"], line["METADATA"] and line.field_name("METADATA"), line["VALUE"]
    )
    try:
        regex.compile(files.pattern or "")
    except regex.error as error:
        line.error("VALUE", _("This is not a regular expression: %(cause)s.", cause=error))
    return files


def _appearance(line: Line, kind: FieldKind | None) -> dict[str, Any]:
    known = renderings.get(line["RENDERING"].partition(".")[0])
    return {
        "condition": line.condition(),
        "options": line.options(known.options if known else ()),
        "label": line["LABEL"],
        "rendering": _rendering(line, kind) if kind else "",
        "label_as_heading": line.flag("LABEL_AS_HEADING"),
        "values_inline": line.flag("VALUES_INLINE"),
        "style": line["STYLE"],
        "label_style": line["STYLE_LABEL"],
        "value_style": line["STYLE_VALUE"],
    }


def _rendering(line: Line, kind: FieldKind) -> str:
    name, dot, subtype = line["RENDERING"].partition(".")
    name = name.lower() if name.lower() in renderings else name
    remedy = _("It is kept, and drawn plainly.")
    if not name:
        if kind != "metadata":
            line.tolerate("RENDERING", _("This type of field needs a rendering."), remedy)
    elif name not in renderings:
        line.tolerate("RENDERING", _("There is no rendering “%(name)s”.", name=name), remedy)
    elif kind not in renderings[name].kinds:
        line.error("RENDERING", _("“%(name)s” cannot draw this FIELDTYPE.", name=name))
    else:
        _check_subtype(line, renderings[name], subtype, remedy)
    return name + dot + subtype


def _check_subtype(line: Line, rendering: Rendering, subtype: str, remedy: str) -> None:
    if not subtype:
        if rendering.needs_subtype:
            line.error(
                "RENDERING", _("“%(name)s” needs a sub-type after a dot.", name=rendering.name)
            )
    elif rendering.subtypes == ANY_SUBTYPE:
        if rendering.widget == "select":
            line.mention("list", subtype, "RENDERING")
    elif not rendering.subtypes:
        line.error("RENDERING", _("“%(name)s” takes no sub-type.", name=rendering.name))
    elif subtype not in rendering.subtypes:
        line.tolerate(
            "RENDERING", _("There is no rendering “%(name)s”.", name=line["RENDERING"]), remedy
        )
