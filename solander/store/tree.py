"""Communities and collections, held in memory: there are few, and every page needs them."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator

import msgspec
from msgspec import Struct

from .database import run
from .records import TITLE_FIELD, Metadata, Values, first_text

COMMUNITY = "community"
COLLECTION = "collection"


def sort_key(text: str) -> str:
    """Without case and accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


class Node(Struct, frozen=True):
    uuid: str
    kind: str
    handle: str
    parent: str | None
    metadata: Metadata

    @property
    def name(self) -> str:
        return first_text(self.metadata, TITLE_FIELD)

    @property
    def summary(self) -> str:
        return first_text(self.metadata, "dc.description.abstract")

    @property
    def introduction(self) -> str:
        return first_text(self.metadata, "dc.description")

    @property
    def is_collection(self) -> bool:
        return self.kind == COLLECTION


class Tree:
    def __init__(self, nodes: Iterable[Node]) -> None:
        self.nodes = {node.uuid: node for node in nodes}
        self._children: dict[str | None, list[Node]] = defaultdict(list)
        for node in sorted(self.nodes.values(), key=lambda n: (n.is_collection, sort_key(n.name))):
            self._children[node.parent].append(node)

    def children(self, uuid: str | None = None) -> list[Node]:
        return self._children.get(uuid, [])

    def path(self, uuid: str) -> list[Node]:
        """From the top down to the node itself; empty for one that is gone."""
        node = self.nodes.get(uuid)
        return [*self.path(node.parent or ""), node] if node else []

    def full_name(self, uuid: str) -> str:
        return " › ".join(node.name for node in self.path(uuid))

    def below(self, uuid: str | None = None) -> Iterator[Node]:
        for child in self.children(uuid):
            yield child
            yield from self.below(child.uuid)

    def branch(self, uuid: str) -> list[Node]:
        return [self.nodes[uuid], *self.below(uuid)]

    def collections(self, uuid: str | None = None) -> list[Node]:
        return [
            node for node in (self.branch(uuid) if uuid else self.below()) if node.is_collection
        ]


def load_tree() -> Tree:
    decode = msgspec.json.Decoder(dict[str, Values]).decode
    rows = run("SELECT uuid, kind, handle, parent, metadata FROM container")
    return Tree(Node(uuid, kind, handle, up, decode(text)) for uuid, kind, handle, up, text in rows)
