"""Two records of one person become one. All of it is changes to items, so undo takes it back."""

from collections.abc import Iterator

from msgspec.structs import replace

from solander.access import ANONYMOUS, Gate, Viewer, VisibleItem, require
from solander.access.functions import ADMINISTER
from solander.access.heirs import HEIR_FIELD, PERSON
from solander.access.sight import Sight
from solander.access.widening import revealed_by
from solander.content.batches import plans
from solander.content.batches.cautions import Cautions
from solander.content.batches.setup import Setup
from solander.content.batches.staging import Stager
from solander.content.keeping import Entry, entries_of
from solander.errors import Conflict, NotFound, Report, invalid
from solander.messages import _, ngettext
from solander.store import items
from solander.store.batches.tables import BatchPlan
from solander.store.database import run
from solander.store.items import StoredItem
from solander.store.records import (
    ACCEPTED,
    ENTITY_FIELD,
    GAP,
    OWNER_FIELD,
    PUBLIC,
    TITLE_FIELD,
    Metadata,
    Record,
    Value,
    authorities,
)

from .operations import Merge
from .rewriting import altered, columns, groups_of

ORCID_FIELD = "person.identifier.orcid"
VARIANT_FIELD = "crisrp.name.variant"
# These describe the record, not the person.
_OF_THE_RECORD = (
    *(ENTITY_FIELD, HEIR_FIELD, "dc.identifier.uri", "dc.description.provenance"),
    *("dc.date.accessioned", "dc.date.available"),
)
# A person has one of each.
_SINGLE = (
    *("crisrp.name", "person.givenName", "person.familyName", "person.birthDate"),
    *("oairecerif.person.gender", "dspace.networklab.enabled"),
)


def person(gate: Gate, uuid: str) -> VisibleItem:
    """Links can be anywhere, so only an administrator merges."""
    require(gate.viewer, ADMINISTER)
    item = gate.item(uuid)
    if item.entity != PERSON or item.withdrawn:
        raise NotFound(_("Only people who are not withdrawn can be merged."))
    return item


def count_links(gate: Gate, item: VisibleItem) -> int:
    """How many items link to it, as far as the viewer may see."""
    return sum(1 for _item in _seen_linking(gate, item.uuid))


def _seen_linking(gate: Gate, uuid: str) -> Iterator[VisibleItem]:
    seen = filter(None, map(gate.admit, _linking_to(uuid)))
    return (item for item in seen if _fields_linking(item.metadata, uuid))


def _linking_to(uuid: str) -> Iterator[StoredItem]:
    """From the database: the index knows no restricted value."""
    found = [row[0] for row in run("SELECT uuid FROM item WHERE instr(document, ?)", f'"{uuid}"')]
    for start in range(0, len(found), 500):
        for item in items.load_many(found[start : start + 500]):
            if item.uuid != uuid and _fields_linking(item.record.metadata, uuid):
                yield item


def _fields_linking(metadata: Metadata, uuid: str) -> list[str]:
    return [field for field in metadata if uuid in authorities(metadata, field)]


def check_none_left(order: Merge, viewer: Viewer, _report: Report) -> None:
    """The last step of its commit: an item may have gained a link since the preview."""
    if item := next(_seen_linking(Gate(viewer), order.goes), None):
        raise Conflict(_("“%(name)s” has changed since the preview.", name=item.title))


class _Doubts(Cautions):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []

    def told(self, gate: Gate) -> Iterator[str]:
        yield from self.lines


class Merger:
    def __init__(self, viewer: Viewer, plan: BatchPlan, order: Merge) -> None:
        self.stager = Stager(viewer, plan, Report())
        self.stager.cautions = self.doubts = _Doubts()
        both = [person(self.stager.gate, uuid).uuid for uuid in (order.stays, order.goes)]
        if order.stays == order.goes:
            raise invalid("", _("Choose two different people."))
        self.stays, self.goes = items.load_many(both)

    def stage(self) -> None:
        stager = self.stager
        self._change(self.stays, self._enriched())
        self._change(self.goes, self._retired())
        for item in _linking_to(self.goes.uuid):
            if item.uuid != self.stays.uuid:
                self._change(item, self._relinked(item))
        self._warn_of_deposits()
        stager.finish(
            Setup(note="batch"), replace(plans.summary(stager.plan), counts=stager.counts)
        )

    def _change(self, item: StoredItem, record: Record) -> None:
        with self.stager.row(item.handle):
            self.stager.change(item.handle, item.uuid, item.revision, record)

    def _sight(self, item: StoredItem) -> Sight:
        return Sight(self.stager.viewer, self.stager.site, item.uuid, item.record)

    def _warn(self, item: StoredItem, field: str, message: str) -> None:
        self.stager.report.warn(f"{item.handle}, {field}", message)

    def _relinked(self, item: StoredItem) -> Record:
        """A work keeps the name as it was printed."""
        old, new, metadata = self.goes.uuid, self.stays.uuid, item.record.metadata

        def relink(value: Value) -> Value:
            if value.authority != old:
                return value
            return GAP if item.uuid == new else replace(value, authority=new)

        fields = _fields_linking(metadata, old)
        for field in set(fields) & set(_fields_linking(metadata, new)):
            self._warn(item, field, _("It names both people. Are they really the same?"))
        record = altered(fields, relink, self._sight(item), item.record)
        for field in _fields_linking(record.metadata, old):
            self._warn(item, field, _("You may not see this field, so it stays as it is."))
        return record

    def _retired(self) -> Record:
        """Those who manage it may have no right to the name of the one that stays."""
        record, public = self.goes.record, Gate(ANONYMOUS, self.stager.site).admit(self.stays)
        name = public.title if public else ""
        heir = Value(name or self.stays.handle, None, self.stays.uuid, ACCEPTED)
        metadata = {**record.metadata, HEIR_FIELD: (heir,), OWNER_FIELD: ()}
        return replace(record, metadata=metadata, withdrawn=True)

    def _enriched(self) -> Record:
        sight, record = self._sight(self.stays), self._relinked(self.stays)
        theirs, metadata = self._offered(), dict(record.metadata)
        for group in groups_of(sight, theirs):
            entries = entries_of(metadata, group)
            known = entries_of(sight.metadata(metadata), group)
            if group == (VARIANT_FIELD,):
                known += [{VARIANT_FIELD: name} for name in metadata.get(TITLE_FIELD, ())]
            for entry in entries_of(theirs, group):
                if _is_empty(entry) or any(_holds(one, entry) for one in known):
                    continue
                if group[0] in _SINGLE and entries:
                    self._warn(self.goes, group[0], _("It differs, and is not carried over."))
                else:
                    entries.append(entry)
                    known.append(entry)
            metadata |= columns(entries, group, metadata)
        own, other = {file.sha256 for file in record.files}, self.goes.record.files
        files = [
            replace(file, number=0)
            for file in other
            if file.sha256 not in own and self._sight(self.goes).sees_file(file, other)
        ]
        record = replace(record, metadata=metadata, files=(*record.files, *files))
        self.doubts.lines += self._doubts(record)
        return record

    def _offered(self) -> Metadata:
        """What the one that goes can give. Its name becomes a variant."""
        hidden = self._sight(self.goes).withheld | self._sight(self.stays).withheld
        offered = {}
        for field, values in self.goes.record.metadata.items():
            if field in hidden:
                self._warn(self.goes, field, _("You may not see this field, so it stays as it is."))
            elif field not in _OF_THE_RECORD:
                own = (self.stays.uuid, self.goes.uuid)
                offered[field] = tuple(GAP if one.authority in own else one for one in values)
        names = offered.pop(TITLE_FIELD, ())
        if VARIANT_FIELD in self.stager.site.schema.fields and VARIANT_FIELD not in hidden:
            offered[VARIANT_FIELD] = (*names, *offered.get(VARIANT_FIELD, ()))
        return offered

    def _doubts(self, merged: Record) -> Iterator[str]:
        ours, theirs = self.stays.record, self.goes.record
        grown = {f for f, values in merged.metadata.items() if values != ours.metadata.get(f, ())}
        if ORCID_FIELD in grown and ORCID_FIELD in ours.metadata:
            yield _("They have different ORCID iDs, so they may be two people.")
        if OWNER_FIELD in grown and OWNER_FIELD in ours.metadata:
            yield _("They have different owners. Both will own the one that stays.")
        if theirs.visibility != PUBLIC and (theirs.visibility, theirs.readers) != (
            ours.visibility,
            ours.readers,
        ):
            yield _("The one that goes is not public. More people may see what it held.")
        for exposure in revealed_by(self.stager.site, theirs, merged):
            if exposure.subject in grown or not isinstance(exposure.subject, str):
                yield str(exposure)

    def _warn_of_deposits(self) -> None:
        sql = "SELECT COUNT(*) FROM deposit WHERE instr(body, ?) AND uuid NOT IN"
        if count := run(f"{sql} (SELECT uuid FROM item)", f'"{self.goes.uuid}"')[0][0]:
            message = ngettext(
                "%(count)d unpublished deposit links to this person, and is not changed.",
                "%(count)d unpublished deposits link to this person, and are not changed.",
                count,
            )
            self.stager.report.warn(self.goes.handle, message)


def _is_empty(entry: Entry) -> bool:
    return all(value.is_gap for value in entry.values())


def _holds(known: Entry, entry: Entry) -> bool:
    return all(value.is_gap or _same(known[field], value) for field, value in entry.items())


def _same(one: Value, other: Value) -> bool:
    if one.authority and other.authority:
        return one.authority == other.authority
    return one.text.casefold() == other.text.casefold()
