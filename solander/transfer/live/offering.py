"""Offers a batch what the source has changed since the last import that is still in force."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from solander.access import Gate, Viewer, VisibleItem
from solander.errors import Conflict, NotFound
from solander.formats.incoming import CollectionName, Incoming, IncomingFile, IncomingPlace
from solander.messages import _
from solander.site import current_site
from solander.store.identifiers import resolve
from solander.store.records import as_uuid

from ..batches import discard_batch, summary_of
from .copies import CopiedFile, Copy, Fetched, encoded, read_copy, read_fetched
from .fetching import Fetcher
from .merging import Merger, as_copy

_PLACES = "places"  # among the names of items: which places the source had


class Offer:
    def __init__(self, viewer: Viewer, fetcher: Fetcher) -> None:
        self._viewer, self._fetcher = viewer, fetcher
        self._shelf, self._report = fetcher.shelf, fetcher.report
        self._in_force = {
            run for run, batch in self._shelf.runs().items() if self._holds(run, batch)
        }
        self.run = self._shelf.begin_run()
        self.counts: Counter[str] = Counter()
        self._offered: dict[str, str] = {}

    def _holds(self, run: int, batch: str) -> bool:
        """A run whose batch was never applied is cleared away."""
        with suppress(NotFound):
            summary, holds = summary_of(self._viewer, batch), True
            if summary.state == "applied":
                while summary.undone_by:  # an undo can be undone
                    summary, holds = summary_of(self._viewer, summary.undone_by), not holds
                return holds
            with suppress(Conflict):
                discard_batch(self._viewer, batch)
        self._shelf.forget_run(run)
        return False

    def places(self, places: list[Copy]) -> list[IncomingPlace]:
        nodes, offered = current_site().tree.nodes, {}
        for theirs in places:
            base, node, copy = self._base(theirs.uuid), nodes.get(theirs.uuid), theirs
            if node:
                parents = (node.parent,) if node.parent else ()
                ours = Copy(
                    node.uuid, node.handle, metadata=dict(node.metadata), collections=parents
                )
                copy = self._merged(base, ours, theirs)
            parent = next(iter(copy.collections), "")
            if theirs != base:
                self._note(theirs.uuid, theirs)
            # One that was deleted here stays deleted, and so does what the source puts into it.
            if (node or not base) and (not parent or parent in nodes or parent in offered):
                metadata = {
                    f: list(copy.metadata.get(f, ()))
                    for f in {**(node.metadata if node else {}), **copy.metadata}
                }
                offered[copy.uuid] = IncomingPlace(
                    theirs.where, theirs.kind, metadata, copy.uuid, copy.handle, parent
                )
        self._tell_of_gone(places)
        self._flush()
        return list(offered.values())

    def _tell_of_gone(self, places: list[Copy]) -> None:
        present = Copy(collections=tuple(place.uuid for place in places))
        former, nodes = self._base(_PLACES) or Copy(), current_site().tree.nodes
        for uuid in {*former.collections} - {*present.collections} & nodes.keys():
            message = _(
                "The source no longer shows “%(name)s”. It stays here.", name=nodes[uuid].name
            )
            self._report.warn(nodes[uuid].handle, message)
        if present != former:
            self._note(_PLACES, present)

    def records(self) -> Iterator[Incoming]:
        for entry in self._shelf.entries():
            if fetched := read_fetched(entry.copy):
                for fault in fetched.missing:
                    self._fetcher.miss(fault)
                if record := self._record(entry.name, fetched):
                    yield record
        self._flush()

    def _record(self, name: str, fetched: Fetched) -> Incoming | None:
        base, theirs = self._base(name), self._fetcher.wanted(fetched)
        if theirs == base:
            self.counts["unchanged"] += 1
            return None
        item = self._item(theirs)
        if fetched.gone and not item:
            return None
        self._note(name, theirs)
        if base and not item:
            self.counts["conflicts"] += 1
            message = _("This was deleted here, and has changed at the source. It stays deleted.")
            self._report.warn(theirs.where, message)
            return None
        self._report.warnings += fetched.notes
        self.counts["gone"] += fetched.gone
        if item is None:
            return _incoming(theirs, theirs, None)
        ours = as_copy(item, (*(base.files if base else ()), *theirs.files))
        return _incoming(self._merged(base, ours, theirs), theirs, item)

    def _item(self, copy: Copy) -> VisibleItem | None:
        with suppress(NotFound):
            return Gate(self._viewer).item(copy.uuid or resolve(f"from {copy.origin}") or "")
        return None

    def _merged(self, base: Copy | None, ours: Copy, theirs: Copy) -> Copy:
        merger = Merger(theirs.where, self._report, current_site().today)
        merged = merger.merge(base, ours, theirs)
        self.counts["conflicts"] += merger.conflicts
        return merged

    def _base(self, name: str) -> Copy | None:
        return read_copy(self._shelf.imported(name, self._in_force))

    def _note(self, name: str, copy: Copy) -> None:
        self._offered[name] = encoded(copy)
        if len(self._offered) >= 200:
            self._flush()

    def _flush(self) -> None:
        self._shelf.note_imported(self.run, self._offered)
        self._offered.clear()


def _incoming(copy: Copy, source: Copy, item: VisibleItem | None) -> Incoming:
    fields = {**(item.metadata if item else {}), **copy.metadata}
    return Incoming(
        source.where,
        {field: list(copy.metadata.get(field, ())) for field in fields},
        levelled=set(fields),
        uuid=copy.uuid,
        handle="" if item or source.origin else copy.handle,
        former_handle=source.handle if source.origin else "",
        collections=[CollectionName(uuid) for uuid in copy.collections],
        withdrawn=copy.withdrawn,
        visibility=copy.visibility,
        readers=copy.readers,
        files=[_incoming_file(file) for file in copy.files],
        revision=item.revision if item else None,
        origin=source.origin,
    )


def _incoming_file(file: CopiedFile) -> IncomingFile:
    return IncomingFile(
        file.name,
        sha256=file.sha256,
        bundle=file.bundle,
        metadata={field: list(values) for field, values in file.metadata.items()},
        policies=file.access.policies,
        reason=file.access.reason,
        listed=file.access.listed,
        uuid=as_uuid(file.uuid) or "",
        sequence=file.sequence,
    )
