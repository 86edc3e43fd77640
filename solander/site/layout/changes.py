"""Changes to a layout as a whole. Each returns a new layout."""

import re
import unicodedata
from collections.abc import Container
from typing import TypeVar

from msgspec.structs import replace

from solander.errors import NotFound
from solander.messages import _

from .grid import grid_of_tab, shift, tab_rows
from .types import NESTING, BoxSpec, FieldRow, Layout, Row, Tab

AnyRow = TypeVar("AnyRow", Row, FieldRow)


def is_shortname(name: str) -> bool:
    """It goes into a URL, and into a workbook's list of names."""
    return bool(name.strip(". ")) and not re.search(r"[/,\n]", name)


def fresh_name(label: str, taken: Container[str], prefix: str = "") -> str:
    plain = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode()
    stem = prefix + (re.sub(r"[^a-z0-9]+", "-", plain.lower()).strip("-")[:40] or "part")
    names = (stem if number == 1 else f"{stem}-{number}" for number in range(1, 10**6))
    return next(name for name in names if name.lower() not in taken)


def tabs_of(layout: Layout, subtype: str) -> list[Tab]:
    return sorted(
        (tab for tab in layout.tabs if tab.subtype == subtype), key=lambda tab: tab.priority
    )


def find_tab(layout: Layout, subtype: str, name: str) -> Tab:
    for tab in tabs_of(layout, subtype):
        if tab.name == name:
            return tab
    raise NotFound(_("This layout has no such tab."))


def find_box(layout: Layout, name: str) -> BoxSpec:
    for box in layout.boxes:
        if box.name == name:
            return box
    raise NotFound(_("This layout has no such box."))


def menu_of(tab: Tab) -> str:
    """The label of the menu that holds a nested tab."""
    if NESTING not in tab.name:
        return ""
    return tab.label.rpartition(NESTING)[0] or tab.name.partition(NESTING)[0]


def nested(layout: Layout, tab: Tab, menu: str, name: str, label: str) -> Tab:
    """The tab with this name and label, in the menu of that label if one is given."""
    if not menu:
        return replace(tab, name=name, label=label)
    others = (other for other in layout.tabs if menu_of(other).casefold() == menu.casefold())
    key = next((other.name.partition(NESTING)[0] for other in others), fresh_name(menu, ()))
    unchanged = menu == menu_of(tab) and NESTING not in tab.label  # its label may be a key for both
    return replace(
        tab, name=f"{key}{NESTING}{name}", label=label if unchanged else f"{menu}{NESTING}{label}"
    )


def new_tab(layout: Layout, subtype: str, label: str, menu: str) -> Tab:
    siblings = tabs_of(layout, subtype)
    name = fresh_name(label, {tab.name.rpartition(NESTING)[2].lower() for tab in siblings})
    priority = siblings[-1].priority + 1 if siblings else 0
    return nested(layout, Tab(name, priority=priority, subtype=subtype), menu, name, label)


def with_tab(layout: Layout, old: Tab | None, new: Tab | None) -> Layout:
    """Adds, replaces or removes one. Tabs that it stands in for follow its name."""
    if old is None:
        return replace(layout, tabs=(*layout.tabs, *filter(None, [new])))
    tabs = filter(None, (new if tab is old else tab for tab in layout.tabs))
    name = new.name if new else ""
    refers = (old.subtype, old.name)
    return replace(
        layout,
        tabs=tuple(
            replace(t, alternative=name) if (t.subtype, t.alternative) == refers else t
            for t in tabs
        ),
    )


def with_tab_moved(layout: Layout, tab: Tab, step: int) -> Layout:
    ordered = tabs_of(layout, tab.subtype)
    shift(ordered, ordered.index(tab), step)
    priorities = {one.name: number for number, one in enumerate(ordered)}
    tabs = (
        replace(t, priority=priorities[t.name]) if t.subtype == tab.subtype else t
        for t in layout.tabs
    )
    return replace(layout, tabs=tuple(tabs))


def with_box_in(layout: Layout, tab: Tab, name: str) -> Layout:
    grid = grid_of_tab(tab)
    grid.add(name)
    return with_tab(layout, tab, replace(tab, rows=tab_rows(grid)))


def with_box(layout: Layout, old: BoxSpec | None, new: BoxSpec | None) -> Layout:
    """Adds, replaces or removes one. All that names it follows."""
    if old is None:
        return replace(layout, boxes=(*layout.boxes, *filter(None, [new])))
    name = new.name if new else ""
    boxes = filter(None, (new if box is old else box for box in layout.boxes))
    return replace(
        layout,
        boxes=tuple(
            replace(box, alternative=name) if box.alternative == old.name else box for box in boxes
        ),
        tabs=tuple(_renamed_in(tab, old.name, name) for tab in layout.tabs),
    )


def _renamed_in(tab: Tab, old: str, new: str) -> Tab:
    grid = grid_of_tab(tab)
    for cell in (cell for row in grid.rows for cell in row.held):
        cell.held = [new if name == old else name for name in cell.held if new or name != old]
    return replace(tab, rows=tab_rows(grid))


def with_subtype(layout: Layout, subtype: str) -> Layout:
    """It starts as a copy of the plain tabs."""
    copies = [replace(tab, subtype=subtype) for tab in tabs_of(layout, "")] or [
        Tab("main", subtype=subtype)
    ]
    return replace(layout, tabs=(*layout.tabs, *copies))


def without_subtype(layout: Layout, subtype: str) -> Layout:
    return replace(layout, tabs=tuple(tab for tab in layout.tabs if tab.subtype != subtype))


def without_gaps(layout: Layout) -> Layout:
    """Without empty cells and rows, which no page shows."""
    tabs = (replace(tab, rows=_filled(tab.rows, "boxes")) for tab in layout.tabs)
    boxes = (replace(box, rows=_filled(box.rows, "fields")) for box in layout.boxes)
    return replace(layout, tabs=tuple(tabs), boxes=tuple(boxes))


def _filled(rows: tuple[AnyRow, ...], pieces: str) -> tuple[AnyRow, ...]:
    kept = (
        replace(row, cells=tuple(cell for cell in row.cells if getattr(cell, pieces)))
        for row in rows
    )
    return tuple(row for row in kept if row.cells)
