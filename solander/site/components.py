"""What components declare about themselves. Layouts name them; importers check against them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from solander.registry import Option, OptionValue, Registry
from solander.store.records import Value

from .layout.types import FieldKind
from .pages import PLACE_PAGES

ANY_SUBTYPE = ("*",)
ITEM_PAGES = ("item",)
ALL_PAGES = (*ITEM_PAGES, *PLACE_PAGES)

# A value or several; for a group, rows of members; for files, how their media type begins.
Example = str | Value | tuple[str | Value | tuple[str, ...], ...]


@dataclass(frozen=True)
class Rendering:
    name: str
    draw: Callable[[Any], str]
    structured: bool = False
    kinds: tuple[FieldKind, ...] = ("metadata",)
    subtypes: tuple[str, ...] = ()  # what may follow the dot, as in link.email
    needs_subtype: bool = False
    when_empty: bool = False
    widget: str = ""
    example: Example = ""
    options: tuple[Option, ...] = ()
    example_subtype: str = ""


@dataclass(frozen=True)
class BoxType:
    name: str
    cls: type[Any]
    own_container: bool = False
    options: tuple[Option, ...] = ()
    example: Mapping[str, OptionValue] = field(default_factory=dict)
    label: str = ""
    pages: tuple[str, ...] = ITEM_PAGES  # on which it can stand


renderings: Registry[Rendering] = Registry("rendering")
box_types: Registry[BoxType] = Registry("box type")
widget_types: Registry[Any] = Registry("widget")  # the classes of ui/editor/widgets.py
step_types: Registry[Any] = Registry("step")  # the StepTypes of ui/deposit/steps.py

USUAL_RENDERING: dict[FieldKind, str] = {
    "metadata": "text",
    "group": "table",
    "files": "attachment",
}


def find_rendering(name: str, kind: FieldKind) -> Rendering:
    """The named one, or the usual one if none answers to that name for this kind of field."""
    base, _dot, subtype = name.partition(".")
    found = renderings.get(base)
    if found and kind in found.kinds and (subtype or not found.needs_subtype):
        return found
    return renderings[USUAL_RENDERING[kind]]
