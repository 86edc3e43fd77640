"""Headers and their datestamps. A datestamp is worked out when it is asked for, as the latest of
the item's last save, its embargoes' last turn and the last change of a rule that concerns it."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from solander.site import current_site
from solander.store.harvest import clock, finding
from solander.store.harvest.finding import Entry, Test, joined, negated, one_of
from solander.store.harvest.ledger import DAY, FORMER, LINK, MAPPED

from ..gate import Gate
from ..viewer import ANONYMOUS
from .days import first_day_from, midnight
from .rules import BORROWERS, EMBARGOED, ENTITY, EVERYTHING, OVERRIDE, SETS, rule_changes

# Bounds beyond these select as these do, and leave room to reckon with days.
EARLIEST, LATEST = "1970-01-03T00:00:00+00:00", "9000-01-01T00:00:00+00:00"
MOST_COUNTED = 5000


class Header(NamedTuple):
    key: int
    handle: str
    uuid: str
    entity: str
    collections: tuple[str, ...]
    deleted: bool
    datestamp: str
    former: Sequence[str] = ()  # the other entity types that it has had in public


@dataclass(frozen=True)
class Selection:
    """Times are as `now()` writes them, and both are included."""

    first: str = ""
    last: str = ""
    collections: Collection[str] | None = None
    but_entities: Collection[str] = ()  # leaves out what was never anything else


class Harvest:
    """For one request. Whoever next asks from its `horizon` misses nothing."""

    def __init__(self) -> None:
        self.horizon = clock.horizon()
        self.site = current_site()
        self.gate = Gate(ANONYMOUS, self.site)
        self._rules = rule_changes(self.site)
        self._today = self.site.today

    @property
    def earliest(self) -> str:
        return clock.earliest_change()

    def is_unchanged_since(self, moment: str) -> bool:
        turn = midnight(self.site, self._today)
        return max(clock.latest_change(), turn, *self._rules.values()) < moment

    def header(self, handle: str) -> Header | None:
        entry = finding.with_handle(handle)
        return self._headers([entry])[0] if entry else None

    def headers(self, selection: Selection, after: int, size: int) -> list[Header]:
        return self._headers(
            finding.page(self._test(selection), selection.collections, after, size)
        )

    def count(self, selection: Selection) -> int:
        """0 for a long selection, whose count would cost more than its page."""
        return finding.count(self._test(selection), selection.collections, MOST_COUNTED)

    def _headers(self, entries: Sequence[Entry]) -> list[Header]:
        ties = finding.ties_of(entries)
        headers = []
        for entry in entries:
            key, handle, uuid, entity, owner, deleted, stamp = entry
            places = (owner, *sorted(ties.get((key, MAPPED), ())))
            if not deleted:
                stamp = self._datestamp(
                    entry, places, ties.get((key, DAY), ()), (key, LINK) in ties
                )
            former = ties.get((key, FORMER), ())
            headers.append(Header(key, handle, uuid, entity, places, bool(deleted), stamp, former))
        return headers

    def _datestamp(
        self, entry: Entry, collections: Sequence[str], days: Sequence[str], borrows: bool
    ) -> str:
        """`_since` says the same in SQL."""
        stamps = [entry.changed, *(midnight(self.site, day) for day in days if day <= self._today)]
        if self._rules:
            names = [EVERYTHING, EMBARGOED if days else "", BORROWERS if borrows else ""]
            names += [f"{ENTITY} {entry.entity}", f"{OVERRIDE} {entry.collection} {entry.entity}"]
            names += [f"{SETS} {collection}" for collection in collections]
            stamps += [self._rules.get(name, "") for name in names]
        return max(stamps)

    def _test(self, selection: Selection) -> Test:
        tests = [finding.ever_other_than(selection.but_entities)]
        if selection.first:
            tests.append(self._since(_bounded(selection.first)))
        if selection.last:
            beyond = datetime.fromisoformat(_bounded(selection.last)) + timedelta(seconds=1)
            tests.append(negated(self._since(beyond.isoformat())))
        return joined("AND", tests)

    def _since(self, moment: str) -> Test:
        changed = defaultdict(list)
        for name, when in self._rules.items():
            if when >= moment:
                kind, _space, subject = name.partition(" ")
                changed[kind].append(subject)
        causes = [
            Test("TRUE") if changed[EVERYTHING] else None,
            one_of("entity", changed[ENTITY]),
            one_of("collection", changed[SETS]),
            one_of("collection || ' ' || entity", changed[OVERRIDE]),
            finding.mapped_to(changed[SETS]),
            finding.turns_between(first_day_from(self.site, moment), self._today),
            finding.has_tie(DAY) if changed[EMBARGOED] else None,
            finding.has_tie(LINK) if changed[BORROWERS] else None,
        ]
        of_the_live = joined("AND", [finding.is_live(), joined("OR", causes)])
        return joined("OR", [finding.changed_since(moment), of_the_live if any(causes) else None])


def _bounded(moment: str) -> str:
    return min(max(moment, EARLIEST), LATEST)
