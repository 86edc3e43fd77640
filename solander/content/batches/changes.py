"""Each change of a batch as old and new. Both show no more than the item does today."""

from msgspec.structs import replace

from solander.access import Gate, Viewer, VisibleItem
from solander.access.functions import DELETE, functions_on
from solander.access.levels import keep_levels
from solander.access.sight import Sight
from solander.errors import Conflict
from solander.site import current_site
from solander.store import bin, items
from solander.store.batches import history, rows
from solander.store.batches.rows import Staged
from solander.store.batches.tables import BatchPlan
from solander.store.batches.unveiling import UNDELETED
from solander.store.items import StoredItem
from solander.store.records import Record

from .setup import foreseen, read_setup, viewer_in
from .types import EFFECTS, Change, Effect


def changes(viewer: Viewer, plan: BatchPlan, start: int, size: int) -> list[Change]:
    """Without those of items that the viewer can no longer read."""
    start, size = max(start, 0), max(size, 0)
    if plan.state == "applied":
        gate = Gate(viewer)
        found = [_made(gate, *one) for one in history.touched(plan.uuid, start, size)]
    else:
        try:
            site = foreseen(read_setup(plan.setup))
        except Conflict:
            site = current_site()
        gate = Gate(viewer_in(viewer, site), site)
        found = [_staged(gate, row) for row in rows.page(plan.id, start, size)]
    return [change for change in found if change and (change.old or change.new)]


def _unstored(uuid: str, handle: str, record: Record) -> StoredItem:
    return StoredItem(0, uuid, handle, 0, 0, 0, "", "", "", record)


def _staged(gate: Gate, row: Staged) -> Change | None:
    effect = EFFECTS[row.effect]
    if effect in ("created", "restored"):
        return Change(
            row.place, effect, None, gate.admit(_unstored(row.uuid, row.handle, row.record))
        )
    if not (present := items.load(row.uuid)):
        return None
    [old] = items.earlier(present, row.revision, row.revision) or [present]
    new = None if effect == "deleted" else _seen(gate, present, replace(old, record=row.record))
    return Change(row.place, effect, _seen(gate, present, old), new)


def _made(gate: Gate, uuid: str, revision: int) -> Change | None:
    if not revision:
        binned = bin.load(uuid)
        if not (binned and DELETE.name in functions_on(gate.viewer, uuid, binned.record)):
            return None
        return Change(
            "", "deleted", gate.admit(_unstored(uuid, binned.handle, binned.record)), None
        )
    if not (present := items.load(uuid)):
        return None
    new, *earlier = items.earlier(present, revision - 1, revision)
    effect: Effect = "restored" if earlier else "created"
    if not earlier or new.note == UNDELETED:
        return Change("", effect, None, _seen(gate, present, new))
    effect = "updated"
    if earlier[0].record.withdrawn != new.record.withdrawn:
        effect = "withdrawn" if new.record.withdrawn else "reinstated"
    return Change("", effect, _seen(gate, present, earlier[0]), _seen(gate, present, new))


def _seen(gate: Gate, present: StoredItem, other: StoredItem) -> VisibleItem | None:
    """What both today's rules and those of its own state let the viewer see."""
    today = gate.admit(present)
    if today is None or today.tombstone:
        return None
    now, record = present.record, other.record
    sight = Sight(gate.viewer, gate.site, present.uuid, now)
    levelled = {f: keep_levels(now.metadata.get(f, ()), v) for f, v in record.metadata.items()}
    shown = sight.metadata(levelled)
    # Where nothing is held back, the levels are shown as they are, since they may be the change.
    metadata = {f: record.metadata[f] if v == levelled[f] else v for f, v in shown.items()}
    closed = {file.number for file in now.files if not sight.sees_file(file, now.files)}
    files = tuple(file for file in record.files if file.number not in closed)
    # Judged where it is now: whoever moves an item away is still shown the move.
    here = replace(record, metadata=metadata, files=files, collection=now.collection)
    item = gate.admit(replace(other, record=here))
    return item and replace(item, collection=record.collection)
