"""Views and downloads over time, as far as a viewer may see them."""

import time
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache

from msgspec.structs import replace

from solander.errors import Forbidden
from solander.site import Site
from solander.site.layout.rules import WHEN_ROLE
from solander.site.metrics import SIGNED_IN_ONLY
from solander.store import usage
from solander.store.database import counter
from solander.store.tree import Node

from .gate import Gate
from .visible import VisibleItem

Series = dict[str, Counter[str]]  # by kind, then by period
Query = Callable[[], list[usage.Sum]]

SLOW, KEEP = 0.25, 300  # seconds


def shows_statistics(gate: Gate) -> bool:
    viewer = gate.viewer
    return viewer.signed_in or viewer.admin or not gate.site.setting(SIGNED_IN_ONLY)


def require_statistics(gate: Gate) -> None:
    if not shows_statistics(gate):
        raise Forbidden


def shows_usage(gate: Gate, item: VisibleItem, kind: str) -> bool:
    return gate.shows_metric(item, f"embedded-{kind}")


def item_usage(gate: Gate, item: VisibleItem, since: str, width: int) -> Series:
    series: Series = {kind: Counter() for kind in usage.KINDS if shows_usage(gate, item, kind)}
    for kind, period, count in usage.of_item(item.uuid, since, width):
        if kind in series:
            series[kind][period] = count
    return series


class PlaceUsage:
    """Of the items in a community, a collection or (None) the site.

    A sum would give away a restricted figure, and reading every item would be too slow. So it
    holds only items of a type and collection whose figures this viewer sees on every such item.
    """

    def __init__(self, gate: Gate, node: Node | None, since: str) -> None:
        require_statistics(gate)
        self._gate, self._place, self._since = gate, node and node.uuid, since
        self._within = [one.uuid for one in gate.site.tree.collections(node.uuid)] if node else None
        self._shows = cache(self._shows_all)

    def series(self, width: int) -> Series:
        return self._visible(width, lambda: usage.by_period(self._within, self._since, width))

    def top(self, limit: int) -> dict[str, list[tuple[VisibleItem, int]]]:
        sums = self._visible("item", lambda: usage.by_item(self._within, self._since))
        return {kind: list(self._top(counts, limit)) for kind, counts in sums.items()}

    def _top(self, counts: Counter[str], limit: int) -> Iterator[tuple[VisibleItem, int]]:
        for item in self._gate.items([uuid for uuid, _count in counts.most_common(limit)]):
            yield item, counts[item.uuid]

    def _visible(self, by: object, query: Query) -> Series:
        sums = _kept(self._gate.site, (self._place, self._since, by), query)
        series: Series = {kind: Counter() for kind in usage.KINDS}
        for entity, collection, kind, key, count in sums:
            if self._shows(entity, collection, kind):
                series[kind][key] += count
        return series

    def _shows_all(self, entity: str, collection: str, kind: str) -> bool:
        site, blank = self._gate.site, self._gate.blank(entity, collection)
        # A condition that holds for a blank item need not hold for a real one.
        roles = frozenset(role for role in blank.roles if not role.startswith(WHEN_ROLE))
        pages = (site.page(entity, s, collection) for s in {"", *site.subtypes(entity, collection)})
        return all(
            shows_usage(self._gate, replace(blank, layout=page, roles=roles), kind)
            for page in pages
        )


def _kept(site: Site, key: object, query: Query) -> list[usage.Sum]:
    """A slow sum is used again for some minutes, but never after an item has changed."""
    began, change = time.monotonic(), counter("change")
    kept: dict[object, tuple[float, int, list[usage.Sum]]] = {
        name: entry
        for name, entry in site.memo.get("usage", {}).items()
        if entry[0] > began and entry[1] == change
    }
    if key in kept:
        return kept[key][2]
    sums = query()
    if time.monotonic() - began > SLOW:
        kept[key] = (began + KEEP, change, sums)
    site.memo["usage"] = kept
    return sums
