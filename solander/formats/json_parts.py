"""The JSON that JSON Lines and our Simple Archive Format share. Exports hold it: only add to it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Annotated

from msgspec import Meta, Struct

from solander.access import VisibleItem
from solander.content.validation import clean_text
from solander.errors import invalid
from solander.messages import _
from solander.site.fields import is_field_name
from solander.store.records import ACCEPTED, NO_CONFIDENCE, Metadata, Value, as_uuid
from solander.store.tree import COLLECTION, COMMUNITY, Node, Tree

from .incoming import CollectionName, IncomingPlace
from .values import gathered


class JsonValue(Struct, rename="camel"):
    value: str | int | float
    language: str | None = None
    authority: str | None = None
    confidence: int | None = None
    security_level: Annotated[int, Meta(ge=0, le=2)] | None = None

    def read(self) -> Value:
        authority = clean_text(self.authority or "")
        # Whoever names an authority and no confidence means the link.
        usual = ACCEPTED if authority else NO_CONFIDENCE
        return Value(
            clean_text(str(self.value)),
            clean_text(self.language or "") or None,
            as_uuid(authority) or authority or None,
            usual if self.confidence is None else self.confidence,
            self.security_level or 0,
        )


JsonMetadata = dict[str, list[JsonValue]]


class JsonCollection(Struct):
    uuid: str = ""
    handle: str = ""
    name: str = ""

    def read(self) -> CollectionName:
        uuid = as_uuid(self.uuid.strip()) or ""
        return CollectionName(uuid, self.handle.strip(), clean_text(self.name))


class JsonPlace(Struct):
    uuid: str
    kind: str
    metadata: JsonMetadata
    handle: str = ""
    parent: str | None = None


def write_metadata(metadata: Metadata) -> JsonMetadata:
    return {
        field: [JsonValue(v.text, v.language, v.authority, v.confidence, v.level) for v in values]
        for field, values in metadata.items()
    }


def read_metadata(given: Mapping[str, Sequence[JsonValue]], where: str) -> dict[str, list[Value]]:
    for field in given:
        if not is_field_name(field):
            raise invalid(where, _("“%(name)s” is not a field name like dc.title.", name=field))
    return gathered((field, one.read()) for field, values in given.items() for one in values)


def write_collections(item: VisibleItem, tree: Tree) -> list[JsonCollection]:
    nodes = (tree.nodes[uuid] for uuid in (item.collection, *item.mapped))
    return [JsonCollection(node.uuid, node.handle, node.name) for node in nodes]


def write_places(nodes: Iterable[Node]) -> list[JsonPlace]:
    return [
        JsonPlace(n.uuid, n.kind, write_metadata(n.metadata), n.handle, n.parent) for n in nodes
    ]


def read_places(given: Iterable[JsonPlace], where: str) -> Iterator[IncomingPlace]:
    for place in given:
        if not (uuid := as_uuid(place.uuid.strip())):
            raise invalid(where, _("“%(text)s” is not a UUID.", text=place.uuid))
        if (kind := place.kind.strip().lower()) not in (COMMUNITY, COLLECTION):
            raise invalid(where, _("A place is a community or a collection."))
        metadata, parent = read_metadata(place.metadata, where), (place.parent or "").strip()
        handle = place.handle.strip()
        yield IncomingPlace(where, kind, metadata, uuid, handle, as_uuid(parent) or parent)
