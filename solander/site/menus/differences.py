"""How two versions of a menu differ, in words."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from solander.messages import N_, _

from ..kinds import Key
from .types import MENUS, Entries, Entry, MenuSpec, place_in

if TYPE_CHECKING:
    from ..current import Site

_PARTS = {
    "label": N_("Label"),
    "url": N_("Address"),
    "icon": N_("Icon"),
    "function": N_("Function"),
    "paths": N_("Paths"),
    "condition": N_("Condition"),
}


def in_its_place(title: str, name: str, site: "Site") -> str:
    if not (place := place_in(name)):
        return title
    where = site.tree.full_name(place) or _("a deleted collection")
    return _("%(name)s in %(place)s", name=title, place=where)


def menu_title(name: str, site: "Site") -> str:
    which = name.partition("@")[0]
    return in_its_place(_(MENUS[which]) if which in MENUS else which, name, site)


def menu_differences(name: str, before: "Site", after: "Site") -> Iterator[str]:
    old, new = (
        _by_path((site.document(Key("menu", name)) or MenuSpec()).entries)
        for site in (before, after)
    )
    yield from (_("%(name)s is removed.", name=path) for path in old if path not in new)
    for path, entry in new.items():
        if path in old:
            yield from _changes(path, old[path], entry)
        else:
            parts = [
                f"{_(label)} {_words(getattr(entry, part))}"
                for part, label in _PARTS.items()
                if getattr(entry, part)
            ]
            yield _(
                "%(name)s is added: %(value)s.",
                name=path,
                value="; ".join(parts) or _("no details"),
            )
        if entry.hidden != (path in old and old[path].hidden):
            yield visibility_of(path, entry.hidden)
    if [path for path in old if path in new] != [path for path in new if path in old]:
        yield _("The entries stand in another order.")


def visibility_of(name: str, hidden: bool) -> str:
    return _("“%(name)s” is hidden.", name=name) if hidden else _("“%(name)s” is shown.", name=name)


def _by_path(entries: Entries, above: str = "") -> dict[str, Entry]:
    found: dict[str, Entry] = {}
    for number, entry in enumerate(entries, 1):
        path = above + entry.name
        path = f"{path} ({number})" if path in found else path
        found |= {path: entry} | _by_path(entry.entries, f"{path} › ")
    return found


def _changes(path: str, before: Entry, after: Entry) -> Iterator[str]:
    for part, label in _PARTS.items():
        old, new = (_words(getattr(entry, part)) for entry in (before, after))
        if old != new:
            name = f"{path} › {_(label)}"
            yield _("%(name)s changes from %(old)s to %(new)s.", name=name, old=old, new=new)


def _words(value: str | tuple[str, ...] | dict[str, str]) -> str:
    if isinstance(value, dict):
        value = tuple(f"{code}: {text}" if code else text for code, text in value.items())
    text = value if isinstance(value, str) else ", ".join(value)
    return f"“{text}”" if text else _("none")
