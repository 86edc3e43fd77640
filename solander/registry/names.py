"""Things that are looked up by name."""

from collections.abc import Iterator, Mapping
from typing import TypeVar

T = TypeVar("T")


class Registry(Mapping[str, T]):
    """A name stands for its newest entry. Replaced entries are kept, to come back on removal."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self._stacks: dict[str, list[T]] = {}

    def add(self, name: str, entry: T, *, replace: bool = False) -> T:
        if name in self._stacks and not replace:
            raise ValueError(f"The {self.kind} {name!r} exists. Pass replace=True to replace it.")
        self._stacks.setdefault(name, []).append(entry)
        return entry

    def remove(self, name: str) -> None:
        self._stacks[name].pop()
        if not self._stacks[name]:
            del self._stacks[name]

    def __getitem__(self, name: str) -> T:
        return self._stacks[name][-1]

    def __iter__(self) -> Iterator[str]:
        return iter(self._stacks)

    def __len__(self) -> int:
        return len(self._stacks)
