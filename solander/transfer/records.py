"""Matches incoming records with items, and creates or updates each."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from uuid import uuid4

from msgspec.structs import replace

from solander.access import Gate, Viewer, VisibleItem
from solander.access.levels import keep_levels
from solander.content.items import WouldReveal, create_item, save_item
from solander.errors import Fault, Invalid, NotFound, Report, invalid
from solander.formats.incoming import Incoming
from solander.messages import _
from solander.site import current_site
from solander.store import identifiers
from solander.store.records import PUBLIC, TITLE_FIELD, Record, Values

from .places import Places
from .rows import metadata_after_row, out_of_step


class RecordImporter:
    def __init__(self, viewer: Viewer, batch: str, collection: str, report: Report) -> None:
        self.viewer, self.batch, self.report = viewer, batch, report
        self.places = Places(viewer, collection, report)
        self._seen: dict[str, str] = {}

    def run(
        self, records: Sequence[Incoming], track: Callable[[Sequence[Incoming]], Iterable[Incoming]]
    ) -> dict[str, int]:
        counts = {"created": 0, "updated": 0, "unchanged": 0}
        prefix = current_site().setting("handle.prefix")
        for record in records:
            for handle in (
                record.handle,
                record.former_handle,
                *(c.handle for c in record.collections),
            ):
                identifiers.reserve_handle(prefix, handle)
        for record in track(records):
            try:
                counts[self._import(record)] += 1
            except Invalid as error:
                self.report.errors += [_placed(fault, record) for fault in error.faults]
        return counts

    def _import(self, incoming: Incoming) -> str:
        item = self._existing(incoming)
        uuid = item.uuid if item else incoming.uuid or str(uuid4())
        if (earlier := self._seen.setdefault(uuid, incoming.where)) != incoming.where:
            raise invalid("id", _("This is the same item as %(place)s.", place=earlier))
        if item is None:
            self._create(incoming, uuid)
            return "created"
        return "updated" if self._update(incoming, item) else "unchanged"

    def _existing(self, incoming: Incoming) -> VisibleItem | None:
        names = filter(None, (incoming.handle, _old_name(incoming)))
        uuid = incoming.uuid or next(filter(None, map(identifiers.resolve, names)), None)
        if not uuid and _old_name(incoming).endswith(" at "):
            uuid = _only_item_numbered(incoming.old_id)
        with suppress(NotFound):
            return Gate(self.viewer).item(uuid) if uuid else None
        return None

    def _create(self, incoming: Incoming, uuid: str) -> None:
        metadata = {field: tuple(values) for field, values in incoming.metadata.items() if values}
        if incoming.cells is not None and TITLE_FIELD not in metadata:
            if incoming.uuid or incoming.old_id:
                raise invalid("id", _("No item has this id, and a new one needs a title."))
            self.report.tolerate(
                f"{incoming.where}, {TITLE_FIELD}", _("This item has no title."), _("It is added.")
            )
        owner, *mapped = self._collections(incoming) or [self.places.default()]
        record = Record(metadata, owner, tuple(mapped), withdrawn=bool(incoming.withdrawn))
        record = replace(record, visibility=incoming.visibility or PUBLIC, readers=incoming.readers)
        former = "" if identifiers.resolve(incoming.former_handle) else incoming.former_handle
        create_item(
            self.viewer, record, uuid=uuid, handle=incoming.handle or former, batch=self.batch
        )
        if name := _old_name(incoming):
            identifiers.assign(name, uuid)

    def _update(self, incoming: Incoming, item: VisibleItem) -> bool:
        if incoming.cells is None:
            metadata = self._whole(incoming, item)
            if gone := sorted(item.metadata.keys() - metadata.keys()):
                message = _(
                    "The item loses the fields that this line lacks: %(fields)s.",
                    fields=", ".join(gone),
                )
                self.report.warn(incoming.where, message)
        else:
            metadata = metadata_after_row(item.metadata, incoming.metadata, incoming.cells)
        for field in out_of_step(item.metadata, metadata, item.layout.groups):
            message = _(
                "Its group's other values moved and these did not. Check that they still"
                " belong together."
            )
            self.report.warn(f"{incoming.where}, {field}", message)
        owner, *mapped = self._collections(incoming) or [item.collection, *item.mapped]
        files = tuple(replace(file, metadata=dict(file.metadata)) for file in item.files)
        withdrawn = item.withdrawn if incoming.withdrawn is None else incoming.withdrawn
        seen_by = (
            (incoming.visibility, incoming.readers)
            if incoming.visibility
            else (item.visibility, item.readers)
        )
        if item.visibility != PUBLIC and seen_by != (item.visibility, item.readers):
            self.report.warn(
                f"{incoming.where}, visibility", _("This changes who can read the item.")
            )
        record = Record(metadata, owner, tuple(mapped), files, withdrawn, *seen_by)
        try:
            return save_item(self.viewer, item.uuid, item.revision, record, batch=self.batch)
        except WouldReveal as warning:
            self.report.warnings += [Fault(incoming.where, str(one)) for one in warning.exposures]
            return save_item(
                self.viewer, item.uuid, item.revision, record, batch=self.batch, reveal=True
            )

    def _whole(self, incoming: Incoming, item: VisibleItem) -> dict[str, Values]:
        """A field keeps its levels unless the line gives each of its values one."""
        metadata = {}
        for field, values in incoming.metadata.items():
            kept = keep_levels(item.metadata.get(field, ()), values)
            metadata[field] = tuple(values) if field in incoming.levelled else kept
            if metadata[field] != kept:
                self.report.warn(
                    f"{incoming.where}, {field}",
                    _("A restricted value becomes visible to more people."),
                )
        return metadata

    def _collections(self, incoming: Incoming) -> list[str]:
        return [self.places.named(name, incoming.where) for name in incoming.collections]


def _old_name(incoming: Incoming) -> str:
    """The same number at two sites is two items, so the prefix of its handles goes with it."""
    handles = (incoming.handle, incoming.former_handle, *(c.handle for c in incoming.collections))
    prefix = next((handle.partition("/")[0] for handle in handles if handle), "")
    return f"id {incoming.old_id} at {prefix}" if incoming.old_id else ""


def _only_item_numbered(number: str) -> str | None:
    """For a row that gives a number and nothing that tells from which site."""
    found = identifiers.beginning_with(f"id {number} at ")
    if len(found) > 1:
        raise invalid("id", _("Items from several sites had this id. Add a handle column."))
    return found[0] if found else None


def _placed(fault: Fault, record: Incoming) -> Fault:
    """A fault of an option is the same for every record, and is told once."""
    return (
        fault
        if fault.where.startswith("--")
        else Fault(f"{record.where}, {fault.where}", fault.message)
    )
