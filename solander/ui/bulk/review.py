"""A batch's changes, faults and conflicts, as its page lists them."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from msgspec.structs import replace

from solander.access import Gate, VisibleItem
from solander.content.batches.setup import PlaceChange, foreseen, read_setup
from solander.content.batches.types import Change, Summary
from solander.content.bulk.hits import NOT_ALLOWED
from solander.errors import Conflict, Fault, NotFound
from solander.messages import N_, _
from solander.store import identifiers
from solander.store.batches.tables import BatchPlan
from solander.store.tree import Tree, sort_key
from solander.transfer.batches import changes_of, conflicts_of
from solander.transfer.bulk.running import items_in_conflict

from .. import changes as differences
from ..labels import labels_for
from ..language import current_language

PAGE_SIZE = 20
MOST_CONFLICTS = 50
SECONDS = 2.0  # for which a filter looks before it shows what it has

EFFECTS = {
    "created": N_("Created"),
    "updated": N_("Changed"),
    "withdrawn": N_("Withdrawn"),
    "reinstated": N_("Reinstated"),
    "deleted": N_("Deleted"),
    "restored": N_("Restored"),
}
COUNTS = EFFECTS | {
    "unchanged": N_("Unchanged"),
    NOT_ALLOWED: N_("You may not change"),
    "left_out": N_("Left out"),
    "communities": N_("Communities"),
    "collections": N_("Collections"),
}
# The command's options, which messages name, and the inputs that stand for them.
OPTIONS = {
    "--encoding": N_("Encoding"),
    "--separator": N_("Between values in a cell"),
    "--delimiter": N_("Between cells"),
    "--collection": N_("Collection for records that name none"),
}


@dataclass(frozen=True)
class Shown:
    where: str
    effect: str
    item: VisibleItem
    collection: str
    exists: bool  # so that it can be linked to
    differences: list[differences.Change]

    def mentions(self, words: str) -> bool:
        parts = [self.where, self.item.title, self.item.handle, self.collection]
        for one in self.differences:
            parts += [one.label, one.field, *(s.striptags() for line in one.lines for s in line)]
        text = sort_key(" ".join(parts))
        return all(word in text for word in sort_key(words).split())


@dataclass(frozen=True)
class Remark:
    where: str
    message: str
    item: VisibleItem | None = None  # that it is about


def counts_of(summary: Summary) -> dict[str, int]:
    """Each item under one heading only."""
    counts = dict(summary.counts)
    if "updated" in counts:
        counts["updated"] -= counts.get("withdrawn", 0) + counts.get("reinstated", 0)
    return {name: counts[name] for name in COUNTS if name in counts}


def can_undo(summary: Summary) -> bool:
    idle = not summary.changes and summary.counts.keys() <= {"created", "updated", "unchanged"}
    return summary.state == "applied" and not (summary.undone_by or idle)


class Review:
    def __init__(self, gate: Gate, plan: BatchPlan, summary: Summary) -> None:
        self.gate, self.plan, self.summary = gate, plan, summary
        self.setup, self.tree = read_setup(plan.setup), gate.site.tree
        self._labels = labels_for(gate.site, current_language())
        if summary.state == "ready":
            with suppress(Conflict):
                self.tree = foreseen(self.setup).tree

    def page(self, start: int, effect: str, words: str) -> tuple[list[Shown], int]:
        """The changes that pass the filter, and where the next page starts; 0 after the last."""
        found: list[Shown] = []
        until, filtered = time.monotonic() + SECONDS, bool(effect or words)
        while start < self.summary.changes:
            changes = changes_of(self.gate.viewer, self.plan.uuid, start, PAGE_SIZE)
            shown = (self._shown(one) for one in changes if effect in ("", one.effect))
            found += [one for one in shown if not words or one.mentions(words)]
            start += PAGE_SIZE
            if not filtered or len(found) >= PAGE_SIZE or time.monotonic() > until:
                break
        return found, start if start < self.summary.changes else 0

    def _shown(self, change: Change) -> Shown:
        item = change.new or change.old
        assert item is not None
        old = change.old or replace(item, metadata={}, files=())
        lines = differences.changes(old, change.new, self._labels, self.tree) if change.new else []
        applied = self.summary.state == "applied"
        exists = change.new is not None if applied else change.old is not None
        where = "" if change.where in (item.handle, item.uuid) else change.where
        return Shown(where, change.effect, item, _name(self.tree, item.collection), exists, lines)

    def places(self) -> Iterator[tuple[str, str]]:
        """The effect on each community and collection, and its name."""
        for change in self.setup.places:
            if node := change.after or change.before:
                yield _effect_on(change), self.tree.full_name(node.uuid) or node.name

    def remarks(self, faults: Sequence[Fault]) -> list[Remark]:
        return [self._remark(fault) for fault in faults]

    def _remark(self, fault: Fault) -> Remark:
        message = fault.message
        for option, label in OPTIONS.items():
            message = message.replace(option, _("“%(name)s”", name=_(label)))
        handle, _comma, column = fault.where.partition(", ")
        if item := self._named(identifiers.resolve(handle) or ""):
            return Remark(column, message, item)
        return Remark(_(OPTIONS[fault.where]) if fault.where in OPTIONS else fault.where, message)

    def conflicts(self) -> tuple[list[Remark], int]:
        """The first of them, and how many there are."""
        faults = conflicts_of(self.gate.viewer, self.plan.uuid)
        uuids = items_in_conflict(self.plan, MOST_CONFLICTS) if faults else []
        named = zip(faults, map(self._named, uuids), strict=False)
        remarks = [
            Remark("" if item and fault.where == item.handle else fault.where, fault.message, item)
            for fault, item in named
        ]
        return remarks, len(faults)

    def _named(self, uuid: str) -> VisibleItem | None:
        with suppress(NotFound):
            item = self.gate.item(uuid)
            return None if item.tombstone else item
        return None


def _name(tree: Tree, uuid: str) -> str:
    return tree.nodes[uuid].name if uuid in tree.nodes else ""


def _effect_on(change: PlaceChange) -> str:
    return "updated" if change.before and change.after else "created" if change.after else "deleted"
