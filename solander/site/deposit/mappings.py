"""What mappings come to in a place, and which of them says so."""

from typing import Any, NamedTuple

from solander.messages import _
from solander.store.tree import Node

from ..current import Site
from ..documents import Key
from .shelf import MAPPING, Shelf, handle_key, name_and_place, own_key
from .types import DepositMapping

SITE_MAPPING = Key("mapping", MAPPING)


class Inherited(NamedTuple):
    value: Any
    source: Key | None  # None where no mapping says anything


def is_for_handle(key: Key) -> bool:
    return key.kind == "mapping" and key.name.startswith("handle-")


def node_of(site: Site, key: Key) -> Node | None:
    """The place that a document belongs to or, for a handle's mapping, takes effect in."""
    if not is_for_handle(key):
        return site.tree.nodes.get(name_and_place(key)[1])
    if "by handle" not in site.memo:
        site.memo["by handle"] = {handle_key(one.handle): one for one in site.tree.nodes.values()}
    found: Node | None = site.memo["by handle"].get(key)
    return found


def shelf_of(site: Site, key: Key) -> Shelf:
    node = node_of(site, key)
    return Shelf(site, node.uuid if node else "")


def usual_types(entity: str) -> str:
    """The list that is offered where no mapping has a list or a form by type."""
    return f"{entity.lower()}-coar-types"


def source_name(site: Site, key: Key) -> str:
    node = node_of(site, key)
    if not is_for_handle(key):
        gone = _("a deleted collection") if name_and_place(key)[1] else _("the whole site")
        return site.tree.full_name(node.uuid) if node else gone
    if node:
        return _("%(place)s (imported)", place=site.tree.full_name(node.uuid))
    return _("the handle %(handle)s", handle="/".join(key.name[7:].split("-", 1)))


class Chain:
    """The mappings that count in a place, the nearest first. It reads them as `Shelf` does."""

    def __init__(self, site: Site, place: str, *, without: Key | None = None) -> None:
        keys = [
            key
            for node in site.tree.path(place)[::-1]
            for key in (own_key("mapping", MAPPING, node.uuid), handle_key(node.handle))
        ]
        self.mappings: dict[Key, DepositMapping] = {
            key: mapping
            for key in (*keys, SITE_MAPPING)
            if key != without and (mapping := site.document(key))
        }

    def part(self, name: str) -> Inherited:
        for key, mapping in self.mappings.items():
            if (value := getattr(mapping, name)) not in (None, "", {}):
                return Inherited(value, key)
        return Inherited(None, None)

    def process(self, entity: str) -> Inherited:
        for key, mapping in self.mappings.items():
            if name := mapping.processes_by_entity.get(entity) or mapping.process:
                return Inherited(name, key)
        return Inherited("", None)

    def forms_by_type(self) -> dict[str, Inherited]:
        """A mapping with a form for all types hides those by type above it."""
        found: dict[str, Inherited] = {}
        for key, mapping in self.mappings.items():
            for item_type, name in mapping.forms_by_type.items():
                found.setdefault(item_type, Inherited(name, key))
            if mapping.form:
                break
        return found
