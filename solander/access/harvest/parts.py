"""The items that an anonymous reader may list, in parts by key: an item never changes its part."""

from collections.abc import Iterator

from solander.site import Site
from solander.store.harvest import finding

from .days import midnight

PART = 50_000
STEP = 2000  # read at once


def parts(site: Site) -> Iterator[tuple[int, str]]:
    """The number and last change of each that has an item."""
    for number in range(1, -(-finding.last_key() // PART) + 1):
        if changed := last_change(site, number):
            yield number, changed


def last_change(site: Site, number: int) -> str:
    """Empty for a part without items."""
    first, last = _keys(number)
    changed = finding.last_change_between(first, last)
    day = max(finding.last_turns(first, last, site.today).values(), default="")
    return changed and max(changed, midnight(site, day))


def items_of(site: Site, number: int) -> Iterator[list[tuple[str, str]]]:
    """In batches, each item's UUID and last change."""
    first, last = _keys(number)
    turns = finding.last_turns(first, last, site.today)
    for start in range(first, last + 1, STEP):
        yield [
            (uuid, max(changed, midnight(site, turns[key])) if key in turns else changed)
            for key, uuid, changed in finding.live_between(start, min(start + STEP - 1, last))
        ]


def _keys(number: int) -> tuple[int, int]:
    return (number - 1) * PART + 1, number * PART
