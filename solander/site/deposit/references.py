"""Where a process, a step or a list is used, with the mappings and layouts that name it."""

from collections.abc import Iterator

from ..current import Site
from ..documents import Key
from .mappings import is_for_handle, node_of
from .shelf import Shelf
from .uses import users_of, users_on


def users(shelf: Shelf, kind: str, name: str) -> list[Key]:
    """In the shelf's place, above it and below it."""
    site = shelf.site
    found = [key for key in users_on(shelf, kind, name) if key.kind != "mapping"]
    found += [
        key
        for key in users_of(site, Key(kind, name))
        if key.kind == "mapping" and _reaches(key, shelf, kind, name)
    ]
    if kind == "list" and not shelf.place:  # pages know only the shared lists
        found += layouts_with(site, name)
    return found


def _reaches(mapping: Key, shelf: Shelf, kind: str, name: str) -> bool:
    site, node = shelf.site, node_of(shelf.site, mapping)
    if node is None:
        return not shelf.place if is_for_handle(mapping) else mapping.name == "site"
    if shelf.place in ("", *(one.uuid for one in site.tree.path(node.uuid))):
        return Shelf(site, node.uuid).key(kind, name) == shelf.key(kind, name)
    return node in site.tree.path(shelf.place)


def layouts_with(site: Site, name: str) -> list[Key]:
    """Those that show values by the labels of this list."""
    if layouts_with not in site.memo:
        site.memo[layouts_with] = dict.fromkeys(_lists_in_layouts(site))
    return [key for one, key in site.memo[layouts_with] if one == name]


def _lists_in_layouts(site: Site) -> Iterator[tuple[str, Key]]:
    for key in (Key("layout", name) for name in site.names("layout")):
        for field in (one for box in site.document(key).boxes for one in box.fields):
            for each in (field, *(field.members or ())):
                rendering, _dot, name = each.rendering.partition(".")
                if rendering == "valuepair":
                    yield name, key
