"""Creating and saving items. Every change to an item ends up in one of the first two functions."""

from uuid import uuid4

from msgspec.structs import replace

from solander.access import Gate, Viewer, require
from solander.access.functions import CREATE, EDIT, MANAGE_ACCESS, MOVE, WITHDRAW, may
from solander.access.sight import Sight
from solander.errors import Conflict, Fault, Invalid, NotFound, SolanderError, invalid
from solander.messages import _
from solander.site import Site, current_site
from solander.site.exposure import Exposure, exposed_between
from solander.site.layout.types import FileFilter
from solander.store import identifiers, items
from solander.store.database import writing
from solander.store.items import Signature, StoredItem
from solander.store.records import ENTITY_FIELD, OWNER_FIELD, Record, authorities

from .derivatives import queue_derivatives
from .keeping import keep_levels, keep_unseen
from .validation import is_handle, record_faults


class WouldReveal(SolanderError):
    """The item would move to a layout that shows more. Save again with `reveal` to go on."""

    def __init__(self, exposures: list[Exposure]) -> None:
        super().__init__("\n".join(map(str, exposures)))
        self.exposures = exposures


def create_item(
    viewer: Viewer, record: Record, *, uuid: str = "", handle: str = "", batch: str | None = None
) -> str:
    require(viewer, CREATE)
    uuid = uuid or str(uuid4())
    with writing():
        site = current_site()
        record = _tidied(record, 0)
        _validate(site, record, None)
        if items.outlines([uuid]) or uuid in site.tree.nodes:
            raise invalid("uuid", _("%(name)s is already in use.", name=uuid))
        signature = Signature(viewer.name, "imported" if batch else "", batch)
        items.insert(uuid, take_handle(site, handle, uuid), record, signature)
        queue_derivatives(uuid, record.files)
    return uuid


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
        record = keep_unseen(Sight(viewer, site, uuid, before), before, record)
        record = _tidied(record, stored.last_file)
        if record == before:
            return False
        _authorise(viewer, site, stored, record, reveal)
        _validate(site, record, before)
        items.update(stored, record, Signature(viewer.name, "imported" if batch else note, batch))
        queue_derivatives(uuid, [file for file in record.files if file not in before.files])
    return True


def set_withdrawn(viewer: Viewer, uuid: str, withdrawn: bool) -> None:
    require(viewer, WITHDRAW)
    with writing():
        stored = load_for_editing(viewer, uuid)
        save_item(viewer, uuid, stored.revision, replace(stored.record, withdrawn=withdrawn))


def restore_item(
    viewer: Viewer, uuid: str, wanted: int, seen: int, *, reveal: bool = False
) -> bool:
    """Brings back the metadata and files of a revision, as a new one. `seen` is the latest."""
    with writing():
        stored = load_for_editing(viewer, uuid)
        gate = Gate(viewer)
        versions = gate.versions(gate.admit(stored), wanted, wanted)
        if not versions:
            raise NotFound(_("There is no such revision."))
        past = versions[0].item
        files = tuple(replace(file, metadata=dict(file.metadata)) for file in past.files)
        now = stored.record.metadata
        # Who owns it and what is restricted are decided by the present.
        metadata = {f: keep_levels(now.get(f, ()), values) for f, values in past.metadata.items()}
        metadata |= {f: now.get(f, ()) for f in (OWNER_FIELD, *past.withheld)}
        record = replace(stored.record, metadata=metadata, files=files)
        return save_item(viewer, uuid, seen, record, reveal=reveal, note=f"restored {wanted}")


def load_for_editing(viewer: Viewer, uuid: str) -> StoredItem:
    stored = items.load(uuid)
    if stored is None:
        raise NotFound(_("There is no such item."))
    require(viewer, WITHDRAW if stored.record.withdrawn else EDIT, stored)
    return stored


def take_handle(site: Site, wanted: str, uuid: str) -> str:
    if not wanted:
        return identifiers.mint_handle(site.setting("handle.prefix"), uuid)
    if not is_handle(wanted):
        raise invalid("handle", _("“%(text)s” is not a handle like 123456789/7.", text=wanted))
    if identifiers.resolve(wanted):
        raise invalid("handle", _("%(name)s is already in use.", name=wanted))
    return identifiers.assign(wanted, uuid)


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


def _authorise(viewer: Viewer, site: Site, stored: StoredItem, after: Record, reveal: bool) -> None:
    before = stored.record
    if (before.collection, before.mapped) != (after.collection, after.mapped):
        require(viewer, MOVE, stored)
    if before.withdrawn != after.withdrawn:
        require(viewer, WITHDRAW, stored)
    revealed = revealed_by(site, before, after)
    if not may(viewer, MANAGE_ACCESS, stored) and (faults := _access_faults(site, before, after)):
        raise Invalid(*faults)
    if revealed and not reveal:
        raise WouldReveal(revealed)


def revealed_by(site: Site, before: Record, after: Record) -> list[Exposure]:
    """What the item holds that its new type, subtype or collection would show to more people."""
    old, new = (site.page_of(r.metadata, r.collection) for r in (before, after))
    return [
        exposure
        for exposure in (exposed_between(old, new) if old is not new else ())
        if (
            any(map(exposure.subject.matches, after.files))
            if isinstance(exposure.subject, FileFilter)
            else exposure.subject in after.metadata
        )
    ]


def _access_faults(site: Site, before: Record, after: Record) -> list[Fault]:
    """An editor may not, by editing metadata, let more people in, least of all themselves."""
    message = _(
        "This decides who may see the item's details, so only an administrator can change it."
    )
    fields = [
        field
        for field in (
            OWNER_FIELD,
            *sorted(site.page_of(after.metadata, after.collection).policy_fields),
        )
        if authorities(after.metadata, field) - authorities(before.metadata, field)
    ]
    if revealed_by(site, before, after):
        changed_type = before.entity != after.entity
        fields.append(ENTITY_FIELD if changed_type else site.setting("layout.subtype_field"))
    return [Fault(field, message) for field in fields]
