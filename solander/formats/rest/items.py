"""Items, and their links to other items as DSpace's relationships."""

from datetime import datetime
from functools import cached_property

from msgspec.structs import replace

from solander.access import Gate, VisibleItem
from solander.access.functions import MANAGE_ACCESS
from solander.access.gate import public_fields
from solander.store.records import LINKED, NO_CONFIDENCE, UNLISTED, Metadata, Value, as_uuid
from solander.store.tree import COLLECTION

from .files import Files
from .hal import Many, Resource
from .objects import described
from .places import place_resource, places

Spot = tuple[str, int]  # a field, and a value's place in it


class Item:
    """With `brief`, its metadata is only that of the visible fields which are set as public."""

    def __init__(self, gate: Gate, item: VisibleItem, *, brief: bool = False) -> None:
        self.gate, self.item, self._brief = gate, item, brief
        self.files = Files(gate, item, self.resource)

    @cached_property
    def _links(self) -> dict[str, str]:
        return self.gate.links(self.item)

    def resource(self) -> Resource:
        gate, item = self.gate, self.item
        nodes = {} if item.tombstone else gate.site.tree.nodes
        owner, mapped = nodes.get(item.collection), filter(None, map(nodes.get, item.mapped))
        mapped_to = places(gate, COLLECTION, mapped, "mappedCollections")
        levels = MANAGE_ACCESS.name in item.functions
        body = described(
            "item", item.uuid, item.title or None, self._metadata(), item.handle, levels=levels
        )
        state = {
            "inArchive": not item.withdrawn,
            "discoverable": item.tombstone or item.visibility != UNLISTED,
            "withdrawn": item.withdrawn,
            "lastModified": datetime.fromisoformat(item.saved).isoformat(timespec="milliseconds"),
            "entityType": None if item.tombstone else item.entity,
        }
        return Resource(
            f"core/items/{item.uuid}",
            body | state,
            {
                "accessStatus": self.files.access_status,
                "bundles": self.files.bundles,
                "mappedCollections": lambda: mapped_to,
                "owningCollection": lambda: place_resource(gate, owner) if owner else None,
                "relationships": lambda: Many("relationships", self.spots(), self.relationship),
                "thumbnail": self.files.thumbnail,
            },
        )

    def _metadata(self) -> Metadata:
        is_public = public_fields(self.gate.site)
        return {
            field: tuple(map(self._shown, values))
            for field, values in self.item.metadata.items()
            if not self._brief or is_public(field)
        }

    def _shown(self, value: Value) -> Value:
        """As on its page, a link to what the viewer may not read is plain text."""
        key = value.authority
        if not key or self.item.editable or not as_uuid(key) or key in self._links:
            return value
        return replace(value, authority=None, confidence=NO_CONFIDENCE)

    def spots(self) -> list[Spot]:
        """Those of its links to readable items."""
        return [
            (field, place)
            for field, values in self.item.metadata.items()
            for place, value in enumerate(values)
            if value.confidence >= LINKED and value.authority in self._links
        ]

    def relationship(self, spot: Spot) -> Resource:
        field, place = spot
        value = self.item.metadata[field][place]
        target, key = value.authority or "", f"{self.item.uuid}_{field}_{place}"
        path, left = f"core/relationships/{key}", self.item.entity
        right = _role(field) or self._links[target]
        kind = {
            "id": f"is{right}Of{left}",
            "leftwardType": f"is{right}Of{left}",
            "rightwardType": f"is{left}Of{right}",
            "type": "relationshiptype",
        }
        places = {"leftPlace": place, "rightPlace": 0}
        names = {"leftwardValue": None, "rightwardValue": value.text}
        return Resource(
            path,
            {"id": key, **places, **names, "type": "relationship"},
            {"relationshipType": lambda: Resource(f"{path}/relationshipType", kind)},
            {"leftItem": f"core/items/{self.item.uuid}", "rightItem": f"core/items/{target}"},
            always=("relationshipType",),
        )


def _role(field: str) -> str:
    """DSpace names a person's relationship after what they did, and others after the type."""
    if field == "dc.creator":
        return "Author"
    return field.rpartition(".")[2].capitalize() if field.startswith("dc.contributor.") else ""
