"""Judges each change by the rules of `content.items`, and puts it aside instead of writing it."""

import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from msgspec.structs import replace

from solander.access import Gate, Viewer, VisibleItem
from solander.access.functions import DELETE, MANAGE_ACCESS, functions_on, require
from solander.access.sight import Sight
from solander.errors import Fault, Forbidden, Invalid, NotFound, Report, invalid
from solander.messages import _
from solander.site import Site, current_site
from solander.store import bin, identifiers, items
from solander.store.batches import history, rows
from solander.store.batches.rows import ALIAS, JOB, NAME, Pile, Staged, Tie
from solander.store.batches.tables import BatchPlan
from solander.store.database import writing
from solander.store.items import StoredItem
from solander.store.records import Record

from ..derivatives import TASK, derivative_jobs
from ..items import WouldReveal, allowed_change, allowed_new, check_handle, editable
from . import plans
from .cautions import Cautions
from .setup import Setup, viewer_in
from .types import Effect, Summary

MOST_FAULTS = 10_000  # of each kind that are kept; the rest are counted
_STEP = 1000  # records in one transaction
_PAUSE = 2.0  # seconds after which progress is stored, however few there are

Progress = Callable[[int], object]  # is told how many more records are done


def counts_of(effects: Counter[str]) -> dict[str, int]:
    counts = {"created": 0, "updated": 0, "unchanged": 0} | +effects
    counts["updated"] += effects["withdrawn"] + effects["reinstated"]
    return counts


def allowed_return(viewer: Viewer, site: Site, uuid: str, record: Record) -> Record:
    """For an item that comes back from the bin with this record."""
    binned = bin.load(uuid)
    if not (binned and DELETE.name in functions_on(viewer, uuid, binned.record)):
        raise NotFound(_("There is no such item."))
    if record == binned.record and {record.collection, *record.mapped} <= site.tree.nodes.keys():
        return record
    allowed = allowed_new(viewer, site, uuid, record, history.binned_numbers(uuid)[1])
    return replace(allowed, submitter=binned.record.submitter)


class Stager:
    def __init__(
        self, viewer: Viewer, plan: BatchPlan, report: Report, progress: Progress | None = None
    ) -> None:
        self.author, self.plan, self.report = viewer, plan, report
        self.cautions = Cautions()
        self._progress = progress
        self._effects: Counter[str] = Counter()
        self._pile = Pile(plan.id)
        self._staged = self._minted = self._done = 0
        self._unlisted = [0, 0]  # warnings and errors beyond those that are kept
        self._written = time.monotonic()
        plans.update(plan, "reading", rules=plans.rules_of(viewer), done=0)
        rows.clear(plan.id)  # of an attempt that was killed
        self.foresee(current_site())

    def foresee(self, site: Site) -> None:
        """From now on, items are judged as that site would judge them."""
        self.site, self.viewer = site, viewer_in(self.author, site)
        self.gate = Gate(self.viewer, site)

    @contextmanager
    def row(self, where: str) -> Iterator[None]:
        """Around the work for one record, whose faults go into the report."""
        try:
            yield
        except Invalid as error:
            self.report.errors += [_placed(fault, where) for fault in error.faults]
        except (Forbidden, NotFound) as error:
            self.report.error(where, str(error))
        self._done += 1
        if not self._done % _STEP or time.monotonic() - self._written > _PAUSE:
            self.flush()

    def item(self, uuid: str) -> VisibleItem | None:
        stored = items.load(uuid)
        return self.gate.admit(stored) if stored else None

    def level(self, item: VisibleItem) -> int:
        """Up to which the viewer sees its values."""
        return Sight(self.viewer, self.site, item.uuid, Record({}, item.collection)).level

    def binned(self, uuid: str) -> Record | None:
        """Of an item in the bin, if the viewer may bring it back."""
        found = bin.load(uuid)
        allowed = found and DELETE.name in functions_on(self.viewer, uuid, found.record)
        return found.record if found and allowed else None

    def is_binned(self, uuid: str) -> bool:
        return bool(bin.held([uuid]))

    def readers(self, item: VisibleItem) -> tuple[str, ...]:
        """To hand back unchanged, since not every editor is shown them."""
        shown = MANAGE_ACCESS.name in item.functions
        return item.readers if shown else _loaded(item.uuid).record.readers

    def keep(self) -> None:
        self._effects["unchanged"] += 1

    def create(
        self, where: str, uuid: str, record: Record, handle: str, names: Sequence[str]
    ) -> Record:
        """`names` are further identifiers to find it by."""
        record = allowed_new(self.viewer, self.site, uuid, record)
        if uuid in self.site.tree.nodes:
            raise invalid("uuid", _("%(name)s is already in use.", name=uuid))
        # An item that was purged has left its handle behind.
        if handle and identifiers.resolve(handle) != uuid:
            check_handle(handle)
        self._minted += not handle
        ties = [(NAME, "", name) for name in (handle, *names) if name]
        self._add("created", where, _blank(uuid, handle), record, ties)
        self.cautions.note_new(record.metadata)
        return record

    def change(self, where: str, uuid: str, revision: int, record: Record) -> Record | None:
        """None if nothing changes. If the item has left `revision`, the row is a conflict."""
        stored = _loaded(uuid)
        sight = editable(self.viewer, self.site, stored)
        try:
            after = allowed_change(self.viewer, self.site, sight, stored, record, reveal=False)
        except WouldReveal as warning:
            self.report.warnings += [Fault(where, str(one)) for one in warning.exposures]
            after = allowed_change(self.viewer, self.site, sight, stored, record, reveal=True)
        if after is None:
            self.keep()
            return None
        before = stored.record
        effect: Effect = "updated"
        if before.withdrawn != after.withdrawn:
            effect = "withdrawn" if after.withdrawn else "reinstated"
        self._add(effect, where, replace(stored, revision=revision), after, [])
        self.cautions.note_change(sight.metadata(before.metadata), sight.metadata(after.metadata))
        return after

    def delete(self, where: str, uuid: str, revision: int) -> None:
        stored = _loaded(uuid)
        require(self.viewer, DELETE, stored)
        self._add("deleted", where, replace(stored, revision=revision), stored.record, [])

    def restore(self, where: str, uuid: str, record: Record, *, anew: bool = False) -> Record:
        """From the bin. One that is imported `anew` counts as created."""
        record = allowed_return(self.viewer, self.site, uuid, record)
        binned, (revision, last_file) = bin.load(uuid), history.binned_numbers(uuid)
        stored = _blank(uuid, binned.handle if binned else "")
        stored = replace(stored, revision=revision, last_file=last_file)
        self._add("restored", where, stored, record, [])
        self._effects.update({"restored": -anew, "created": anew})
        return record

    def alias(self, names: Sequence[str]) -> None:
        """Further names for the item that was staged last, as far as they are free."""
        self._pile.tie(self._staged, [(ALIAS, "", name) for name in names])

    def _add(
        self, effect: Effect, where: str, stored: StoredItem, record: Record, ties: list[Tie]
    ) -> None:
        before = stored.record
        if added := [file for file in record.files if file not in before.files]:
            ties += [(JOB, TASK, job) for job in derivative_jobs(stored.uuid, added)]
        self._staged += 1
        self._effects[effect] += 1
        last_file = max([stored.last_file, *(file.number for file in record.files)])
        mint = 0 if stored.handle else self._minted
        named = (stored.uuid, stored.revision, stored.handle)
        row = Staged(self._staged, effect, where, *named, mint, last_file, record)
        self._pile.add(row, before, ties)

    def flush(self) -> None:
        more = self._done - self.plan.done
        with writing():
            plans.update(self.plan, "reading", done=self._done)
            self._pile.write()
        self._written = time.monotonic()
        self._trim()
        if self._progress and more:
            self._progress(more)

    def _trim(self) -> None:
        for kind, faults in enumerate((self.report.warnings, self.report.errors)):
            if len(faults) > MOST_FAULTS:
                faults[:] = dict.fromkeys(faults)
                self._unlisted[kind] += len(faults[MOST_FAULTS:])
                del faults[MOST_FAULTS:]

    @property
    def counts(self) -> dict[str, int]:
        return counts_of(self._effects)

    def finish(self, setup: Setup, summary: Summary, *, dry: bool = False) -> Summary:
        """Stores the preview: `summary` with all that was counted. A `dry` one never gets ready."""
        self.flush()
        report = self.report
        report.tidy()
        kinds = (report.warnings, report.errors)
        warnings, errors = (len(one) + n for one, n in zip(kinds, self._unlisted, strict=True))
        for faults, count in zip(kinds, self._unlisted, strict=True):
            if count:
                faults.append(Fault("", _("More that are not listed: %(count)d.", count=count)))
        summary = replace(summary, warnings=warnings, errors=errors)
        if not errors:
            cautions = list(self.cautions.told(self.gate))
            summary = replace(summary, changes=self._staged, cautions=cautions)
        plans.update(
            self.plan,
            "reading",
            state="failed" if errors else "reading" if dry else "ready",
            summary=plans.encoded(summary),
            setup=plans.encoded(setup),
            faults=plans.encoded(kinds),
        )
        if errors:
            rows.clear(self.plan.id)
        return plans.summary(self.plan)


_NOTHING = Record({}, "")


def _loaded(uuid: str) -> StoredItem:
    if not (stored := items.load(uuid)):
        raise NotFound(_("There is no such item."))
    return stored


def _blank(uuid: str, handle: str) -> StoredItem:
    return StoredItem(0, uuid, handle, 0, 0, 0, "", "", "", _NOTHING)


def _placed(fault: Fault, where: str) -> Fault:
    """A fault of an option is the same for every record, and is told once."""
    if fault.where.startswith("--"):
        return fault
    return Fault(", ".join(filter(None, (where, fault.where))), fault.message)
