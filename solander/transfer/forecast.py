"""Works out the places, names and documents that an import needs, without leaving any behind."""

from collections.abc import Iterable
from uuid import uuid4

from msgspec.structs import replace

from solander.access import Viewer
from solander.access.delegation import may_change
from solander.access.functions import MANAGE_PEOPLE, MANAGE_TREE, may, may_somewhere
from solander.content.batches.setup import (
    DocumentChange,
    PlaceChange,
    Setup,
    documents_changed_by,
    own_body,
    write_before_items,
)
from solander.content.batches.staging import Stager
from solander.content.configuration import publish
from solander.content.people import group_names
from solander.content.validation import is_handle
from solander.errors import Forbidden, Invalid, Report, invalid
from solander.formats.incoming import CollectionName, Incoming, IncomingPlace
from solander.messages import _
from solander.site import current_site
from solander.site.documents import SCHEMA
from solander.store.database import writing
from solander.store.identifiers import resolve
from solander.store.records import TITLE_FIELD, Value
from solander.store.tree import COLLECTION, COMMUNITY, Node, Tree

from .layouts import import_layouts
from .names import Names
from .places import HOME, Places
from .sources import Contents


class Forecast:
    """The site as it is going to be. It keeps the stager's view of that current."""

    def __init__(self, stager: Stager, collection: str) -> None:
        self.stager, self.viewer, self.report = stager, stager.author, stager.report
        self.base = self.site = stager.site
        self.nodes = dict(self.site.tree.nodes)
        self._by_handle = {node.handle: node.uuid for node in self.nodes.values()}
        self.claimed: dict[str, str] = {}  # the row of each UUID or other name that an item has
        self.places = _ForeseenPlaces(self, collection)
        self._placed: dict[str, PlaceChange] = {}
        self._documents: list[DocumentChange] = []
        self._handles: dict[str, int] = {}
        self._names = _ForeseenNames(self.viewer, self.report)
        self._may_register = may_change(self.viewer, self.site, SCHEMA)

    def setup(self) -> Setup:
        documents = [one for one in self._documents if one.key != SCHEMA]
        if self.site.schema != self.base.schema or len(documents) < len(self._documents):
            bodies = (own_body(site, SCHEMA) for site in (self.base, self.site))
            documents.append(DocumentChange(SCHEMA.kind, SCHEMA.name, *bodies))
        return Setup(
            documents=documents,
            places=list(self._placed.values()),
            groups=self._names.added,
            handles=[f"{prefix}/{number}" for prefix, number in self._handles.items()],
        )

    def configure(self, contents: Contents) -> None:
        """Publishes for real and takes that back, so that every fault is found."""
        if not (contents.needed or contents.documents or contents.mentions or contents.workbook):
            return
        with writing() as trial:
            write_before_items(self.viewer, self.setup())
            known = group_names()
            self._documents = documents_changed_by(
                lambda: _publish(self.viewer, contents, self.report)
            )
            self.site = current_site().with_tree(self.site.tree)
            self._names = _ForeseenNames(self.viewer, self.report)
            self._names.added = sorted(group_names() - known)
            trial.rollback()
        self.stager.foresee(self.site)

    def note(self, record: Incoming) -> None:
        """Before it is staged. Whoever may not add a field is told that there is none."""
        names = self._names
        if may(self.viewer, MANAGE_PEOPLE):
            names.note_groups(record)
        if self._may_register and record.action != "delete":
            known = len(names.fields) + len(names.entities)
            names.note_records([record])
            if len(names.fields) + len(names.entities) > known:
                schema = replace(
                    self.site.schema, entities=dict(names.entities), fields=dict(names.fields)
                )
                self.site = self.site.with_documents({SCHEMA: schema})
                self.stager.foresee(self.site)

    def reserve(self, *handles: str) -> None:
        """Keeps new handles clear of these."""
        for prefix, _slash, number in (handle.partition("/") for handle in handles if handle):
            if number.isdecimal() and len(number) < 16:
                self._handles[prefix] = max(self._handles.get(prefix, 0), int(number))

    def place_all(self, places: Iterable[IncomingPlace]) -> dict[str, int]:
        """Returns how many of each kind there are, whether or not they are new."""
        counts = {"communities": 0, "collections": 0}
        found: dict[int, str] = {}
        for place in places:
            counts["collections" if place.kind == COLLECTION else "communities"] += 1
            try:
                found[id(place)] = self._place(place, found)
            except Invalid as error:
                self.report.error(place.where, error.faults[0].message)
        self.regrow()
        return counts

    def _place(self, place: IncomingPlace, found: dict[int, str]) -> str:
        parent = self._parent(place, found)
        given = {field: tuple(values) for field, values in place.metadata.items()}
        name = next((value.text for value in given.get(TITLE_FIELD, ())), "")
        node = self._known(place, parent, name, set(found.values()) if name else set())
        if node is None:
            node = Node(place.uuid or str(uuid4()), place.kind, self._free(place), parent, {})
        elif node.kind != place.kind or node.uuid in self._above(parent):
            raise invalid("", _("%(name)s is already in use.", name=place.uuid or place.handle))
        metadata = {field: values for field, values in {**node.metadata, **given}.items() if values}
        if TITLE_FIELD not in metadata:
            raise invalid("", _("Give it a name."))
        self.put(replace(node, parent=parent, metadata=metadata))
        return node.uuid

    def _parent(self, place: IncomingPlace, found: dict[int, str]) -> str | None:
        if isinstance(place.parent, IncomingPlace):
            node = self.nodes.get(found.get(id(place.parent), ""))
        else:
            node = self.named(place.parent) if place.parent else None
        if (place.parent or place.kind == COLLECTION) and (not node or node.is_collection):
            raise invalid("", _("Choose a community."))
        return node.uuid if node else None

    def _above(self, uuid: str | None) -> list[str]:
        return [uuid, *self._above(self.nodes[uuid].parent)] if uuid else []

    def named(self, key: str) -> Node | None:
        """By UUID or handle."""
        return self.nodes.get(self._by_handle.get(key, key)) if key else None

    def _known(
        self, place: IncomingPlace, parent: str | None, name: str, taken: set[str]
    ) -> Node | None:
        if key := place.uuid or place.handle:
            return self.named(key)
        wanted = (place.kind, parent, name.casefold())
        alike = (
            node
            for node in self.nodes.values()
            if any((node.kind, node.parent, one.casefold()) == wanted for one in node.names)
        )
        return next((node for node in alike if node.uuid not in taken), None)

    def _free(self, place: IncomingPlace) -> str:
        """The handle of a new place. Two sites give the same handles to different things."""
        handle = place.handle
        if (place.uuid or handle) and not may(self.viewer, MANAGE_TREE):
            raise invalid("", _("There is no such community or collection."))
        if handle and not is_handle(handle):
            raise invalid("", _("“%(text)s” is not a handle like 123456789/7.", text=handle))
        if not (handle and (resolve(handle) or self.named(handle))):
            return handle
        message = _("%(name)s is already in use.", name=handle)
        if not place.uuid:
            raise invalid("", message)
        self.report.tolerate(place.where, message, _("It gets a new handle."))
        return ""

    def put(self, node: Node) -> None:
        if node != self.nodes.get(node.uuid):
            if not may_somewhere(self.viewer, MANAGE_TREE):
                raise invalid("", str(Forbidden()))
            self.reserve(node.handle)
            self.nodes[node.uuid], self._by_handle[node.handle] = node, node.uuid
            self._placed[node.uuid] = PlaceChange(self.base.tree.nodes.get(node.uuid), node)

    def regrow(self) -> None:
        if self.nodes != self.site.tree.nodes:
            self.site = self.site.with_tree(Tree(self.nodes.values()))
            self.stager.foresee(self.site)


def _publish(viewer: Viewer, contents: Contents, report: Report) -> None:
    if contents.needed:
        names = Names(viewer, report)
        names.note_mentions(contents.needed)
        names.register()
    if contents.documents and not report.errors:
        try:
            publish(viewer, contents.documents, report)
        except Invalid:
            return  # its faults are in the report
    workbook = contents.workbook
    names = Names(viewer, report)
    names.note_mentions([*contents.mentions, *(workbook.mentions if workbook else ())])
    names.register()
    if workbook:
        import_layouts(viewer, workbook, report)


class _ForeseenNames(Names):
    def __init__(self, viewer: Viewer, report: Report) -> None:
        super().__init__(viewer, report)
        self.added: list[str] = []

    def _add_group(self, name: str) -> None:
        self.added.append(name)


class _ForeseenPlaces(Places):
    def __init__(self, forecast: Forecast, default: str) -> None:
        super().__init__(forecast.viewer, default, forecast.report)
        self.forecast = forecast

    def _nodes(self) -> Iterable[Node]:
        return self.forecast.nodes.values()

    def _create(self, wanted: CollectionName) -> str:
        forecast, name, homes = self.forecast, _(HOME), self._homes()
        if not may(self.viewer, MANAGE_TREE, homes[0] if homes else None):
            raise invalid("collection", _("There is no collection %(name)s.", name=wanted))
        if wanted.uuid in forecast.nodes or wanted.uuid in forecast.claimed:
            raise invalid("uuid", _("%(name)s is already in use.", name=wanted.uuid))
        home = homes[0] if homes else Node(str(uuid4()), COMMUNITY, "", None, _titled(name))
        taken = wanted.handle and (
            resolve(wanted.handle)
            or forecast.named(wanted.handle)
            or wanted.handle in forecast.claimed
        )
        if taken and not wanted.uuid:
            raise invalid("handle", _("%(name)s is already in use.", name=wanted.handle))
        uuid, handle = wanted.uuid or str(uuid4()), "" if taken else wanted.handle
        forecast.put(home)
        forecast.put(Node(uuid, COLLECTION, handle, home.uuid, _titled(str(wanted))))
        forecast.regrow()
        return uuid


def _titled(name: str) -> dict[str, tuple[Value, ...]]:
    return {TITLE_FIELD: (Value(name),)}
