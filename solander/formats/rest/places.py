"""Communities and collections."""

from collections.abc import Iterable
from functools import partial

from solander.access import Gate
from solander.store.records import ENTITY_FIELD, TITLE_FIELD, Metadata, first_text
from solander.store.tree import COLLECTION, COMMUNITY, Node

from .hal import Many, Resource
from .objects import described

PLURALS = {COMMUNITY: "communities", COLLECTION: "collections"}


def place_resource(gate: Gate, node: Node) -> Resource:
    tree = gate.site.tree

    def parent() -> Resource | None:
        return place_resource(gate, tree.nodes[node.parent]) if node.parent else None

    below = {
        name: partial(places, gate, kind, tree.children(node.uuid), name)
        for name, kind in (("collections", COLLECTION), ("subcommunities", COMMUNITY))
        if not node.is_collection
    }
    return Resource(
        f"core/{PLURALS[node.kind]}/{node.uuid}",
        described(node.kind, node.uuid, name_of(node), metadata_of(gate, node), node.handle),
        {**below, "parentCommunity": parent, "logo": lambda: None},
    )


def places(gate: Gate, kind: str, nodes: Iterable[Node], name: str = "") -> Many:
    """Those of this kind."""
    wanted = [node for node in nodes if node.kind == kind]
    return Many(name or PLURALS[kind], wanted, partial(place_resource, gate), name_of)


def name_of(node: Node) -> str:
    """The main one, whatever the reader's language."""
    return first_text(node.metadata, TITLE_FIELD)


def metadata_of(gate: Gate, node: Node) -> Metadata:
    """The gate's entity type only names the layout."""
    return {f: values for f, values in gate.place(node).metadata.items() if f != ENTITY_FIELD}
