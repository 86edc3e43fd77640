"""JSON Lines: one item a line, with metadata in the shape of DSpace's REST API."""

import re
from collections.abc import Iterable, Iterator, Sequence

import msgspec
from msgspec import Struct

from solander.access import VisibleItem
from solander.errors import Report, invalid
from solander.messages import _
from solander.site.fields import is_field_name
from solander.store.records import RESTRICTED, Visibility, as_uuid
from solander.store.tree import Node, Tree

from .incoming import Incoming, IncomingPlace
from .json_parts import (
    JsonCollection,
    JsonPlace,
    JsonValue,
    read_places,
    write_collections,
    write_metadata,
    write_places,
)

# Other keys are passed over, but these would lose a restriction or make a duplicate.
_KEYS = "uuid|handle|withdrawn|visibility|readers|discoverable|securityLevel"
_MISSPELLED = re.compile(rf'"(?!(?:{_KEYS})")((?i:{_KEYS}|security[ _-]level))"\s*:')


class _Line(Struct, kw_only=True):
    uuid: str | None = None
    handle: str | None = None
    metadata: dict[str, msgspec.Raw]  # decoded field by field, so that a fault can name its field
    collections: list[JsonCollection] = []
    withdrawn: bool | None = None
    visibility: Visibility | None = None
    readers: tuple[str, ...] = ()
    discoverable: bool | None = None


class _Places(Struct):
    places: list[JsonPlace] = []


def is_jsonl(text: str) -> bool:
    """Also after a line of comment, so that the fault is found there."""
    return re.match(r'\s*(\{|\[\s*\{|(#|//|```)[^\n]*\n\s*\{")', text) is not None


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
        if found := _MISSPELLED.search(line):
            message = _("Mind the letter case of “%(name)s”: it would not be read.", name=found[1])
            report.error(where, message)
        try:
            record = _record(msgspec.json.decode(line, type=_Line), where, report)
        except (msgspec.MsgspecError, RecursionError) as error:
            report.error(where, str(error))
        else:
            yield record


def _record(line: _Line, where: str, report: Report) -> Incoming:
    record = Incoming(where, handle=(line.handle or "").strip(), withdrawn=line.withdrawn)
    record.visibility = line.visibility or (RESTRICTED if line.readers else None)
    record.readers, record.discoverable = line.readers, line.discoverable is not False
    record.collections = [one.read() for one in line.collections]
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
            given = msgspec.json.decode(raw, type=list[JsonValue], strict=False)
            record.metadata[field] = [value for value in map(JsonValue.read, given) if value.text]
            if all(one.security_level is not None for one in given):
                record.levelled.add(field)
        except msgspec.MsgspecError as error:
            report.error(f"{where}, {field}", str(error))
    return record


def places_in(lines: Iterable[str], source: str) -> Iterator[IncomingPlace]:
    """An export describes each community and collection on the first line that needs it."""
    for number, line in enumerate(lines, 1):
        if '"places"' in line:
            where = f"{source} line {number}"
            try:
                yield from read_places(msgspec.json.decode(line, type=_Places).places, where)
            except msgspec.ValidationError as error:
                raise invalid(where, str(error)) from error
            except (msgspec.DecodeError, RecursionError):
                continue  # it is reported when the items are read


def write_line(item: VisibleItem, tree: Tree, places: Sequence[Node] = ()) -> str:
    line = {
        "uuid": item.uuid,
        "handle": item.handle,
        "metadata": write_metadata(item.metadata),
        "collections": write_collections(item, tree),
        "withdrawn": item.withdrawn,
        "visibility": item.visibility,
        "readers": item.readers,
        **({"places": write_places(places)} if places else {}),
    }
    return msgspec.json.encode(line).decode() + "\n"
