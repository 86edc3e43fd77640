"""The gate for a preview by someone who may not see everything."""

from msgspec.structs import replace

from solander.site import Site
from solander.store.items import StoredItem
from solander.store.records import ENTITY_FIELD, Value
from solander.store.tree import Node

from .gate import Gate
from .viewer import Viewer
from .visible import VisibleItem


class ConfinedGate(Gate):
    """The draft gets to know only what `outer` shows.

    Hiding the rest afterwards is not enough: a condition or a subtype would still tell of it.
    """

    def __init__(self, viewer: Viewer, site: Site, outer: Gate) -> None:
        super().__init__(viewer, site)
        self._outer = outer

    def admit(self, stored: StoredItem, *, brief: bool = False) -> VisibleItem | None:
        seen = self._outer.admit(stored)
        if seen is None:
            return None
        metadata = {**seen.metadata, ENTITY_FIELD: (Value(seen.entity),)}
        record = replace(stored.record, metadata=metadata, files=seen.files)
        return super().admit(replace(stored, record=record), brief=brief)

    def place(self, node: Node | None) -> VisibleItem:
        seen = self._outer.place(node)
        return super().place(node and replace(node, metadata=dict(seen.metadata)))

    def shows_metric(self, item: VisibleItem, name: str) -> bool:
        outer = self._outer
        return super().shows_metric(item, name) and outer.shows_metric(outer.item(item.uuid), name)
