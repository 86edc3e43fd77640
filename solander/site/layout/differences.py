"""How two layouts differ, in words."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from solander.messages import N_, _
from solander.registry import Option

from ..components import box_types, renderings
from .changes import tabs_of, without_gaps
from .rules import describe, rule_of
from .types import NESTING, BoxSpec, Field, Layout, Security, Tab

_PROPERTIES = {
    "label": N_("the label"),
    "type": N_("the type"),
    "rendering": N_("the rendering"),
    "security": N_("who may see it"),
    "condition": N_("the condition"),
    "alternative": N_("its stand-in"),
    "leading": N_("standing above the navigation"),
    "container": N_("having a titled panel"),
    "collapsed": N_("starting closed"),
    "minor": N_("being minor"),
    "label_as_heading": N_("having the label above"),
    "values_inline": N_("having the values on one line"),
    "style": N_("the style"),
    "label_style": N_("the label's style"),
    "value_style": N_("the values' style"),
    "metrics": N_("the list of metrics"),
    "orientation": N_("the direction of the tabs"),
    "enabled": N_("being switched on"),
}


def layout_differences(old: Layout, new: Layout) -> list[str]:
    old, new = without_gaps(old), without_gaps(new)
    found = [*_properties(_("The layout"), old, new), *_tabs(old, new), *_boxes(old, new)]
    return found or [_("Nothing that readers would notice.")]


def tab_title(tab: Tab) -> str:
    label = (tab.label or tab.name).replace(NESTING, " › ")
    return f"{label} ({tab.subtype})" if tab.subtype else label


def box_title(box: BoxSpec) -> str:
    return box.label or box.name


def field_title(field: Field) -> str:
    return str(field.files or field.metadata)


def _tabs(old: Layout, new: Layout) -> Iterator[str]:
    before, after = ({(tab.subtype, tab.name): tab for tab in layout.tabs} for layout in (old, new))
    yield from (
        _("The tab “%(name)s” is removed.", name=tab_title(t))
        for key, t in before.items()
        if key not in after
    )
    for key, tab in after.items():
        name = _("The tab “%(name)s”", name=tab_title(tab))
        if key not in before:
            yield _("The tab “%(name)s” is added.", name=tab_title(tab))
        yield from _properties(name, before.get(key) or Tab(tab.name, tab.label), tab)
        if key in before and _shape(before[key], tab.boxes, "boxes") != _shape(
            tab, before[key].boxes, "boxes"
        ):
            yield _("%(name)s is rearranged.", name=name)
    for subtype in ("", *sorted(new.subtypes)):
        first, second = (
            [t for t in tabs_of(one, subtype) if (subtype, t.name) in before.keys() & after.keys()]
            for one in (old, new)
        )
        if [tab.name for tab in first] != [tab.name for tab in second]:
            yield _(
                "The tabs now stand in this order: %(names)s.",
                names=", ".join(map(tab_title, tabs_of(new, subtype))),
            )


def _boxes(old: Layout, new: Layout) -> Iterator[str]:
    before, after = ({box.name: box for box in layout.boxes} for layout in (old, new))
    yield from (
        _("The box “%(name)s” is deleted.", name=box_title(b))
        for key, b in before.items()
        if key not in after
    )
    for key, box in after.items():
        name = _("The box “%(name)s”", name=box_title(box))
        was, now = ([tab for tab in layout.tabs if key in tab.boxes] for layout in (old, new))
        tabs = ", ".join(f"“{tab_title(tab)}”" for tab in now) or _("no tab")
        if key not in before:
            yield _("%(name)s is added, in %(tabs)s.", name=name, tabs=tabs)
        elif {(t.subtype, t.name) for t in was} != {(t.subtype, t.name) for t in now}:
            yield _("%(name)s now stands in %(tabs)s.", name=name, tabs=tabs)
        earlier = before.get(key) or BoxSpec(key, box.type, box.label)
        yield from _properties(name, earlier, box)
        yield from _fields(name, earlier.fields, box.fields)
        if _shape(earlier, [*map(field_title, box.fields)], "fields") != _shape(
            box, [*map(field_title, earlier.fields)], "fields"
        ):
            yield _("%(name)s is rearranged.", name=name)


def _fields(owner: str, old: Sequence[Field], new: Sequence[Field]) -> Iterator[str]:
    before, after = _numbered(old), _numbered(new)
    yield from (
        _("%(name)s no longer shows %(field)s.", name=owner, field=key[0])
        for key in before
        if key not in after
    )
    for key, field in after.items():
        if key not in before:
            yield _(
                "%(name)s now shows %(field)s.", name=owner, field=", ".join(field.names) or key[0]
            )
            continue
        name = f"{owner}, {key[0]}"
        yield from _properties(name, before[key], field)
        members = before[key].members or (), field.members or ()
        yield from _fields(name, *members)
        first, second = ([member.metadata for member in each] for each in members)
        if first != second and sorted(first) == sorted(second):
            yield _("%(name)s is rearranged.", name=name)


def _numbered(fields: Sequence[Field]) -> dict[tuple[str, int], Field]:
    seen: Counter[str] = Counter()
    numbered = {}
    for field in fields:
        seen[field_title(field)] += 1
        numbered[field_title(field), seen[field_title(field)]] = field
    return numbered


def _shape(part: Any, shared: Sequence[str], pieces: str) -> list[object]:
    """Its grid, as far as that holds what the other version has too."""
    rows: list[object] = []
    for row in part.rows:
        titles = (
            [p if isinstance(p, str) else field_title(p) for p in getattr(cell, pieces)]
            for cell in row.cells
        )
        cells = [
            (cell.style, [t for t in held if t in shared])
            for cell, held in zip(row.cells, titles, strict=True)
        ]
        if kept := [cell for cell in cells if cell[1]]:
            rows.append((row.style, kept))
    return rows


def _properties(name: str, old: Any, new: Any) -> Iterator[str]:
    changes = [
        (_(words), getattr(old, key, None), getattr(new, key, None))
        for key, words in _PROPERTIES.items()
    ]
    for what, was, now in (*changes, *_options(old, new)):
        if was != now:
            yield changed(name, what, was, now)


def changed(name: str, what: str, old: object, new: object) -> str:
    message = _("%(name)s: %(what)s changes from %(old)s to %(new)s.")
    return message % {"name": name, "what": what, "old": _words(old), "new": _words(new)}


def _options(old: Any, new: Any) -> Iterator[tuple[str, object, object]]:
    """Each by the label that its form has, with what it was and what it is."""
    if not isinstance(new, BoxSpec | Field):
        return
    component = (
        box_types.get(new.type)
        if isinstance(new, BoxSpec)
        else renderings.get(new.rendering.partition(".")[0])
    )
    declared = {option.name: option for option in (component.options if component else ())}
    for name in {**old.options, **new.options}:
        option = declared.get(name) or Option(name, "", "")
        labels = option.choices if isinstance(option.choices, Mapping) else {}
        was, now = (
            _(label) if (label := labels.get(str(value))) else value
            for value in (part.options.get(name, option.default) for part in (old, new))
        )
        yield _("the option “%(name)s”", name=_(option.label or name)), was, now


def _words(value: object) -> str:
    if isinstance(value, Security):
        return describe(rule_of(value))
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    text = ", ".join(value) if isinstance(value, tuple | list) else str(value)
    return f"“{text if len(text) <= 200 else text[:200] + '…'}”" if text else _("none")
