"""Things that are looked up by name. Each has an owner: an add-on, or "" for our own."""

import logging
from collections.abc import Callable, ItemsView, Iterator, Mapping, ValuesView
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar
from weakref import ref

T = TypeVar("T")
log = logging.getLogger(__name__)


class Registry(Mapping[str, T]):
    """A name stands for its newest entry whose owner is on. Replaced entries are kept."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self._stacks: dict[str, list[tuple[str, T]]] = {}
        self._live: dict[str, T] = {}
        owners.registries.append(ref(self))

    def add(self, name: str, entry: T, *, replace: bool = False) -> T:
        if name in self._stacks and not replace:
            raise ValueError(f"The {self.kind} {name!r} exists. Pass replace=True to replace it.")
        self._stacks.setdefault(name, []).append((owner := owners.current(), entry))
        if owner not in owners.off:
            self._live = self._live | {name: entry}
        return entry

    def remove(self, name: str) -> None:
        self._stacks[name].pop()
        self._settle()

    def layers(self, name: str) -> list[T]:
        """The entries of that name that are on, oldest first."""
        return [entry for owner, entry in self._stacks.get(name, ()) if owner not in owners.off]

    def owner(self, name: str) -> str:
        return [owner for owner, _entry in self._stacks[name] if owner not in owners.off][-1]

    def entries(self) -> list[tuple[str, str, T]]:
        """Owner, name and entry of everything, also what is replaced or off."""
        return [(owner, name, one) for name, stack in self._stacks.items() for owner, one in stack]

    def _settle(self, without: str | None = None) -> None:
        """Makes a new dictionary, so that another thread can go on reading the old one."""
        self._stacks = {
            name: kept
            for name, stack in self._stacks.items()
            if (kept := [pair for pair in stack if pair[0] != without])
        }
        self._live = {name: one for owner, name, one in self.entries() if owner not in owners.off}

    def __getitem__(self, name: str) -> T:
        return self._live[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._live)

    def __len__(self) -> int:
        return len(self._live)

    # Mapping's own versions of these are several times slower.
    def __contains__(self, name: object) -> bool:
        return name in self._live

    if not TYPE_CHECKING:

        def get(self, name, default=None):
            return self._live.get(name, default)

    def values(self) -> ValuesView[T]:
        return self._live.values()

    def items(self) -> ItemsView[str, T]:
        return self._live.items()


class Owners:
    """Who is registering, and whose entries are left out of every registry."""

    def __init__(self) -> None:
        self.registries: list[ref[Registry[Any]]] = []
        self.watchers: list[Callable[[], None]] = []  # renew what they have made from registries
        self.current: Callable[[], str] = str
        self.off: frozenset[str] = frozenset()
        self.faults: dict[str, dict[str, str]] = {}  # by owner, the last cause at each place

    @contextmanager
    def attributing(self, owner: Callable[[], str]) -> Iterator[None]:
        before, self.current = self.current, owner
        try:
            yield
        finally:
            self.current = before

    def switch_off(self, off: frozenset[str]) -> None:
        """All others are on."""
        self.off = off - {""}
        self._settle()

    def take_back(self, owner: str) -> None:
        self.faults.pop(owner, None)
        self._settle(without=owner)

    def note_fault(self, owner: str, where: str, error: Exception) -> None:
        """For something that was passed over while the site ran."""
        log.error("%s failed", where, exc_info=error)
        cause = f"{type(error).__name__}: {error}"
        self.faults[owner] = self.faults.get(owner, {}) | {where: cause}

    def provided_by(self, owner: str) -> list[tuple[str, str]]:
        """The kind and the name of each entry."""
        return [
            (registry.kind, name)
            for registry in self._all()
            for whose, name, _entry in registry.entries()
            if whose == owner
        ]

    def _all(self) -> list[Registry[Any]]:
        return [registry for each in self.registries if (registry := each()) is not None]

    def _settle(self, without: str | None = None) -> None:
        for registry in self._all():
            registry._settle(without)
        for watcher in self.watchers:
            watcher()


owners = Owners()
