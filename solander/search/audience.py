"""Who finds an item that not everyone may. Items and viewers get keys, and must share one."""

from collections.abc import Callable

from msgspec.structs import replace

from solander.access import Gate, Viewer
from solander.access.contexts import OWNED, keys_of_item
from solander.access.functions import MANAGE_FILES, READ_CLOSED, WITHDRAW, reading
from solander.access.policies import admits, opening_day
from solander.messages import N_
from solander.store.items import StoredItem
from solander.store.records import RESTRICTED, UNLISTED

CLOSED = "closed"
ASIDE = "aside"  # in no list unless its status is asked for
READER = "reader:"

WITHDRAWN, EMBARGOED = "withdrawn", "embargoed"
STATUSES = {
    RESTRICTED: N_("Restricted"),
    EMBARGOED: N_("Under embargo"),
    UNLISTED: N_("Unlisted"),
    WITHDRAWN: N_("Withdrawn"),
}


def status_key(status: str) -> str:
    return f"status:{status}"


def audience_keys(gate: Gate, stored: StoredItem) -> list[str]:
    """None for an item that is open to all."""
    record = stored.record
    if record.withdrawn:
        keys = [ASIDE, status_key(WITHDRAWN)]
    elif record.visibility == UNLISTED:
        keys = [ASIDE, status_key(UNLISTED)]
    else:
        keys = [status_key(EMBARGOED)] if _has_embargo(gate, stored) else []
        if record.visibility == RESTRICTED:
            keys += [CLOSED, status_key(RESTRICTED)]
            keys += [f"{READER}group:{name}" for name in record.readers]
    return [*keys, *(READER + key for key in keys_of_item(stored.uuid, record))] if keys else []


def _has_embargo(gate: Gate, stored: StoredItem) -> bool:
    """On an original that every reader would be offered, were it not for its policies."""
    record = stored.record
    if not any(file.policies for file in record.files):
        return False
    today = gate.site.today
    waiting = {
        file.number
        for file in record.files
        if opening_day(file, today) and not admits(file.policies, today, signed_in=False, groups=())
    }
    files = tuple(replace(f, policies=()) if f.number in waiting else f for f in record.files)
    opened = gate.admit(replace(stored, record=replace(record, files=files))) if waiting else None
    return opened is not None and any(file.number in waiting for file in opened.originals)


def keys_of_reader(viewer: Viewer) -> list[str]:
    """One of these is on each restricted item that the gate lets the viewer read."""
    groups = [f"{READER}group:{name}" for name in viewer.groups]
    return [_owner(viewer), *groups, *_granted(viewer, reading)] if viewer.signed_in else []


def keys_for_status(viewer: Viewer, status: str) -> list[str]:
    """One of these is on each item in this status of which the gate lets the viewer know."""
    if not viewer.signed_in:
        return []
    if status == WITHDRAWN:
        return _granted(viewer, lambda held: WITHDRAW.name in held)
    if status == UNLISTED:
        return _granted(viewer, reading)
    if status == EMBARGOED:
        opening = {READ_CLOSED.name, MANAGE_FILES.name}
        return [_owner(viewer), *_granted(viewer, lambda held: not opening.isdisjoint(held))]
    return keys_of_reader(viewer)


def _owner(viewer: Viewer) -> str:
    return f"{READER}{OWNED.name}:{viewer.uuid}"


def _granted(viewer: Viewer, suffice: Callable[[frozenset[str]], bool]) -> list[str]:
    return [READER + key for held in viewer.acting if suffice(held.functions) for key in held.keys]
