"""Creating and saving items. Every change ends up in `insert_item` or in `save_item`."""

from collections.abc import Callable
from uuid import uuid4

from msgspec.structs import replace

from solander.access import Gate, Viewer, require
from solander.access.audit import CONTENT, RIGHTS, audit
from solander.access.deposits import needs_review
from solander.access.functions import (
    CREATE,
    EDIT,
    MANAGE_ACCESS,
    MANAGE_FILES,
    MOVE,
    WITHDRAW,
    Function,
    may,
    require_somewhere,
)
from solander.access.levels import keep_levels
from solander.access.past import last_known
from solander.access.sight import Sight
from solander.access.visible import HIDE_FIELD
from solander.access.widening import revealed_by, widening_faults
from solander.errors import Conflict, Fault, Forbidden, Invalid, NotFound, SolanderError, invalid
from solander.messages import N_, _
from solander.site import Site, current_site
from solander.site.exposure import Exposure
from solander.store import bin, identifiers, items
from solander.store.database import writing
from solander.store.items import Signature, StoredItem
from solander.store.records import ENTITY_FIELD, OWNER_FIELD, File, Record, Value
from solander.store.tree import Node

from .derivatives import queue_derivatives
from .keeping import keep_unseen
from .validation import is_handle, record_faults

# What each function is needed for.
_PARTS: dict[Function, Callable[[Record], object]] = {
    EDIT: lambda record: record.metadata,
    MANAGE_FILES: lambda record: record.files,
    MOVE: lambda record: (record.collection, record.mapped),
    WITHDRAW: lambda record: record.withdrawn,
    MANAGE_ACCESS: lambda record: (record.visibility, record.readers),
}


class WouldReveal(SolanderError):
    """The item would move to a layout that shows more. Save again with `reveal` to go on."""

    def __init__(self, exposures: list[Exposure]) -> None:
        super().__init__("\n".join(map(str, exposures)))
        self.exposures = exposures


def create_item(
    viewer: Viewer, record: Record, *, uuid: str = "", handle: str = "", batch: str | None = None
) -> str:
    require_somewhere(viewer, CREATE)
    uuid = uuid or str(uuid4())
    with writing():
        site = current_site()
        record = allowed_new(viewer, site, uuid, record)
        signature = Signature(viewer.name, "imported" if batch else "", batch)
        insert_item(site, uuid, handle, record, signature)
        if not (batch or viewer.system):
            audit(viewer, CONTENT, N_("Created an item"), uuid)
    return uuid


def allowed_new(
    viewer: Viewer, site: Site, uuid: str, record: Record, last_file: int = 0
) -> Record:
    """The record as it would be stored. Raises unless the viewer may create it."""
    submitter = record.submitter if viewer.system else viewer.uuid
    record = _tidied(replace(record, submitter=submitter), last_file)
    _validate(site, record, None)
    _authorise_new(viewer, site, uuid, record)
    return record


def checked_record(site: Site, record: Record) -> Record:
    """Tidied, and fit to be a new item."""
    record = _tidied(record, 0)
    _validate(site, record, None)
    return record


def insert_item(site: Site, uuid: str, handle: str, record: Record, signature: Signature) -> None:
    """For operations that have checked the record and authorised the viewer themselves."""
    if items.outlines([uuid]) or bin.held([uuid]) or uuid in site.tree.nodes:
        raise invalid("uuid", _("%(name)s is already in use.", name=uuid))
    items.insert(uuid, take_handle(site, handle, uuid), record, signature)
    queue_derivatives(uuid, record.files)


def save_item(
    viewer: Viewer,
    uuid: str,
    revision: int,
    record: Record,
    *,
    reveal: bool = False,
    note: str = "",
    batch: str | None = None,
) -> bool:
    """Replaces what the viewer can see of the item. False if that changes nothing."""
    with writing():
        site = current_site()
        stored = load_for_editing(viewer, uuid)
        if stored.revision != revision:
            raise Conflict(_("Someone else has changed this item since you opened it."))
        before = stored.record
        sight = Sight(viewer, site, uuid, before)
        if not (allowed := allowed_change(viewer, site, sight, stored, record, reveal=reveal)):
            return False
        record = allowed
        items.update(stored, record, Signature(viewer.name, "imported" if batch else note, batch))
        queue_derivatives(uuid, [file for file in record.files if file not in before.files])
        if not batch:  # an import has one entry for all that it does
            _audit_save(viewer, uuid, before, record)
    return True


def allowed_change(
    viewer: Viewer, site: Site, sight: Sight, stored: StoredItem, record: Record, *, reveal: bool
) -> Record | None:
    """The record as it would be stored, or None if it is the same. Raises unless it is allowed."""
    before = stored.record
    record = keep_unseen(sight, before, record)
    record = _tidied(replace(record, submitter=before.submitter), stored.last_file)
    if record == before:
        return None
    _authorise(viewer, site, stored, record, reveal)
    _validate(site, record, before)
    return record


def set_withdrawn(viewer: Viewer, uuid: str, withdrawn: bool) -> None:
    with writing():
        stored = load_for_editing(viewer, uuid)
        require(viewer, WITHDRAW, stored)
        save_item(viewer, uuid, stored.revision, replace(stored.record, withdrawn=withdrawn))


def restore_item(
    viewer: Viewer, uuid: str, wanted: int, seen: int, *, reveal: bool = False
) -> bool:
    """Brings back the metadata and files of a revision, as a new one. `seen` is the latest."""
    with writing():
        stored = load_for_editing(viewer, uuid)
        gate = Gate(viewer)
        versions = gate.versions(gate.item(uuid), wanted, wanted)
        if not versions:
            raise NotFound(_("There is no such revision."))
        past = versions[0].item
        known, now = last_known(stored, wanted), stored.record.metadata
        files = tuple(_as_restricted(file, known, stored.record) for file in past.files)
        # Who owns it and what is restricted are decided by the present.
        metadata = {
            f: keep_levels(known.metadata.get(f, ()), values) for f, values in past.metadata.items()
        }
        metadata |= {f: now.get(f, ()) for f in (OWNER_FIELD, *past.withheld)}
        record = stored.record
        record = replace(record, metadata=metadata) if may(viewer, EDIT, stored) else record
        record = replace(record, files=files) if may(viewer, MANAGE_FILES, stored) else record
        return save_item(viewer, uuid, seen, record, reveal=reveal, note=f"restored {wanted}")


def _as_restricted(past: File, known: Record, present: Record) -> File:
    """A removed file comes back as it last was, since its bundle and details can restrict it."""
    last = next(file for file in known.files if file.number == past.number)
    if last not in present.files:
        return last
    metadata = {**past.metadata, HIDE_FIELD: last.metadata.get(HIDE_FIELD, ())}
    kept = {field: values for field, values in metadata.items() if values}
    return replace(last, name=past.name, bundle=past.bundle, metadata=kept)


def load_for_editing(viewer: Viewer, uuid: str) -> StoredItem:
    """For someone who may change anything about it. `save_item` checks what they do change."""
    if not (stored := items.load(uuid)):
        raise NotFound(_("There is no such item."))
    editable(viewer, current_site(), stored)
    return stored


def editable(viewer: Viewer, site: Site, stored: StoredItem) -> Sight:
    sight = Sight(viewer, site, stored.uuid, stored.record)
    if not sight.reads:
        raise NotFound(_("There is no such item."))
    if sight.tombstone or sight.functions.isdisjoint(function.name for function in _PARTS):
        raise Forbidden
    return sight


def take_handle(site: Site, wanted: str, uuid: str) -> str:
    if not wanted:
        return identifiers.mint_handle(site.setting("handle.prefix"), uuid)
    check_handle(wanted)
    return identifiers.assign(wanted, uuid)


def check_handle(wanted: str) -> None:
    if not is_handle(wanted):
        raise invalid("handle", _("“%(text)s” is not a handle like 123456789/7.", text=wanted))
    if identifiers.resolve(wanted):
        raise invalid("handle", _("%(name)s is already in use.", name=wanted))


def _tidied(record: Record, last_file: int) -> Record:
    """Without empty fields or needless mappings, and with a number for each new file."""
    numbers = iter(range(max([last_file, *(f.number for f in record.files)]) + 1, 2**31))
    return replace(
        record,
        metadata={field: tuple(values) for field, values in record.metadata.items() if values},
        mapped=tuple(uuid for uuid in dict.fromkeys(record.mapped) if uuid != record.collection),
        files=tuple(f if f.number else replace(f, number=next(numbers)) for f in record.files),
    )


def _validate(site: Site, record: Record, before: Record | None) -> None:
    if faults := list(record_faults(site, record, before)):
        raise Invalid(*faults)


def _require_entry(viewer: Viewer, site: Site, node: Node) -> None:
    require(viewer, CREATE, node)
    if needs_review(viewer, node.uuid, site):
        message = _(
            "What enters %(name)s is reviewed first. Make a deposit there instead.", name=node.name
        )
        raise invalid("collection", message)


def _authorise_new(viewer: Viewer, site: Site, uuid: str, record: Record) -> None:
    for collection in (record.collection, *record.mapped):
        _require_entry(viewer, site, site.tree.nodes[collection])
    if faults := ownership_faults(viewer, site, uuid, record):
        raise Invalid(*faults)


def ownership_faults(viewer: Viewer, site: Site, uuid: str, record: Record) -> list[Fault]:
    """What a new item's policies rest on is its depositor's to give, but not its ownership."""
    if viewer.admin:
        return []
    # As if it were an edit of an empty item in that collection.
    empty = Record(
        {ENTITY_FIELD: (Value(record.entity),)},
        record.collection,
        visibility=record.visibility,
        readers=record.readers,
    )
    owners = {OWNER_FIELD: record.metadata.get(OWNER_FIELD, ())}
    owned = replace(empty, metadata={**empty.metadata, **owners})
    return widening_faults(viewer, site, StoredItem(0, uuid, "", 0, 0, 0, "", "", "", empty), owned)


def _authorise(viewer: Viewer, site: Site, stored: StoredItem, after: Record, reveal: bool) -> None:
    before = stored.record
    for function, part in _PARTS.items():
        if part(before) != part(after):
            require(viewer, function, stored)
    for collection in {after.collection, *after.mapped} - {before.collection, *before.mapped} | {
        after.collection
    } - {before.collection}:
        if node := site.tree.nodes.get(collection):
            _require_entry(viewer, site, node)
    if faults := widening_faults(viewer, site, stored, after):
        raise Invalid(*faults)
    if not reveal and (revealed := revealed_by(site, before, after)):
        raise WouldReveal(revealed)


def _audit_save(viewer: Viewer, uuid: str, before: Record, after: Record) -> None:
    fields = sorted(
        f
        for f in {*before.metadata, *after.metadata}
        if before.metadata.get(f) != after.metadata.get(f)
    )
    policies = [
        {(f.number, f.policies, f.listed) for f in one.files if f.policies}
        for one in (before, after)
    ]
    for area, action, detail, changed in (
        (CONTENT, N_("Edited metadata"), ", ".join(fields), fields),
        (CONTENT, N_("Changed files"), "", before.files != after.files),
        (CONTENT, N_("Moved or mapped an item"), "", _PARTS[MOVE](before) != _PARTS[MOVE](after)),
        (
            CONTENT,
            N_("Withdrew an item") if after.withdrawn else N_("Reinstated an item"),
            "",
            before.withdrawn != after.withdrawn,
        ),
        (
            RIGHTS,
            N_("Changed who reads an item"),
            " ".join((after.visibility, *after.readers)),
            _PARTS[MANAGE_ACCESS](before) != _PARTS[MANAGE_ACCESS](after),
        ),
        (RIGHTS, N_("Changed who reads a file"), "", policies[0] != policies[1]),
        (RIGHTS, N_("Changed an item's owner"), "", OWNER_FIELD in fields),
    ):
        if changed:
            audit(viewer, area, action, uuid, detail)
