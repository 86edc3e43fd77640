"""Creating, editing, moving and deleting communities and collections."""

from collections.abc import Mapping
from uuid import uuid4

import msgspec
from msgspec.structs import replace

from solander.access import Viewer, require
from solander.access.audit import CONTENT, audit
from solander.access.functions import MANAGE_ACCESS, MANAGE_TREE, require_somewhere
from solander.errors import NotFound, invalid
from solander.messages import N_, _
from solander.site import current_site
from solander.site.deposit.types import Text
from solander.site.exposure import exposures
from solander.store import bin, items
from solander.store.database import restamp_site, writing
from solander.store.grants import RightsGrant
from solander.store.models import Container, Identifier
from solander.store.records import TITLE_FIELD, Metadata, Value, Values
from solander.store.tree import COLLECTION, Node, Tree

from .items import WouldReveal, load_for_editing, save_item, take_handle
from .validation import clean_text


def create_node(
    viewer: Viewer,
    kind: str,
    parent: str | None,
    texts: Mapping[str, Text],
    *,
    uuid: str = "",
    handle: str = "",
    language: str | None = None,
) -> str:
    """`texts` are by metadata field; dc.title is the name. The main ones are in `language`."""
    require_somewhere(viewer, MANAGE_TREE)
    uuid = uuid or str(uuid4())
    with writing():
        site = current_site()
        _check_parent(site.tree, kind, uuid, parent)
        require(viewer, MANAGE_TREE, site.tree.nodes.get(parent or ""))
        audit(viewer, CONTENT, N_("Created a community or collection"), uuid)
        if uuid in site.tree.nodes or items.outlines([uuid]) or bin.held([uuid]):
            raise invalid("uuid", _("%(name)s is already in use.", name=uuid))
        metadata, handle = _metadata({}, texts, language), take_handle(site, handle, uuid)
        Container.create(uuid=uuid, kind=kind, handle=handle, parent=parent, metadata=metadata)
        restamp_site()
    return uuid


def update_node(
    viewer: Viewer,
    uuid: str,
    parent: str | None,
    texts: Mapping[str, Text],
    *,
    reveal: bool = False,
    language: str | None = None,
) -> None:
    """Another parent moves it, with all that it holds."""
    require_somewhere(viewer, MANAGE_TREE)
    with writing():
        tree = current_site().tree
        node = _node(tree, uuid)
        require(viewer, MANAGE_TREE, node)
        _check_parent(tree, node.kind, uuid, parent)
        if parent != node.parent:  # it leaves the reach of some grants and enters that of others
            for function in (MANAGE_TREE, MANAGE_ACCESS):
                for side in (node.parent, parent):
                    require(viewer, function, tree.nodes.get(side or ""))
        audit(viewer, CONTENT, N_("Changed a community or collection"), uuid)
        moved = Tree({**tree.nodes, uuid: replace(node, parent=parent)}.values())
        site = current_site()
        if (
            parent != node.parent
            and not reveal
            and (found := exposures(site, site.with_tree(moved)))
        ):
            raise WouldReveal(found)
        changes = Container.update(
            parent=parent, metadata=_metadata(node.metadata, texts, language)
        )
        changes.where(Container.uuid == uuid).execute()
        restamp_site()


def owned_items(viewer: Viewer, uuid: str) -> int:
    """How many items, withdrawn ones too, would need another collection if this went."""
    require_somewhere(viewer, MANAGE_TREE)
    return sum(len(items.owned_by(node.uuid)) for node in current_site().tree.collections(uuid))


def delete_node(viewer: Viewer, uuid: str, heir: str = "", *, reveal: bool = False) -> None:
    """Deletes all below it too, but no item: those move to the collection `heir`."""
    require_somewhere(viewer, MANAGE_TREE)
    with writing():
        tree = current_site().tree
        doomed = [node.uuid for node in tree.branch(_node(tree, uuid).uuid)]
        require(viewer, MANAGE_TREE, tree.nodes.get(tree.nodes[uuid].parent or ""))
        audit(viewer, CONTENT, N_("Deleted a community or collection"), uuid, tree.full_name(uuid))
        for gone in doomed:
            for item in (*items.owned_by(gone), *items.pointed_at(gone, "mapped")):
                _rehouse(viewer, item, doomed, heir, reveal)
        for gone in reversed(doomed):
            Identifier.delete().where(Identifier.uuid == gone).execute()
            RightsGrant.delete().where(RightsGrant.argument == gone).execute()
            Container.delete_by_id(gone)
        restamp_site()


def _rehouse(viewer: Viewer, uuid: str, doomed: list[str], heir: str, reveal: bool) -> None:
    stored = load_for_editing(viewer, uuid)
    record = stored.record
    owner = heir if record.collection in doomed else record.collection
    if not owner or owner in doomed:
        raise invalid("heir", _("Choose a collection to move the items to."))
    mapped = tuple(other for other in record.mapped if other not in doomed)
    save_item(
        viewer,
        uuid,
        stored.revision,
        replace(record, collection=owner, mapped=mapped),
        reveal=reveal,
    )


def _node(tree: Tree, uuid: str) -> Node:
    if uuid not in tree.nodes:
        raise NotFound(_("There is no such community or collection."))
    return tree.nodes[uuid]


def _check_parent(tree: Tree, kind: str, uuid: str, parent: str | None) -> None:
    path = tree.path(parent or "")
    if (parent or kind == COLLECTION) and (not path or path[-1].is_collection):
        raise invalid("parent", _("Choose a community."))
    if any(node.uuid == uuid for node in path):
        raise invalid("parent", _("A community cannot be moved into itself."))


def main_language(metadata: Metadata) -> str:
    return next((value.language or "" for value in metadata.get(TITLE_FIELD, ())), "")


def texts_of(metadata: Metadata, field: str) -> dict[str, str]:
    """By language, with the main text under ""."""
    return {code: value.text for code, value in _by_language(metadata, field).items()}


def _by_language(metadata: Metadata, field: str) -> dict[str, Value]:
    found: dict[str, Value] = {}
    for value in metadata.get(field, ()):
        code = value.language or ""
        found.setdefault("" if code == main_language(metadata) else code, value)
    return found


def _values(old: Metadata, field: str, typed: Text, language: str) -> Values:
    """A plain text leaves the translations as they are. What no form shows is kept."""
    shown = _by_language(old, field)
    texts = typed if isinstance(typed, dict) else texts_of(old, field) | {"": typed}
    if language and texts.get(language):
        raise invalid("language", _("Two translations have the same language."))
    values = [
        replace(shown.get(code, Value("")), text=text, language=code or language or None)
        for code in sorted(texts, key=bool)
        if (text := clean_text(texts[code]))
    ]
    if field == TITLE_FIELD and not clean_text(texts.get("", "")):
        raise invalid("name", _("Give it a name."))
    return (*values, *(value for value in old.get(field, ()) if value not in shown.values()))


def _metadata(old: Metadata, texts: Mapping[str, Text], language: str | None) -> str:
    language = main_language(old) if language is None else language
    metadata = {**old, **{field: _values(old, field, texts[field], language) for field in texts}}
    if not metadata.get(TITLE_FIELD):
        raise invalid("name", _("Give it a name."))
    return msgspec.json.encode({f: values for f, values in metadata.items() if values}).decode()
