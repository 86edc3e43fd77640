"""What the index holds of an item: only what every one of its readers sees."""

import json
import re
from collections.abc import Iterator, Sequence
from html import unescape

from solander.access import Gate, Viewer, VisibleItem
from solander.access.contexts import OWNED, contexts, keys_of_item
from solander.access.functions import reading
from solander.access.policies import turning_days
from solander.site import Site
from solander.site.queries import FACETS, LONGEST_KEY
from solander.store.items import StoredItem
from solander.store.records import (
    ENTITY_FIELD,
    LINKED,
    RESTRICTED,
    TITLE_FIELD,
    UNLISTED,
    Metadata,
    Record,
    Value,
)
from solander.store.tree import sort_key

from .schema import spaced

ITEM = "item"
KIND = "kind:"
CLOSED = "closed"
READER = "reader:"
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
    if item is None or item.tombstone or item.visibility == UNLISTED:
        return None
    values = {field: item.values(field) for field in item.metadata}
    titles = [spaced(value.text) for value in values.get(TITLE_FIELD, ())]
    return {
        "uuid": item.uuid,
        "keys": [
            _kind_key(gate.site, stored.record),
            *_reader_keys(stored),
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


def _reader_keys(stored: StoredItem) -> list[str]:
    record = stored.record
    if record.visibility != RESTRICTED:
        return []
    keys = [*keys_of_item(stored.uuid, record), *(f"group:{name}" for name in record.readers)]
    return [CLOSED, *(READER + key for key in keys)]


def keys_of_reader(viewer: Viewer) -> list[str]:
    """One of these is on each restricted item that the gate lets the viewer read."""
    granted = (key for held in viewer.acting if reading(held.functions) for key in held.keys)
    own = [f"{OWNED.name}:{viewer.uuid}", *(f"group:{name}" for name in viewer.groups)]
    return [READER + key for key in (*own, *granted)] if viewer.signed_in else []


def _kind_key(site: Site, record: Record) -> str:
    """Names what chose the item's layout, the rules it was indexed under, and for how long."""
    metadata, fields = record.metadata, (ENTITY_FIELD, site.setting("layout.subtype_field"))
    chosen = {
        f: (v.text[:LONGEST_KEY], v.authority) for f in fields for v in metadata.get(f, ())[:1]
    }
    rules = [
        fields[1],
        chosen,
        record.collection,
        site.page_of(metadata, record.collection).fingerprint,
    ]
    days = turning_days(policy for file in record.files for policy in file.policies)
    today = site.today if days else ""
    span = [
        max((d for d in days if d <= today), default=""),
        min((d for d in days if d > today), default="9999"),
    ]
    return KIND + json.dumps(
        [rules, span, sorted(contexts) if record.visibility == RESTRICTED else []]
    )


def hidden_since(site: Site, key: str, today: str) -> frozenset[str] | None:
    """None if items of this kind were indexed under today's rules, else the fields now closed."""
    if key not in site.memo:
        rules, span, known = json.loads(key.removeprefix(KIND))
        site.memo[key] = _hidden_since(site, *rules), span, known
    closed: frozenset[str] | None
    closed, (first, beyond), known = site.memo[key]
    current = first <= today < beyond and known in ([], sorted(contexts))
    return closed if current else closed or frozenset()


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
