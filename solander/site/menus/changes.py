"""Changes to a tree of menu entries. Each gives a new tree."""

from msgspec.structs import replace

from .types import Entries, Entry, Spot


def below(entries: Entries, spot: Spot) -> Entries:
    for index in spot:
        entries = entries[index].entries
    return entries


def _spliced(entries: Entries, spot: Spot, drop: int, new: Entries) -> Entries:
    at, *deeper = spot
    if deeper:
        inner = _spliced(entries[at].entries, tuple(deeper), drop, new)
        drop, new = 1, (replace(entries[at], entries=inner),)
    return (*entries[:at], *new, *entries[at + drop :])


def inserted(entries: Entries, spot: Spot, entry: Entry) -> Entries:
    return _spliced(entries, spot, 0, (entry,))


def replaced(entries: Entries, spot: Spot, entry: Entry) -> Entries:
    return _spliced(entries, spot, 1, (entry,))


def without(entries: Entries, spot: Spot) -> Entries:
    return _spliced(entries, spot, 1, ())


def moved(entries: Entries, spot: Spot, direction: str) -> tuple[Entries, Spot]:
    """`in` puts it into the entry before it, `out` behind its section. At an end it stays."""
    above, at = spot[:-1], spot[-1]
    siblings = below(entries, above)
    targets = {
        "up": at > 0 and (*above, at - 1),
        "down": at + 1 < len(siblings) and (*above, at + 1),
        "in": at > 0 and (*above, at - 1, len(siblings[at - 1].entries)),
        "out": above and (*above[:-1], above[-1] + 1),
    }
    if not (target := targets.get(direction)):
        return entries, spot
    return inserted(without(entries, spot), target, siblings[at]), target
