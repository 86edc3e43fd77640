"""Checks a whole site, which may be in use meanwhile."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from peewee import DatabaseError

from solander.search.checking import index_faults
from solander.search.follower import waiting
from solander.store import items, upkeep
from solander.store.database import reading
from solander.store.folder import data_folder
from solander.store.trouble import is_full

from . import database, fixity
from .files import file_faults
from .findings import Finding


@dataclass
class Outcome:
    items: int = 0
    files: int = 0
    index_lag: int = 0
    faults: list[Finding] = field(default_factory=list)


def check_site(progress: Callable[[int], object] = lambda _files: None) -> Outcome:
    outcome = Outcome()
    for part in (database.structure_faults, database.document_faults, database.item_faults):
        with _surviving(outcome), reading():
            outcome.faults.extend(part())
    sound = not outcome.faults
    with _surviving(outcome):
        outcome.items = items.total()
        _check_files(outcome, progress)
    if sound:  # the index can only be compared with records that can be read
        _check_index(outcome)
    with _surviving(outcome), _unless_full():
        upkeep.note(upkeep.CHECK, str(len(outcome.faults)))
    return outcome


def _check_files(outcome: Outcome, progress: Callable[[int], object]) -> None:
    faulty, verdicts = dict[str, str](), dict[str, str]()
    for sha256 in data_folder().blobs.stored():
        # One that has just been removed is a fault only if something needs it.
        if (fault := fixity.verify(sha256)) != fixity.MISSING:
            verdicts[sha256] = fault
            faulty |= {sha256: fault} if fault else {}
        outcome.files += 1
        progress(1)
        if len(verdicts) == 500:
            _record(outcome, verdicts)
            verdicts = {}
    found = list(file_faults(faulty))
    outcome.faults += found
    missing = {one.sha256: fixity.MISSING for one in found if one.sha256 not in faulty}
    _record(outcome, verdicts | missing)


def _record(outcome: Outcome, verdicts: dict[str, str]) -> None:
    with _surviving(outcome), _unless_full():
        fixity.record(verdicts)


def _check_index(outcome: Outcome) -> None:
    faults = [
        Finding("index", f"index, item {uuid}" if uuid else "index", message, uuid)
        for uuid, message in index_faults()
    ]
    outcome.faults += faults
    outcome.index_lag = 0 if faults else waiting()


@contextmanager
def _surviving(outcome: Outcome) -> Iterator[None]:
    """A damaged page ends one part of the check, and not the others."""
    try:
        yield
    except (DatabaseError, sqlite3.DatabaseError) as error:
        if (fault := database.damaged(error)) not in outcome.faults:
            outcome.faults.append(fault)


@contextmanager
def _unless_full() -> Iterator[None]:
    """A full disk is just when one wants a check, even if its result cannot be kept."""
    try:
        yield
    except DatabaseError as error:
        if not is_full(error):
            raise
