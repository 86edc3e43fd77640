"""What mappings come to in a place, and which of them says so."""

from solander.messages import _
from solander.store.tree import Node

from ..current import Site
from ..documents import Key
from .shelf import MAPPING, Shelf, handle_key, name_and_place
from .shelf import Chain as Chain
from .shelf import Inherited as Inherited

SITE_MAPPING = Key("mapping", MAPPING)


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
