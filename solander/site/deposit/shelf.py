"""Finds the deposit documents that apply in one place.

A place's own copy is named `<name>@<place>`, and stands in for `<name>` there and below. So a
collection's manager can change a shared field without touching any other collection.
"""

from functools import cached_property
from typing import Any

from solander.store.records import DEFAULT_ENTITY, as_uuid

from ..current import Site
from ..documents import Key
from ..lists import ValueList
from .types import DepositMapping, Form, Input, Process, StepSpec

DEPOSIT_KINDS = ("input", "form", "step", "process", "list", "mapping")
MAPPING = "site"


def own_key(kind: str, name: str, place: str = "") -> Key:
    return Key(kind, f"{name}@{place}" if place else name)


def name_and_place(key: Key) -> tuple[str, str]:
    name, _at, place = key.name.rpartition("@")
    return (name, place) if name and as_uuid(place) else (key.name, "")


def handle_key(handle: str) -> Key:
    """Of a mapping that was imported for a handle, which no place may have yet."""
    return Key("mapping", f"handle-{handle.replace('/', '-')}")


class Shelf:
    def __init__(self, site: Site, place: str = "") -> None:
        self.site, self.place = site, place
        self._path = site.tree.path(place)[::-1]

    def key(self, kind: str, name: str) -> Key:
        """Of the nearest copy, else of the shared document."""
        copies = (own_key(kind, name, node.uuid) for node in self._path)
        return next((key for key in copies if self.site.is_own(key)), Key(kind, name))

    def names(self, kind: str) -> list[str]:
        places = {"", *(node.uuid for node in self._path)}
        pairs = (name_and_place(Key(kind, name)) for name in self.site.names(kind))
        return sorted({name for name, place in pairs if place in places})

    def _get(self, kind: str, name: str) -> Any:
        """A name with a place in it would lead to another collection's document."""
        return (
            None if name_and_place(Key(kind, name))[1] else self.site.document(self.key(kind, name))
        )

    def input(self, name: str) -> Input | None:
        found: Input | None = self._get("input", name)
        return found

    def form(self, name: str) -> Form | None:
        found: Form | None = self._get("form", name)
        return found

    def step(self, name: str) -> StepSpec | None:
        found: StepSpec | None = self._get("step", name)
        return found

    def value_list(self, name: str) -> ValueList | None:
        found: ValueList | None = self._get("list", name)
        return found

    @cached_property
    def mappings(self) -> list[DepositMapping]:
        """The nearest first. A place's own comes before one that was imported for its handle."""
        keys = [
            key
            for node in self._path
            for key in (own_key("mapping", MAPPING, node.uuid), handle_key(node.handle))
        ]
        return list(filter(None, map(self.site.document, [*keys, Key("mapping", MAPPING)])))

    def mapped(self, part: str) -> Any:
        """The nearest mapping's that has this part."""
        values = (getattr(mapping, part) for mapping in self.mappings)
        return next((value for value in values if value not in (None, "", {})), None)

    @property
    def entity(self) -> str:
        return str(self.mapped("entity") or DEFAULT_ENTITY)

    def process_name(self) -> str:
        """As in DSpace, a collection that names no entity type has the default process."""
        entity = self.mapped("entity") or ""
        names = (one.processes_by_entity.get(entity) or one.process for one in self.mappings)
        return next(filter(None, names), "")

    def process(self, name: str = "") -> Process | None:
        """Without a name, the one that is mapped here."""
        found: Process | None = self._get("process", name or self.process_name())
        return found

    def form_name(self, item_type: str = "") -> str:
        names = (one.forms_by_type.get(item_type) or one.form for one in self.mappings)
        return next(filter(None, names), "")
