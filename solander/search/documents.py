"""What the index holds of an item: only what an anonymous reader sees."""

import json
import re
from collections.abc import Iterator, Sequence
from html import unescape

from solander.access import Gate, VisibleItem
from solander.site import Site
from solander.site.queries import FACETS, LONGEST_KEY
from solander.store.items import StoredItem
from solander.store.records import ENTITY_FIELD, LINKED, TITLE_FIELD, Metadata, Value
from solander.store.tree import sort_key

from .schema import spaced

ITEM = "item"
KIND = "kind:"
LONGEST_ORDER = 60
TITLE_FIELDS = (TITLE_FIELD,)
DATE_FIELDS = ("dc.date.issued", "oairecerif.project.startDate", "oairecerif.funding.startDate")

_TECHNICAL = ("dspace.", "cris.policy.")
_TAG = re.compile(r"</?[a-zA-Z][^<>]*>")
_INLINE_TAG = re.compile(r"</?(b|em|i|strong|sub|sup|u)>", re.IGNORECASE)
_DATE = re.compile(r"(\d{4})(?:-(\d\d)(?:-(\d\d))?)?", re.ASCII)


def link_key(field: str, uuid: str) -> str:
    return f"{field}>{uuid}"


def value_key(field: str, text: str) -> str:
    return f"{field}={text[:LONGEST_KEY]}"


def order_key(field: str, text: str) -> str:
    """An item has one for each of its fields, made of the first value."""
    return f"{field}^{text[:LONGEST_ORDER]}"


def collection_key(uuid: str) -> str:
    return f"in:{uuid}"


def document(gate: Gate, stored: StoredItem) -> dict[str, object] | None:
    item = gate.admit(stored)
    if gate.is_tombstone(item):
        return None
    values = {field: item.values(field) for field in item.metadata}
    titles = [spaced(value.text) for value in values.get(TITLE_FIELD, ())]
    return {
        "uuid": item.uuid,
        "keys": [
            _kind_key(gate.site, stored.record.metadata, item.collection),
            *_keys(item, values),
        ],
        "title": titles,
        "names": titles,
        "text": [item.handle, *_texts(values)],
        "content": [spaced(text) for text in gate.texts(item)],
        "by_title": sort_key(item.title).lstrip("\"'“‘«([¿¡ ")[:LONGEST_KEY],
        "by_date": _date(item) << 32 | item.serial,
        "by_serial": item.serial,
        **{f"facet_{name}": sorted(_facet(name, item, values)) for name in FACETS},
    }


def _kind_key(site: Site, metadata: Metadata, collection: str) -> str:
    """Names what chose the item's layout, and the rules under which it was indexed."""
    fields = (ENTITY_FIELD, site.setting("layout.subtype_field"))
    chosen = {
        f: (v.text[:LONGEST_KEY], v.authority) for f in fields for v in metadata.get(f, ())[:1]
    }
    return KIND + json.dumps(
        [fields[1], chosen, collection, site.page_of(metadata, collection).fingerprint]
    )


def hidden_since(site: Site, key: str) -> frozenset[str] | None:
    """None if items of this kind were indexed under today's rules, else the fields now closed."""
    if key not in site.memo:
        site.memo[key] = _hidden_since(site, *json.loads(key.removeprefix(KIND)))
    closed: frozenset[str] | None = site.memo[key]
    return closed


def _hidden_since(
    site: Site, field: str, chosen: dict[str, list[str]], collection: str, fingerprint: str
) -> frozenset[str] | None:
    page = site.page_of(
        {f: (Value(text, None, key),) for f, (text, key) in chosen.items()}, collection
    )
    if field != site.setting("layout.subtype_field"):
        subtypes = ("", *site.subtypes(page.entity, collection))
        pages = [site.page(page.entity, subtype, collection) for subtype in subtypes]
        return frozenset().union(*(each.withheld(frozenset()) for each in pages))
    return None if page.fingerprint == fingerprint else page.withheld(frozenset())


def _keys(item: VisibleItem, values: Metadata) -> Iterator[str]:
    yield ITEM
    yield value_key(ENTITY_FIELD, item.entity)
    yield from map(collection_key, (item.collection, *item.mapped))
    for field, column in values.items():
        if column:
            yield order_key(field, column[0].text)
        for value in column:
            if len(value.text) <= LONGEST_KEY:
                yield value_key(field, value.text)
            if value.authority and value.confidence >= LINKED:
                yield link_key(field, value.authority)


def _texts(values: Metadata) -> Iterator[str]:
    for field, column in values.items():
        if not field.startswith(_TECHNICAL):
            yield from (spaced(without_markup(value.text)) for value in column)


def without_markup(text: str) -> str:
    if "<" not in text and "&" not in text:
        return text
    return unescape(_TAG.sub(" ", _INLINE_TAG.sub("", text)))


def _date(item: VisibleItem) -> int:
    for field in DATE_FIELDS:
        if found := _DATE.match(item.first(field)):
            return int("".join(found.groups("00")))
    return 0


def _facet(name: str, item: VisibleItem, values: Metadata) -> set[str]:
    if name == "entity":
        return {item.entity}
    if name == "files":
        return {"yes" if item.originals else "no"}
    fields = [field for field in values if names_field(FACETS[name].fields, field)]
    texts = {value.text[:LONGEST_KEY] for field in fields for value in values[field]}
    if name == "year":
        return {found[1] for text in texts if (found := _DATE.match(text))}
    return {text.rpartition("::")[2] for text in texts} if name == "type" else texts


def names_field(patterns: Sequence[str], field: str) -> bool:
    return field in patterns or ".".join(field.split(".")[:2]) + "*" in patterns
