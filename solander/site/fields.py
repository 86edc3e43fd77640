"""The metadata registry and the entity types."""

import re

from msgspec import Struct

# What a field's authorities name, besides items of given entity types.
ACCOUNT = "@account"
GROUP = "@group"
ANY_ITEM = "@item"

_FIELD = re.compile(r"[A-Za-z][\w-]*(\.[\w-]+){1,2}", re.ASCII)
_ENTITY = re.compile(r"\w[\w -]*")


def is_field_name(name: str) -> bool:
    return _FIELD.fullmatch(name) is not None


def is_entity_name(name: str) -> bool:
    return _ENTITY.fullmatch(name) is not None


class FieldInfo(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    label: str = ""
    links: tuple[str, ...] = ()
    widget: str = ""


class EntityInfo(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    label: str = ""
    plural: str = ""
    icon: str = "item"


class Schema(Struct, frozen=True, forbid_unknown_fields=True):
    entities: dict[str, EntityInfo]
    fields: dict[str, FieldInfo]

    def field(self, name: str) -> FieldInfo:
        return self.fields.get(name) or FieldInfo()

    def entity(self, name: str) -> EntityInfo:
        return self.entities.get(name) or EntityInfo()
