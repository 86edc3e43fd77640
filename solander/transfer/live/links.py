"""DSpace's relationships as our links. DSpace-CRIS's authorities are such links already.

DSpace gives a relationship as a field `relation.<name>` that holds the other item's UUID, under
the authority `virtual::<number>`. What it copies from that item has the same authority.
"""

from collections.abc import Callable

from msgspec.structs import replace

from solander.formats.relations import link_field
from solander.site.fields import Schema
from solander.store.records import ACCEPTED, NO_CONFIDENCE, TITLE_FIELD, Value, Values, as_uuid

VIRTUAL = "virtual::"
RELATION = "relation."
_NAMES = (("person.familyName", "person.givenName"), ("organization.legalName",))


def titled(metadata: dict[str, Values]) -> dict[str, Values]:
    """DSpace's people and organisations have names, but no title."""
    for fields in () if TITLE_FIELD in metadata else _NAMES:
        if parts := [metadata[field][0] for field in fields if field in metadata]:
            text, level = ", ".join(one.text for one in parts), max(one.level for one in parts)
            return {TITLE_FIELD: (Value(text, level=level),), **metadata}
    return metadata


def linked(
    metadata: dict[str, Values], schema: Schema, title_of: Callable[[str], str]
) -> dict[str, Values]:
    relations = {
        field: values
        for field, values in metadata.items()
        if field.startswith(RELATION) and all(as_uuid(value.text) for value in values)
    }
    targets = {
        (field, value.authority): value
        for field, values in relations.items()
        for value in values
        if value.authority
    }
    result = {
        field: tuple(_copied(field, value, targets, schema) for value in values)
        for field, values in metadata.items()
        if field not in relations
    }
    for name, values in relations.items():
        field, is_theirs = link_field(name.removeprefix(RELATION))
        if is_theirs or name.endswith(".latestForDiscovery"):
            continue
        for value in values:
            uuid, present = value.text.lower(), result.get(field, ())
            if all(one.authority != uuid for one in present):
                link = Value(title_of(uuid) or uuid, None, uuid, ACCEPTED, value.level)
                result[field] = _with_link(present, link)
    return result


def _copied(
    field: str, value: Value, targets: dict[tuple[str, str], Value], schema: Schema
) -> Value:
    if not (value.authority and value.authority.startswith(VIRTUAL)):
        return value
    # One relationship can reach further, as through an issue to its journal: ours goes first.
    related = [name for name, authority in targets if authority == value.authority]
    names = [name for name in related if link_field(name.removeprefix(RELATION)) == (field, False)]
    names += related if schema.field(field).links else []
    for name in names:
        # A public name must not give away a hidden relationship.
        if (target := targets.get((name, value.authority))) and target.level <= value.level:
            return replace(value, authority=target.text.lower(), confidence=ACCEPTED)
    return without_link(value)


def without_link(value: Value) -> Value:
    """Other authorities, such as an ORCID iD, stay."""
    if value.authority and (value.authority.startswith(VIRTUAL) or as_uuid(value.authority)):
        return replace(value, authority=None, confidence=NO_CONFIDENCE)
    return value


def _with_link(values: Values, link: Value) -> Values:
    """It takes the place of the same name without a link."""
    for at, value in enumerate(values):
        if (value.text, value.authority, value.level) == (link.text, None, link.level):
            return (*values[:at], replace(link, language=value.language), *values[at + 1 :])
    return (*values, link)
