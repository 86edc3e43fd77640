"""Communities and collections, held in memory: there are few, and every page needs them."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator

import msgspec
from msgspec import Struct

from solander.messages import reader_languages

from .collation import alphabetical
from .database import run
from .records import TITLE_FIELD, Metadata, Value, Values

COMMUNITY = "community"
COLLECTION = "collection"
SUMMARY_FIELD = "dc.description.abstract"
INTRODUCTION_FIELD = "dc.description"

_NO_VALUE = Value("")


def sort_key(text: str) -> str:
    """Without case and accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def for_reader(values: Values) -> Value:
    """In the reader's language, else in none, else in one of the site's, else the first."""
    if len(values) < 2:
        return values[0] if values else _NO_VALUE
    wishes = reader_languages.get()
    tags = [(value.language or "").replace("-", "_").lower() for value in values]
    for wish in (*wishes[:2], "", *wishes[2:]) if wishes else ():
        if (exact := wish.lower()) in tags:
            return values[tags.index(exact)]
        for tag, value in zip(tags, values, strict=True):
            if tag.partition("_")[0] == exact.partition("_")[0]:
                return value
    return values[0]


class Node(Struct, frozen=True):
    """Its texts are the reader's, where it has them in several languages."""

    uuid: str
    kind: str
    handle: str
    parent: str | None
    metadata: Metadata

    def value(self, field: str = TITLE_FIELD) -> Value:
        return for_reader(self.metadata.get(field, ()))

    @property
    def name(self) -> str:
        match self.metadata.get(TITLE_FIELD):
            case (only,):  # as most have, and every page asks
                return only.text
        return self.value().text

    @property
    def names(self) -> list[str]:
        """In all its languages, the main one first."""
        return [value.text for value in self.metadata.get(TITLE_FIELD, ())]

    @property
    def summary(self) -> str:
        return self.value(SUMMARY_FIELD).text

    @property
    def introduction(self) -> str:
        return self.value(INTRODUCTION_FIELD).text

    @property
    def is_collection(self) -> bool:
        return self.kind == COLLECTION


class Tree:
    def __init__(self, nodes: Iterable[Node]) -> None:
        self.nodes = {node.uuid: node for node in nodes}
        self._children: dict[str | None, list[Node]] = defaultdict(list)
        self._sorted: dict[object, list[Node]] = {}
        for node in self.nodes.values():
            self._children[node.parent].append(node)

    def children(self, uuid: str | None = None) -> list[Node]:
        """Communities first, and in the order of the reader's alphabet."""
        if len(nodes := self._children.get(uuid, [])) < 2:
            return nodes
        key = (uuid, reader_languages.get())
        if key not in self._sorted:
            by_name = alphabetical(nodes, lambda node: node.name)
            self._sorted[key] = sorted(by_name, key=lambda node: node.is_collection)
        return self._sorted[key]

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
