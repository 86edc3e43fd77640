"""Finds the deposit documents that apply in one place.

A place's own copy is named `<name>@<place>`, and stands in for `<name>` there and below. So a
collection's manager can change a shared field without touching any other collection.
"""

from functools import cached_property
from typing import Any, NamedTuple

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


class Inherited(NamedTuple):
    value: Any
    source: Key | None  # None where no mapping says anything


class Chain:
    """The mappings that count in a place, the nearest first.

    A place's own comes before one that was imported for its handle.
    """

    def __init__(self, site: Site, place: str, *, without: Key | None = None) -> None:
        keys = [
            key
            for node in site.tree.path(place)[::-1]
            for key in (own_key("mapping", MAPPING, node.uuid), handle_key(node.handle))
        ]
        self.mappings: dict[Key, DepositMapping] = {
            key: mapping
            for key in (*keys, Key("mapping", MAPPING))
            if key != without and (mapping := site.document(key))
        }

    def part(self, name: str) -> Inherited:
        for key, mapping in self.mappings.items():
            if (value := getattr(mapping, name)) not in (None, "", {}):
                return Inherited(value, key)
        return Inherited(None, None)

    def process(self, entity: str) -> Inherited:
        for key, mapping in self.mappings.items():
            if name := mapping.processes_by_entity.get(entity) or mapping.process:
                return Inherited(name, key)
        return Inherited("", None)

    def form(self, item_type: str) -> Inherited:
        for key, mapping in self.mappings.items():
            if name := mapping.forms_by_type.get(item_type) or mapping.form:
                return Inherited(name, key)
        return Inherited("", None)

    def forms_by_type(self) -> dict[str, Inherited]:
        """A mapping with a form for all types hides those by type above it."""
        found: dict[str, Inherited] = {}
        for key, mapping in self.mappings.items():
            for item_type, name in mapping.forms_by_type.items():
                found.setdefault(item_type, Inherited(name, key))
            if mapping.form:
                break
        return found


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
    def chain(self) -> Chain:
        return Chain(self.site, self.place)

    @cached_property
    def mappings(self) -> list[DepositMapping]:
        """The nearest first."""
        return list(self.chain.mappings.values())

    def mapped(self, part: str) -> Any:
        """The nearest mapping's that has this part."""
        return self.chain.part(part).value

    @property
    def entity(self) -> str:
        return str(self.mapped("entity") or DEFAULT_ENTITY)

    def process_name(self) -> str:
        """As in DSpace, a collection that names no entity type has the default process."""
        return str(self.chain.process(self.mapped("entity") or "").value)

    def process(self, name: str = "") -> Process | None:
        """Without a name, the one that is mapped here."""
        found: Process | None = self._get("process", name or self.process_name())
        return found

    def form_name(self, item_type: str = "") -> str:
        return str(self.chain.form(item_type).value)
