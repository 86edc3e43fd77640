"""What examples are drawn for: an invented item, or else the site's own items and places."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from msgspec.structs import replace

from solander.access import Gate, VisibleItem
from solander.site.layout.types import Field, FieldCell, FieldRow
from solander.site.pages import PLACE_PAGES
from solander.store.metrics import Measure
from solander.store.records import ACCEPTED, DEFAULT_ENTITY, Metadata, Value

from ..scene import Scene

URL = "/admin/gallery"
MOST_TRIED = 500

_UUID = "00000000-0000-4000-8000-000000000000"
_INVENTED = {
    "dc.title": ["Salt marshes as coastal defence"],
    "dc.contributor.author": ["Okafor, Amara", "Lindqvist, Per"],
    "dc.date.issued": ["2020-05-03"],
    "dc.publisher": ["Tidewater Press"],
    "dc.description.abstract": ["How a belt of marsh takes the force out of winter storms."],
}
MEASURES = {
    name: Measure(name, count, "2024-05-31")
    for name, count in (("scopusCitation", 128), ("wosCitation", 97))
}
ROWS = (
    FieldRow(
        (
            FieldCell(
                tuple(
                    Field(name, label)
                    for name, label in zip(
                        _INVENTED, ("Title", "Authors", "Date", "Publisher"), strict=False
                    )
                )
            ),
        )
    ),
)


class Specimens:
    def __init__(self, gate: Gate) -> None:
        self.gate = gate

    def invented(self, fields: Metadata | None = None) -> Scene:
        metadata = {name: tuple(map(Value, texts)) for name, texts in _INVENTED.items()}
        blank = self.gate.blank(DEFAULT_ENTITY, "")
        scene = self._scene(replace(blank, uuid=_UUID, metadata={**metadata, **(fields or {})}))
        scene.metrics = MEASURES
        return scene

    def real(self, pages: tuple[str, ...] = ("item",)) -> Iterator[Scene]:
        if "item" in pages:
            yield from map(self._scene, self._items)
        if not set(pages).isdisjoint(PLACE_PAGES):
            nodes = islice(self.gate.site.tree.nodes.values(), MOST_TRIED)
            places = map(self.gate.place, (None, *nodes))
            yield from (self._scene(place) for place in places if place.entity in pages)

    def linked(self, value: Value) -> Value:
        """An authority that names an entity type stands for any item of that type."""
        if value.authority not in self.gate.site.schema.entities:
            return value
        found = next((item for item in self._items if item.entity == value.authority), None)
        return Value(found.title, None, found.uuid, ACCEPTED) if found else Value(value.text)

    @cached_property
    def _items(self) -> list[VisibleItem]:
        return [item for item in islice(self.gate.everything(), MOST_TRIED) if not item.withdrawn]

    def _scene(self, item: VisibleItem) -> Scene:
        return Scene(self.gate, replace(item, editable=False), URL)
