"""Short ways to prepare batches, and to compare all that they may touch."""

from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content.items import save_item
from solander.sample.parts import metadata
from solander.store import items
from solander.store.database import run
from solander.transfer.batches import prepare_import
from solander.transfer.sources import Choices, Source

SEEN_BY_OTHERS = (
    *("item", "revision", "pointer", "identifier", "container", "user_group", "site_version"),
    *("harvest_entry", "harvest_tie", "job", "counter", "binned_item", "batch", "audit_entry"),
)


def prepared(text, viewer=SYSTEM, **choices):
    return prepare_import(viewer, [Source("in", text.encode())], Choices(**choices))


def everything():
    return {table: sorted(run(f"SELECT * FROM {table}"), key=str) for table in SEEN_BY_OTHERS}


def staged():
    return sum(run(f"SELECT COUNT(*) FROM {table}")[0][0] for table in ("batch_row", "batch_tie"))


def edit(uuid, fields=None, **parts):
    stored = items.load(uuid)
    changed = {**stored.record.metadata, **metadata(fields or {})}
    save_item(SYSTEM, uuid, stored.revision, replace(stored.record, metadata=changed, **parts))


def told(faults):
    return [str(fault) for fault in faults]
