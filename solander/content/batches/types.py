"""What is told of a batch. These are stored as JSON: only add to them."""

from typing import Literal, get_args

from msgspec import Struct

from solander.access import VisibleItem
from solander.errors import Conflict, Fault

# reading > ready > applying > applied. A batch with errors has failed, and cannot be applied.
State = Literal["reading", "ready", "failed", "applying", "applied"]
Effect = Literal["created", "updated", "withdrawn", "reinstated", "deleted", "restored"]
EFFECTS: dict[str, Effect] = {name: name for name in get_args(Effect)}


class Detected(Struct, frozen=True):
    """How a text file was read."""

    source: str
    encoding: str
    delimiter: str = ""  # between cells
    separator: str = ""  # between the values of a cell


class Summary(Struct, kw_only=True):
    """A batch before it is applied, which is its preview, and afterwards."""

    uuid: str
    title: str  # the names of its sources, or what its author called it
    state: State
    author: str
    saved: str
    # created, updated and unchanged; others only if there are any: withdrawn and reinstated
    # (these count as updated too), deleted, restored, communities, collections, documents...
    counts: dict[str, int] = {}
    changes: int = 0  # how many `changes_of` gives
    done: int = 0  # records read or checked so far, while it is reading or applying
    warnings: int = 0
    errors: int = 0
    cautions: list[str] = []  # many values emptied, many near-duplicates: show these first
    detected: list[Detected] = []
    problem: str = ""  # why applying it in the background left it ready instead
    undoes: str = ""  # the batch that this one takes back
    undone_by: str = ""


class Change(Struct, frozen=True):
    """One item before and after, as far as the viewer may see it."""

    where: str  # its row or line; empty once the batch is applied
    effect: Effect
    old: VisibleItem | None  # None if it is created or restored
    new: VisibleItem | None  # None if it is deleted


class Conflicts(Conflict):
    """Items have changed since the preview. Leave them out, or preview again."""

    def __init__(self, message: str, faults: list[Fault]) -> None:
        super().__init__("\n".join([message, *map(str, faults[:20])]))
        self.faults = faults
