"""DSpace's metadata as ours, with a level on whatever the public does not get."""

import re
from collections.abc import Iterable

from msgspec.structs import replace

from solander.content.validation import clean_text
from solander.site.fields import is_field_name
from solander.store.records import NO_CONFIDENCE, Value, Values, as_uuid

from .hal import Stated, Thing

STRICTEST = 2


def metadata_of(thing: Thing) -> dict[str, Values]:
    metadata: dict[str, Values] = {}
    for field, stated in (thing.metadata or {}).items():
        ordered = sorted(stated, key=lambda one: one.place or 0)
        if values := tuple(value for value in map(_value, ordered) if value.text):
            name = _field_name(field)
            metadata[name] = metadata.get(name, ()) + values
    return metadata


def _field_name(name: str) -> str:
    name = ".".join(re.sub(r"[^A-Za-z0-9_-]", "_", part) or "_" for part in name.split(".", 2))
    return name if is_field_name(name) else f"local.{name.replace('.', '_')}"


def _value(stated: Stated) -> Value:
    language, authority = clean_text(stated.language or ""), clean_text(stated.authority or "")
    level = stated.security_level or 0
    return Value(
        clean_text(stated.value or ""),
        None if language in ("", "*") else language,
        as_uuid(authority) or authority or None,
        NO_CONFIDENCE if stated.confidence is None else stated.confidence,
        level if level in (0, 1) else STRICTEST,
    )


def closed_values(values: Values, public: Iterable[Value]) -> Values:
    """Who besides administrators may see a value that states no level, the source does not say."""
    shown = {(value.text, value.language) for value in public}
    return tuple(
        value
        if value.level or value.is_gap or (value.text, value.language) in shown
        else replace(value, level=STRICTEST)
        for value in values
    )


def as_public_sees(own: dict[str, Values], public: dict[str, Values]) -> dict[str, Values]:
    return {field: closed_values(values, public.get(field, ())) for field, values in own.items()}
