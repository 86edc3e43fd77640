"""The progress bar that a process would have."""

from typing import NamedTuple
from uuid import uuid4

from solander.access.confined import ConfinedGate
from solander.site.deposit.shelf import Shelf
from solander.site.deposit.types import Process
from solander.store.deposits import Deposit, Work
from solander.store.records import Record
from solander.ui.deposit.journey import Journey

from ...request import gate


class Entry(NamedTuple):
    heading: str
    conditional: bool


class _Shelf(Shelf):
    chosen = ""

    def process(self, name: str = "") -> Process | None:
        return super().process(name or self.chosen)


class _Rehearsal(Journey):
    """Through a process that need not be mapped here, with every condition met."""

    def __init__(self, shelf: Shelf, name: str, *, reviewing: bool) -> None:
        viewer, pinned = gate().viewer, _Shelf(shelf.site, shelf.place)
        pinned.chosen = name
        work = Work(Record({}, collection=shelf.place))
        deposit = Deposit(str(uuid4()), viewer.uuid, "review" if reviewing else "draft", work)
        super().__init__(ConfinedGate(viewer, shelf.site, gate()), deposit)
        self.pinned = pinned

    def holds(self, condition: str) -> bool:
        return True


def progress_bar(shelf: Shelf, name: str, *, reviewing: bool) -> list[Entry]:
    stops = _Rehearsal(shelf, name, reviewing=reviewing).stops()
    return [Entry(one.heading, bool(one.step.spec.condition)) for one in stops if one.heading]
