"""Finds the collection that a record names, or creates it."""

from collections.abc import Iterable
from unicodedata import normalize

from solander.access import Viewer
from solander.content.tree import create_node
from solander.errors import Report, invalid
from solander.formats.batch_csv import collection_name
from solander.formats.incoming import CollectionName
from solander.messages import N_, _
from solander.site import current_site
from solander.store.identifiers import resolve
from solander.store.records import TITLE_FIELD
from solander.store.tree import COLLECTION, COMMUNITY, Node

# What is made for records that name no place. One made by a command has its English name.
HOME, DEFAULT = N_("Imports"), N_("Imported items")


class Places:
    def __init__(self, viewer: Viewer, default: str, report: Report) -> None:
        self.viewer, self.report = viewer, report
        self._default = default
        self._found: dict[CollectionName, str] = {}

    def default(self) -> str:
        """For a record that names no collection."""
        wanted = collection_name(self._default or _(DEFAULT))
        if wanted not in self._found:
            node = find_collection(self._nodes(), wanted)
            if not (node or self._default):
                node = find_collection(self._nodes(), CollectionName(name=DEFAULT))
            if not (node or wanted.name):
                raise invalid("--collection", _("There is no collection %(name)s.", name=wanted))
            self._found[wanted] = node.uuid if node else self._create(wanted)
        return self._found[wanted]

    def named(self, wanted: CollectionName, where: str) -> str:
        if wanted not in self._found:
            node = find_collection(self._nodes(), wanted)
            self._found[wanted] = node.uuid if node else self._create(wanted)
            if node is None:
                message = _("There is no collection %(name)s.", name=wanted)
                self.report.tolerate(f"{where}, collection", message, _("It is added."))
        return self._found[wanted]

    def _nodes(self) -> Iterable[Node]:
        return current_site().tree.nodes.values()

    def _homes(self) -> list[Node]:
        names = {HOME, _(HOME)}
        return [node for node in self._nodes() if not (node.parent or names.isdisjoint(node.names))]

    def _create(self, wanted: CollectionName) -> str:
        name, homes = _(HOME), self._homes()
        home = (
            homes[0].uuid
            if homes
            else create_node(self.viewer, COMMUNITY, None, {TITLE_FIELD: name})
        )
        taken = resolve(wanted.handle)
        texts = {TITLE_FIELD: str(wanted)}
        handle = "" if taken and wanted.uuid else wanted.handle
        return create_node(self.viewer, COLLECTION, home, texts, uuid=wanted.uuid, handle=handle)


def _folded(name: str) -> str:
    """Names that look the same: a Mac may save é as two characters."""
    return normalize("NFKC", name).casefold()


def find_collection(nodes: Iterable[Node], wanted: CollectionName) -> Node | None:
    collections = [node for node in nodes if node.is_collection]
    # Only the surest of the names counts: two sites give the same handles to different things.
    if wanted.uuid or wanted.handle:
        key = wanted.uuid or wanted.handle
        return next((node for node in collections if key in (node.uuid, node.handle)), None)
    named = [n for n in collections if _folded(wanted.name) in map(_folded, n.names)]
    if len(named) > 1:
        handles = ", ".join(node.handle for node in named)
        message = _(
            "Several collections are called “%(name)s”. Give a handle: %(handles)s.",
            name=wanted,
            handles=handles,
        )
        raise invalid("collection", message)
    return named[0] if named else None
