"""Beginning a deposit, and saving the work on it."""

from collections.abc import Mapping
from typing import TypeVar
from uuid import uuid4

from msgspec.structs import replace

from solander.access import Viewer, require
from solander.access.deposits import may_change, open_deposit
from solander.access.functions import CREATE, may
from solander.errors import Conflict, invalid
from solander.messages import _
from solander.site import current_site
from solander.site.deposit.shelf import Shelf
from solander.store import deposits
from solander.store.database import writing
from solander.store.deposits import Deposit, Work
from solander.store.records import ENTITY_FIELD, TITLE_FIELD, File, Metadata, Record, Value
from solander.store.tree import Node

BLANK = "wizard-blank"  # a note, until the first page is sent

K = TypeVar("K")
V = TypeVar("V")


def begin_deposit(viewer: Viewer, collection: str, metadata: Metadata | None = None) -> str:
    with writing():
        require_collection(viewer, collection)
        entity = (Value(Shelf(current_site(), collection).entity),)
        record = Record({**(metadata or {}), ENTITY_FIELD: entity}, collection)
        return deposits.store(Deposit(str(uuid4()), viewer.uuid, "draft", Work(record))).uuid


def open_blank(viewer: Viewer, collection: str) -> str:
    """The viewer's untouched draft there, or a new one: a link followed twice makes only one."""
    with writing():
        require_collection(viewer, collection)
        for deposit in deposits.submitted_by(viewer.uuid):
            if deposit.work.record.collection == collection and _is_blank(deposit):
                return deposit.uuid
        new = open_deposit(viewer, begin_deposit(viewer, collection))
        return save_work(viewer, new.uuid, new.work, replace(new.work, notes={BLANK: "yes"})).uuid


def _is_blank(deposit: Deposit) -> bool:
    record = deposit.work.record
    filled = record.files or TITLE_FIELD in record.metadata
    return deposit.state == "draft" and BLANK in deposit.work.notes and not filled


def collections_for(viewer: Viewer) -> list[Node]:
    return [node for node in current_site().tree.collections() if may(viewer, CREATE, node)]


def require_collection(viewer: Viewer, collection: str) -> None:
    node = current_site().tree.nodes.get(collection)
    if node is None or not node.is_collection:
        raise invalid("collection", _("Choose a collection."))
    require(viewer, CREATE, node)


def save_work(viewer: Viewer, uuid: str, before: Work, after: Work) -> Deposit:
    """Writes only what differs from `before`: an upload and a page never undo each other."""
    with writing():
        deposit = open_deposit(viewer, uuid)
        if not may_change(viewer, deposit):
            raise Conflict(_("This deposit can no longer be changed here."))
        if after.record.collection != before.record.collection:
            require_collection(viewer, after.record.collection)
        work = _merged(deposit.work, before, after)
        return deposit if work == deposit.work else deposits.store(replace(deposit, work=work))


def _merged(latest: Work, before: Work, after: Work) -> Work:
    old, new = before.record, after.record
    whole = ("collection", "visibility", "readers")
    record = replace(
        latest.record,
        metadata=_changed(latest.record.metadata, old.metadata, new.metadata),
        files=_files(latest.record.files, old.files, new.files),
        **{name: getattr(new, name) for name in whole if getattr(new, name) != getattr(old, name)},
    )
    return Work(
        record,
        _changed(latest.notes, before.notes, after.notes),
        _changed(latest.written, before.written, after.written),
        tuple(dict.fromkeys((*latest.reached, *after.reached))),
        latest.at if after.at == before.at else after.at,
    )


def _changed(latest: Mapping[K, V], before: Mapping[K, V], after: Mapping[K, V]) -> dict[K, V]:
    differing = [key for key in {**before, **after} if before.get(key) != after.get(key)]
    merged = {**latest, **{key: after.get(key) for key in differing}}
    return {key: value for key, value in merged.items() if value}


def _files(
    latest: tuple[File, ...], before: tuple[File, ...], after: tuple[File, ...]
) -> tuple[File, ...]:
    """A file without a number is new, and is given one."""
    now, old, new = ({f.number: f for f in files if f.number} for files in (latest, before, after))
    merged = _changed(now, old, new)
    order = dict.fromkeys((*(new if list(new) != list(old) else ()), *merged))
    first = max((*now, *old), default=0) + 1
    added = (replace(f, number=n) for n, f in enumerate((f for f in after if not f.number), first))
    return (*(merged[number] for number in order if number in merged), *added)
