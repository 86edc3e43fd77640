"""How two versions of a site document differ, in words."""

from collections.abc import Iterator
from typing import Any

import msgspec

from solander.messages import _

from .current import Site
from .deposit.differences import designed_differences, designed_name
from .deposit.process_differences import PROCESS_KINDS, process_differences, process_name
from .documents import DESCRIBED, SETTINGS, Key
from .layout.differences import layout_differences
from .layout.rules import describe
from .pages import COLLECTION_PAGE, COMMUNITY_PAGE, HOME, page_and_place
from .settings import settings


def page_name(site: Site, page: str) -> str:
    names = {
        HOME: _("Home page"),
        COMMUNITY_PAGE: _("Community pages"),
        COLLECTION_PAGE: _("Collection pages"),
        "@other": _("Any other item"),
    }
    return names.get(page) or _(site.schema.entity(page).label or page)


def layout_name(site: Site, name: str) -> str:
    page, place = page_and_place(name)
    if not place:
        return page_name(site, page)
    where = site.tree.full_name(place) or _("a deleted collection")
    return _("%(name)s in %(place)s", name=page_name(site, page), place=where)


def document_name(site: Site, key: Key) -> str:
    if key.kind in DESCRIBED:
        return DESCRIBED[key.kind].title(key.name, site)
    if key.kind in ("form", "input"):
        return designed_name(site, key)
    if key.kind in PROCESS_KINDS:
        return process_name(site, key)
    name = layout_name(site, key.name) if key.kind in ("layout", "restrictions") else key.name
    names = {
        "layout": _("Layout: %(name)s", name=name),
        "restrictions": _("Restrictions kept for %(name)s", name=name),
        "query": _("Stored query %(name)s", name=name),
        "profile": _("Profile %(name)s", name=name),
        "settings": _("Settings"),
        "fields": _("Metadata registry"),
    }
    return names.get(key.kind, f"{key.kind} {name}")


def differences(key: Key, before: Site, after: Site) -> list[str]:
    old, new = before.document(key), after.document(key)
    if key.kind in DESCRIBED and (in_words := DESCRIBED[key.kind].differences):
        return list(in_words(key.name, before, after))
    if key.kind in ("form", "input"):
        return designed_differences(key, before, after)
    if key.kind in PROCESS_KINDS:
        return process_differences(key, before, after)
    if key.kind == "restrictions":
        return list(_restrictions(old or (), new or ()))
    if key.kind == "settings":
        names = sorted({*(old or ()), *(new or ())})
        old, new = ({name: _setting(site, name) for name in names} for site in (before, after))
    if new is None:
        return [_("It is deleted.")] if old is not None else []
    if key.kind == "layout":
        start = [] if old else [_("It is new. Compared with the layout that applied until now:")]
        page, place = page_and_place(key.name)
        return [*start, *layout_differences(old or before.page(page, "", place).layout, new)]
    return list(
        _entries("", *(msgspec.json.decode(msgspec.json.encode(one or {})) for one in (old, new)))
    )


def _setting(site: Site, name: str) -> object:
    """As the database has it, also where the file or the environment overrides that."""
    stored = site.document(SETTINGS) or {}
    return stored.get(name, settings[name].default if name in settings else None)


def _restrictions(old: Any, new: Any) -> Iterator[str]:
    for one in new:
        if one not in old:
            yield _(
                "%(subject)s stays restricted to: %(who)s.",
                subject=one.subject,
                who=describe(one.rule),
            )
    for subject in {one.subject: 0 for one in old}.keys() - {one.subject for one in new}:
        yield _("%(subject)s is released.", subject=subject)


def _entries(path: str, old: Any, new: Any) -> Iterator[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        for name in {**old, **new}:
            yield from _entries(f"{path} › {name}" if path else name, old.get(name), new.get(name))
    elif (
        isinstance(old, list)
        and isinstance(new, list)
        and _words(sorted(map(_words, old))) != _words(sorted(map(_words, new)))
    ):
        yield from (
            _("%(name)s gains %(value)s.", name=path, value=_words(one))
            for one in new
            if one not in old
        )
        yield from (
            _("%(name)s loses %(value)s.", name=path, value=_words(one))
            for one in old
            if one not in new
        )
    elif new is None and old is not None:
        yield _("%(name)s is removed.", name=path)
    elif old is None and new is not None:
        yield _("%(name)s is added: %(value)s.", name=path, value=_words(new))
    elif old != new:
        yield _(
            "%(name)s changes from %(old)s to %(new)s.", name=path, old=_words(old), new=_words(new)
        )


def _words(value: Any) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{name} {_words(part)}" for name, part in value.items()) or _(
            "no details"
        )
    if isinstance(value, list):
        return ", ".join(map(_words, value)) or _("none")
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return f"“{value}”"
