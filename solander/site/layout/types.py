"""A layout as it is stored: tabs of rows of cells of boxes, and a grid of fields in each box."""

from collections.abc import Iterator
from functools import cached_property
from typing import Literal

import regex
from msgspec import Struct

from solander.messages import _
from solander.registry import OptionValue
from solander.store.records import ORIGINAL, File

Level = Literal["public", "admin", "owner", "owner-admin", "policy", "policy-admin"]
FieldKind = Literal["metadata", "group", "files"]

NESTING = "::"


class Part(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True, dict=True):
    pass


class Security(Part, frozen=True):
    level: Level = "public"
    groups: tuple[str, ...] = ()  # these two count only at the policy levels
    fields: tuple[str, ...] = ()


class FileFilter(Part, frozen=True):
    """The files of a bundle. `value` is exact, or `(a regex)`; a leading `!` negates it."""

    bundle: str = ORIGINAL
    field: str = ""
    value: str = ""

    def __str__(self) -> str:
        test = f" ({self.field} = {self.value})" if self.field and self.value else ""
        return _("Files in %(bundle)s", bundle=self.bundle) + test

    @property
    def pattern(self) -> str | None:
        wanted = self.value.removeprefix("!")
        return wanted if wanted.startswith("(") and wanted.endswith(")") else None

    def matches(self, file: File) -> bool:
        if file.bundle != self.bundle:
            return False
        if not (self.field and self.value):
            return True
        hits = [self._is_wanted(value.text) for value in file.metadata.get(self.field, ())]
        return (not hits or not all(hits)) if self.value.startswith("!") else any(hits)

    def _is_wanted(self, text: str) -> bool:
        if self.pattern is None:
            return text == self.value.removeprefix("!")
        try:
            return regex.fullmatch(self.pattern, text, timeout=0.05) is not None
        except (TimeoutError, regex.error):
            return False


# What a rule of visibility is about: a metadata field, or some files.
Subject = str | FileFilter


class Field(Part, frozen=True):
    metadata: str = ""  # of a group: its parent
    label: str = ""
    rendering: str = ""
    members: tuple["Field", ...] | None = None
    files: FileFilter | None = None
    label_as_heading: bool = False
    values_inline: bool = False
    style: str = ""
    label_style: str = ""
    value_style: str = ""
    condition: str = ""
    options: dict[str, OptionValue] = {}  # of its rendering

    @cached_property
    def kind(self) -> FieldKind:
        return "files" if self.files else "metadata" if self.members is None else "group"

    @cached_property
    def subtype(self) -> str:
        return self.rendering.partition(".")[2]

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The metadata fields that it holds, a group's parent first."""
        members = (member.metadata for member in self.members or ())
        return () if self.files else tuple(dict.fromkeys((self.metadata, *members)))


class FieldCell(Part, frozen=True):
    fields: tuple[Field, ...] = ()
    style: str = ""


class FieldRow(Part, frozen=True):
    cells: tuple[FieldCell, ...] = ()
    style: str = ""


class BoxSpec(Part, frozen=True):
    name: str
    type: str = "METADATA"
    label: str = ""
    container: bool = True
    collapsed: bool = False
    minor: bool = False
    style: str = ""
    security: Security = Security()
    alternative: str = ""  # the box that stands in when this one is denied or empty
    condition: str = ""
    options: dict[str, OptionValue] = {}
    metrics: tuple[str, ...] = ()
    rows: tuple[FieldRow, ...] = ()

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        return tuple(field for row in self.rows for cell in row.cells for field in cell.fields)

    def subjects(self) -> Iterator[Subject]:
        for field in self.fields:
            yield from (field.files,) if field.files else field.names


class Cell(Part, frozen=True):
    boxes: tuple[str, ...] = ()
    style: str = ""


class Row(Part, frozen=True):
    cells: tuple[Cell, ...] = ()
    style: str = ""


class Tab(Part, frozen=True):
    name: str
    label: str = ""
    priority: int = 0
    leading: bool = False
    subtype: str = ""
    security: Security = Security()
    alternative: str = ""  # the tab that stands in when this one is denied
    condition: str = ""
    rows: tuple[Row, ...] = ()

    @cached_property
    def boxes(self) -> tuple[str, ...]:
        return tuple(name for row in self.rows for cell in row.cells for name in cell.boxes)


class Layout(Part, frozen=True):
    orientation: Literal["horizontal", "vertical"] = "horizontal"
    tabs: tuple[Tab, ...] = ()
    boxes: tuple[BoxSpec, ...] = ()
    enabled: bool = True  # a place's own layout can be switched off and kept

    @cached_property
    def subtypes(self) -> frozenset[str]:
        return frozenset(tab.subtype for tab in self.tabs if tab.subtype)
