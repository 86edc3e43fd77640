"""JSON Lines: one item a line, with metadata in the shape of DSpace's REST API."""

import re
from collections.abc import Iterable, Iterator
from typing import Annotated

import msgspec
from msgspec import Meta, Struct

from solander.access import VisibleItem
from solander.content.validation import clean_text
from solander.errors import Report
from solander.messages import _
from solander.site.fields import is_field_name
from solander.store.records import ACCEPTED, NO_CONFIDENCE, Value, Visibility, as_uuid
from solander.store.tree import Tree

from .incoming import CollectionName, Incoming


class _Value(Struct, rename="camel"):
    value: str | int | float
    language: str | None = None
    authority: str | None = None
    confidence: int | None = None
    security_level: Annotated[int, Meta(ge=0, le=2)] | None = None


class _Collection(Struct):
    uuid: str = ""
    handle: str = ""
    name: str = ""


class _Line(Struct, kw_only=True):
    uuid: str | None = None
    handle: str | None = None
    metadata: dict[str, msgspec.Raw]  # decoded field by field, so that a fault can name its field
    collections: list[_Collection] = []
    withdrawn: bool | None = None
    visibility: Visibility | None = None
    readers: tuple[str, ...] = ()


def is_jsonl(text: str) -> bool:
    return re.match(r"\s*(\{|\[\s*\{)", text) is not None


def read_jsonl(text: str, source: str, report: Report) -> list[Incoming]:
    # Not splitlines: that also splits at characters which JSON allows inside a string.
    return list(stream_jsonl(re.split(r"\r\n?|\n", text), source, report))


def stream_jsonl(lines: Iterable[str], source: str, report: Report) -> Iterator[Incoming]:
    stripped = (line.strip("\ufeff\x1a \t\n") for line in lines)
    filled = ((number, line) for number, line in enumerate(stripped, 1) if line)
    for index, (number, line) in enumerate(filled):
        if not index and (line.startswith("[") or line == "{"):
            message = _("This is one JSON document. JSON Lines has one whole item on each line.")
            report.error(source, message)
            return
        where = f"{source} line {number}"
        try:
            record = _record(msgspec.json.decode(line, type=_Line), where, report)
        except (msgspec.MsgspecError, RecursionError) as error:
            report.error(where, str(error))
        else:
            yield record


def _record(line: _Line, where: str, report: Report) -> Incoming:
    record = Incoming(where, handle=(line.handle or "").strip(), withdrawn=line.withdrawn)
    record.visibility, record.readers = line.visibility, line.readers
    record.collections = [
        CollectionName(as_uuid(c.uuid) or "", c.handle, c.name) for c in line.collections
    ]
    record.uuid = as_uuid((line.uuid or "").strip()) or ""
    if line.uuid and not record.uuid:
        report.error(f"{where}, uuid", _("“%(text)s” is not a UUID.", text=line.uuid))
    for field, raw in line.metadata.items():
        if not is_field_name(field):
            report.error(
                f"{where}, {field}", _("“%(name)s” is not a field name like dc.title.", name=field)
            )
            continue
        try:
            given = msgspec.json.decode(raw, type=list[_Value], strict=False)
            record.metadata[field] = [value for value in map(_value, given) if value.text]
            if all(one.security_level is not None for one in given):
                record.levelled.add(field)
        except msgspec.MsgspecError as error:
            report.error(f"{where}, {field}", str(error))
    return record


def _value(given: _Value) -> Value:
    authority = clean_text(given.authority or "")
    # Whoever names an authority and no confidence means the link.
    usual = ACCEPTED if authority else NO_CONFIDENCE
    return Value(
        clean_text(str(given.value)),
        clean_text(given.language or "") or None,
        as_uuid(authority) or authority or None,
        usual if given.confidence is None else given.confidence,
        given.security_level or 0,
    )


def write_line(item: VisibleItem, tree: Tree) -> str:
    nodes = (tree.nodes[uuid] for uuid in (item.collection, *item.mapped))
    line = {
        "uuid": item.uuid,
        "handle": item.handle,
        "metadata": {
            field: [_Value(v.text, v.language, v.authority, v.confidence, v.level) for v in values]
            for field, values in item.metadata.items()
        },
        "collections": [_Collection(node.uuid, node.handle, node.name) for node in nodes],
        "withdrawn": item.withdrawn,
        "visibility": item.visibility,
        "readers": item.readers,
    }
    return msgspec.json.encode(line).decode() + "\n"
