"""What a batch changes besides items: places, groups and site documents."""

from collections.abc import Callable
from dataclasses import replace as changed
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace
from peewee import fn

from solander.access import Viewer, require
from solander.access.audit import CONTENT, audit
from solander.access.contexts import Holding, keys_of_holder
from solander.access.functions import MANAGE_TREE
from solander.errors import Conflict, Report, invalid
from solander.messages import N_, _
from solander.site import Site, current_site
from solander.site.checks import entity_in_use, field_in_use
from solander.site.differences import document_name
from solander.site.documents import SCHEMA, Key, decode, encode, shipped
from solander.site.drafts import without_implied
from solander.site.exposure import restrictions_to_keep
from solander.site.fields import Schema
from solander.site.merging import MERGED_KINDS, carried_over
from solander.store import identifiers, items
from solander.store.database import restamp_site, run
from solander.store.grants import RightsGrant
from solander.store.models import Container, Identifier, Membership, SiteVersion, UserGroup
from solander.store.tree import Node, Tree

from ..accounts.groups import delete_group
from ..configuration import publish
from ..items import take_handle
from ..people import add_group, group_names
from ..tree import update_node


class DocumentChange(Struct, frozen=True):
    """Each side as JSON. None: the site has none of its own."""

    kind: str
    name: str
    before: str | None
    after: str | None

    @property
    def key(self) -> Key:
        return Key(self.kind, self.name)


class PlaceChange(Struct, frozen=True):
    before: Node | None
    after: Node | None  # a new one without a handle gets one when it is written


class Setup(Struct, kw_only=True):
    """Stored as JSON. Once the batch is applied, it holds what was really done."""

    documents: list[DocumentChange] = []
    places: list[PlaceChange] = []  # parents first, but those that go, children first
    groups: list[str] = []
    former_groups: list[str] = []  # to go, if nobody has used them
    handles: list[str] = []  # the highest of each prefix that the batch names
    has_steps: bool = False  # that only its sources can give again
    sources: list[str] = []
    digest: str = ""
    note: str = ""  # for the history of its items

    @property
    def is_empty(self) -> bool:
        return not (self.documents or self.places or self.groups or self.former_groups)


def read_setup(text: str) -> Setup:
    return msgspec.json.decode(text or "{}", type=Setup)


def own_body(site: Site, key: Key) -> str | None:
    return encode(site.document(key)) if site.is_own(key) else None


def documents_changed_by(work: Callable[[], object]) -> list[DocumentChange]:
    """Within a transaction."""
    before, last = current_site(), SiteVersion.select(fn.MAX(SiteVersion.id)).scalar() or 0
    work()
    after = current_site()
    found = run("SELECT DISTINCT kind, name FROM site_version WHERE id > ?", last)
    keys = (Key(kind, name) for kind, name in sorted(found))
    return [DocumentChange(*key, own_body(before, key), own_body(after, key)) for key in keys]


def _wanted(site: Site, change: DocumentChange) -> Any:
    """A table of entries takes in what others have changed. Any other must be as it was."""
    key = change.key
    before, after = decode(key, change.before), decode(key, change.after)
    if own_body(site, key) == encode(before):
        return after
    if key.kind in MERGED_KINDS:
        base, mine = (shipped(key) if one is None else one for one in (before, after))
        return carried_over(key, base, mine, site.document(key))
    message = _("“%(name)s” has changed since the preview.", name=document_name(site, key))
    raise Conflict(message)


def foreseen(setup: Setup) -> Site:
    """The site as the batch's items will find it."""
    site = current_site()
    if placed := {one.after.uuid: one.after for one in setup.places if one.after}:
        site = site.with_tree(Tree((site.tree.nodes | placed).values()))
    if documents := {change.key: _wanted(site, change) for change in setup.documents}:
        site = site.with_documents({**documents, **restrictions_to_keep(site, documents)})
    return site


def viewer_in(viewer: Viewer, site: Site) -> Viewer:
    """A grant for a community covers the collections that are going to be in it."""
    if viewer.admin or site.tree is current_site().tree:
        return viewer
    acting = tuple(
        changed(
            held,
            keys=keys_of_holder(
                held.grant.context, Holding(viewer.uuid, viewer.owns, held.grant.argument, site)
            ),
        )
        for held in viewer.acting
    )
    return changed(viewer, acting=acting)


def write_before_items(viewer: Viewer, setup: Setup) -> Setup:
    """Returns what it did."""
    site = current_site()
    for handle in setup.handles:
        identifiers.reserve_handle(site.setting("handle.prefix"), handle)
    known = group_names()
    groups = [name for name in setup.groups if name not in known]
    for name in groups:
        add_group(viewer, name)
    nodes, places = dict(site.tree.nodes), []
    for change in setup.places:
        if change.after:
            node = nodes[change.after.uuid] = _write_place(viewer, site, nodes, change)
            places.append(PlaceChange(change.before, node))
    if places:
        restamp_site()
    return replace(setup, groups=groups, places=places, documents=[], former_groups=[])


def _write_place(viewer: Viewer, site: Site, nodes: dict[str, Node], change: PlaceChange) -> Node:
    """As `create_node` and `update_node` do, but without loading the site anew for each."""
    before, node = change.before, change.after
    assert node is not None
    parent = nodes.get(node.parent or "")
    if nodes.get(node.uuid) != before or (node.parent and not parent):
        raise Conflict(_("“%(name)s” has changed since the preview.", name=node.name))
    metadata = msgspec.json.encode(node.metadata).decode()
    if before:
        require(viewer, MANAGE_TREE, before)
        if node.parent != before.parent:
            restamp_site()
            update_node(viewer, node.uuid, node.parent, {})
        Container.update(metadata=metadata).where(Container.uuid == node.uuid).execute()
        audit(viewer, CONTENT, N_("Changed a community or collection"), node.uuid)
        return node
    while parent and parent.uuid not in site.tree.nodes:
        parent = nodes.get(parent.parent or "")
    require(viewer, MANAGE_TREE, parent)
    if items.outlines([node.uuid]):
        raise invalid("uuid", _("%(name)s is already in use.", name=node.uuid))
    node = replace(node, handle=take_handle(site, node.handle, node.uuid))
    Container.create(
        uuid=node.uuid, kind=node.kind, handle=node.handle, parent=node.parent, metadata=metadata
    )
    audit(viewer, CONTENT, N_("Created a community or collection"), node.uuid)
    return node


def write_after_items(viewer: Viewer, setup: Setup, done: Setup, *, undoing: bool) -> Report:
    """What can go only once the items have. It adds to `done`, and reports what has to stay."""
    report, site = Report(), current_site()
    documents = {change.key: _wanted(site, change) for change in setup.documents}
    if undoing and SCHEMA in documents:
        documents[SCHEMA] = _with_those_in_use(documents[SCHEMA], site.schema, report)
    if documents:
        done.documents = documents_changed_by(lambda: publish(viewer, without_implied(documents)))
    for node in (change.before for change in setup.places if change.before and not change.after):
        if node.uuid not in site.tree.nodes:
            continue
        if site.tree.nodes[node.uuid] != node or _is_used(node.uuid):
            report.warn(node.name, _("It stays, since it is in use or has been changed."))
            continue
        require(viewer, MANAGE_TREE, site.tree.nodes.get(node.parent or ""))
        audit(viewer, CONTENT, N_("Deleted a community or collection"), node.uuid, node.name)
        Identifier.delete().where(Identifier.uuid == node.uuid).execute()
        Container.delete_by_id(node.uuid)
        restamp_site()
        done.places.append(PlaceChange(node, None))
    for group in list(UserGroup.select().where(UserGroup.name.in_(setup.former_groups))):
        tied = (Membership.parent == group.uuid) | (Membership.member == group.uuid)
        if Membership.select().where(tied).exists() or RightsGrant.get_or_none(holder=group.uuid):
            report.warn(group.name, _("It stays, since it is in use or has been changed."))
        else:
            delete_group(viewer, group.uuid)
            done.former_groups.append(group.name)
    return report


def _is_used(place: str) -> bool:
    return bool(
        run(
            """SELECT 1 FROM container WHERE parent = ?1
            UNION ALL SELECT 1 FROM item WHERE collection = ?1
            UNION ALL SELECT 1 FROM pointer WHERE source = ?1
            UNION ALL SELECT 1 FROM rights_grant WHERE argument = ?1
            UNION ALL SELECT 1 FROM deposit WHERE instr(body, ?1) LIMIT 1""",
            place,
        )
    )


def _with_those_in_use(wanted: Schema | None, present: Schema, report: Report) -> Schema | None:
    schema: Schema = wanted or shipped(SCHEMA)
    entities = {
        name: info
        for name, info in present.entities.items()
        if name not in schema.entities and entity_in_use(name)
    }
    fields = {n: f for n, f in present.fields.items() if n not in schema.fields and field_in_use(n)}
    for name in (*entities, *fields):
        report.warn(name, _("It stays, since it is in use or has been changed."))
    if not (entities or fields):
        return wanted
    return replace(
        schema, entities={**schema.entities, **entities}, fields={**schema.fields, **fields}
    )
