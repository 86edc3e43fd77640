"""Compares the index with the records. Being behind them is no fault."""

import json
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from tantivy import Occur, Query

from solander.access import Gate
from solander.access.viewer import INDEXER
from solander.messages import _
from solander.store import bin, items
from solander.store.database import counter, reading
from solander.store.items import StoredItem

from .documents import KIND, document
from .index import MARKER, Snapshot, any_key, search_index
from .schema import SCHEMA

# The keys that follow from the record and its layout alone.
_COMPARED = ("handle:", "in:", "title:")
_CHUNK = 1 << 20


def index_faults() -> Iterator[tuple[str, str]]:
    """The item, if a fault is about one, and the message."""
    index = search_index()
    if not index.current_name():
        return
    try:
        with index.lock:
            _verify_segments(index.root / index.current_name())
            snapshot = index.refresh()
    except (ValueError, OSError, LookupError, TypeError) as error:
        yield "", _("The index is damaged: %(cause)s. Run “solander reindex”.", cause=error)
        return
    with reading():  # begun after the snapshot, so never behind it
        if snapshot.position > counter("change"):
            yield "", _("The index belongs to another database. Run “solander reindex”.")
            return
        message = _("The index does not agree with the record. Run “solander reindex”.")
        yield from ((uuid, message) for uuid in _differing(snapshot))


def _differing(snapshot: Snapshot) -> Iterator[str]:
    searcher, gate = snapshot.searcher, Gate(INDEXER)
    hits = searcher.search(Query.all_query(), searcher.num_docs + 1).hits
    indexed = Counter(snapshot.uuids(hits))
    for stored in items.load_all():
        times = indexed.pop(stored.uuid, 0)
        if stored.change <= snapshot.position and not _agrees(snapshot, gate, stored, times):
            yield stored.uuid
    yield from sorted(indexed.keys() - {MARKER, *bin.removed_between(snapshot.position)})


def _agrees(snapshot: Snapshot, gate: Gate, stored: StoredItem, times: int) -> bool:
    fields = document(gate, stored)
    if times != 1 or fields is None:
        return times == bool(fields)
    keys = fields["keys"]
    assert isinstance(keys, list)

    def has(starts: str | tuple[str, ...]) -> bool:
        wanted = [any_key([key]) for key in keys if key.startswith(starts)]
        queries = [Query.term_query(SCHEMA, "uuid", stored.uuid, "basic"), *wanted]
        return bool(snapshot.count(Query.boolean_query([(Occur.Must, one) for one in queries])))

    return has(_COMPARED) or not has(KIND)  # indexed under earlier rules, it is only behind


def _verify_segments(folder: Path) -> None:
    """Tantivy ends each file with a CRC, which it does not check when it reads."""
    for segment in json.loads((folder / "meta.json").read_bytes())["segments"]:
        deletes = segment.get("deletes")
        live = f".{deletes['opstamp']}.del" if deletes else None
        for path in folder.glob(f"{segment['segment_id'].replace('-', '')}.*"):
            if (path.suffix != ".del" or (live and path.name.endswith(live))) and _is_spoilt(path):
                raise ValueError(path.name)


def _is_spoilt(path: Path) -> bool:
    with path.open("rb") as file:
        end = file.seek(-8, 2)
        left = file.seek(end - int.from_bytes(file.read(4), "little"))
        wanted, crc = json.loads(file.read(end - left))["crc"], 0
        file.seek(0)
        while chunk := file.read(min(left, _CHUNK)):
            crc, left = zlib.crc32(chunk, crc), left - len(chunk)
    return bool(crc != wanted)
