"""The one door from stored items to any output."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from types import MappingProxyType
from typing import BinaryIO

from msgspec.structs import replace

from solander.errors import NotFound
from solander.messages import _
from solander.site import Site, current_site
from solander.site.layout.rules import passes
from solander.site.metrics import SIGNED_IN_ONLY
from solander.site.pages import HOME
from solander.store import items
from solander.store.derivatives import Derived, derived_from
from solander.store.folder import data_folder
from solander.store.items import StoredItem
from solander.store.metrics import Measure, measures
from solander.store.records import ENTITY_FIELD, File, Record, Value
from solander.store.tree import Node

from .functions import EDIT, WITHDRAW, may, require
from .sight import Sight
from .viewer import Viewer
from .visible import VisibleItem


@dataclass(frozen=True)
class Version:
    """An item as one save left it."""

    item: VisibleItem
    author: str
    note: str


class Gate:
    def __init__(self, viewer: Viewer, site: Site | None = None) -> None:
        self.viewer = viewer
        self.site = site or current_site()

    def item(self, uuid: str) -> VisibleItem:
        """A withdrawn item comes back empty, for its tombstone."""
        return self.admit(_stored(uuid))

    def items(self, uuids: Collection[str]) -> list[VisibleItem]:
        """Those that the viewer may read, in the order given."""
        return [
            self.admit(one) for one in items.load_many(uuids) if self._reads(one.record.withdrawn)
        ]

    def everything(self) -> Iterator[VisibleItem]:
        return (self.admit(one) for one in items.load_all() if self._reads(one.record.withdrawn))

    def blank(self, entity: str, collection: str) -> VisibleItem:
        """What the form for a new item starts from."""
        record = Record({ENTITY_FIELD: (Value(entity),)}, collection)
        return self.admit(StoredItem(0, "", "", 0, 0, 0, "", "", "", record))

    def place(self, node: Node | None) -> VisibleItem:
        """A community, a collection or the home page in the shape of an item, for layouts."""
        page = f"@{node.kind}" if node else HOME
        texts = {"dc.title": "site.name", "dc.description.abstract": "site.description"}
        own = {
            field: (Value(text),)
            for field, key in texts.items()
            if (text := self.site.setting(key))
        }
        uuid, handle, metadata = (node.uuid, node.handle, node.metadata) if node else ("", "", own)
        record = Record({**metadata, ENTITY_FIELD: (Value(page),)}, uuid)
        return replace(
            self.admit(StoredItem(0, uuid, handle, 0, 0, 0, "", "", "", record)), editable=False
        )

    def withdrawn(self) -> list[str]:
        require(self.viewer, WITHDRAW)
        return items.withdrawn()

    def is_tombstone(self, item: VisibleItem) -> bool:
        return not self._reads(item.withdrawn)

    def _reads(self, withdrawn: bool) -> bool:
        return not withdrawn or self.viewer.admin

    def admit(self, stored: StoredItem) -> VisibleItem:
        return self._through(Sight(self.viewer, self.site, stored.uuid, stored.record), stored)

    def _through(self, sight: Sight, stored: StoredItem) -> VisibleItem:
        record = stored.record
        readable = self._reads(record.withdrawn)
        files = (file for file in record.files if readable and sight.sees_file(file, record.files))
        return VisibleItem(
            uuid=stored.uuid,
            serial=stored.serial,
            handle=stored.handle,
            entity=sight.layout.entity,
            revision=stored.revision,
            saved=stored.saved,
            collection=record.collection,
            mapped=record.mapped,
            withdrawn=record.withdrawn,
            metadata=MappingProxyType(sight.metadata(record.metadata) if readable else {}),
            files=tuple(
                replace(f, metadata=MappingProxyType(sight.file_metadata(f))) for f in files
            ),
            layout=sight.layout,
            roles=sight.roles,
            withheld=sight.withheld,
            editable=readable and may(self.viewer, EDIT, stored),
        )

    def links(self, item: VisibleItem) -> dict[str, str]:
        """The entity type of each readable item that this one links to, in one query."""
        keys = {value.authority for values in item.metadata.values() for value in values}
        rows = items.outlines([key for key in keys if key and len(key) == 36])
        return {uuid: entity for uuid, entity, withdrawn in rows if self._reads(withdrawn)}

    def shows_metric(self, item: VisibleItem, name: str) -> bool:
        """Naming `view` also names `embedded-view`, which stands for the statistics of views."""
        if self.is_tombstone(item):
            return False
        if self.viewer.admin:
            return True
        if self.site.setting(SIGNED_IN_ONLY) and not self.viewer.signed_in:
            return False
        rule = item.layout.metric_rule
        return passes(item.roles, rule(name.removeprefix("embedded-"))) or passes(
            item.roles, rule(name)
        )

    def metrics(self, item: VisibleItem, *, history: bool = False) -> list[Measure]:
        found = measures(item.uuid, history=history)
        return [measure for measure in found if self.shows_metric(item, measure.type)]

    def derived(self, item: VisibleItem) -> dict[str, Derived]:
        """By the checksum of the source, and only for the files that the viewer sees."""
        return derived_from({file.sha256 for file in item.files})

    def open_file(self, item: VisibleItem, number: int) -> tuple[File, BinaryIO]:
        file = _file(item, number)
        return file, data_folder().blobs.open(file.sha256)

    def open_picture(self, item: VisibleItem, number: int, size: str) -> tuple[File, BinaryIO]:
        source = _file(item, number)
        derived = self.derived(item).get(source.sha256, Derived())
        sha256 = {"thumbnail": derived.thumbnail, "preview": derived.preview}.get(size)
        if sha256 is None:
            raise NotFound(_("This file has no picture."))
        path = data_folder().blobs.path(sha256)
        picture = replace(source, sha256=sha256, size=path.stat().st_size, media_type="image/jpeg")
        return replace(picture, name=f"{source.name}.jpg"), path.open("rb")

    def texts(self, item: VisibleItem) -> list[str]:
        """What was extracted from the files that the viewer is offered."""
        derived = derived_from({file.sha256 for file in item.originals}).values()
        paths = (data_folder().blobs.path(one.text) for one in derived if one.text)
        return [path.read_text(encoding="utf-8") for path in paths if path.exists()]

    def versions(self, item: VisibleItem, first: int, last: int) -> list[Version]:
        """From `last` down to `first`. The past shows no more than the present would."""
        stored = _stored(item.uuid)
        if not self.admit(stored).editable:
            raise NotFound(_("There is no such history."))
        sight = Sight(self.viewer, self.site, stored.uuid, stored.record)
        versions = []
        for past in items.earlier(stored, first, last):
            then = self.admit(replace(past, record=replace(past.record, withdrawn=False)))
            record = replace(past.record, metadata=then.metadata, files=then.files, withdrawn=False)
            both = self._through(sight, replace(past, record=record))
            withheld = then.withheld | both.withheld
            seen = replace(both, withdrawn=past.record.withdrawn, withheld=withheld)
            versions.append(Version(seen, past.author, past.note))
        return versions


def _stored(uuid: str) -> StoredItem:
    stored = items.load(uuid)
    if stored is None:
        raise NotFound(_("There is no such item."))
    return stored


def _file(item: VisibleItem, number: int) -> File:
    file = item.file(number)
    if file is None:
        raise NotFound(_("There is no such file."))
    return file
