"""A file beside exported XML with what that cannot carry. DSpace never reads it.

It holds the differences between the site and what the XML alone gives. Each has a mark of what
the XML gave, so that whatever someone has edited in the XML since then wins.
"""

import hashlib
from typing import Any

import msgspec
from msgspec import Struct

from solander.errors import Report, invalid
from solander.messages import _
from solander.site.deposit.shelf import DEPOSIT_KINDS
from solander.site.documents import KINDS, Documents, Key

from .processes import merged_mapping

EXTRAS = "solander-extras.json"
_FORMAT = "solander-forms"


class Extras(Struct, tag_field="format", tag=_FORMAT):
    """Documents are named "<kind>/<name>" here."""

    names: dict[str, str] = {}  # of the inputs, by the address of their fields
    # Of the inputs, forms and lists that the XML holds: by part, its mark and its real value.
    parts: dict[str, dict[str, tuple[str, Any]]] = {}
    # The others name each other, and are arranged differently in XML: so all of them, or none.
    mark: str = ""
    rest: dict[str, Any] = {}


def is_extras(data: bytes) -> bool:
    return f'"{_FORMAT}"'.encode() in data[:50]


def read_extras(data: bytes, where: str) -> Extras:
    try:
        return msgspec.json.decode(data.removeprefix(b"\xef\xbb\xbf"), type=Extras)
    except (msgspec.MsgspecError, UnicodeDecodeError, RecursionError) as error:
        raise invalid(where, str(error)) from error


def write_extras(extras: Extras) -> bytes:
    return msgspec.json.format(msgspec.json.encode(extras), indent=1) + b"\n"


def _mark(value: object) -> str:
    """Defaults are not encoded, so a part that a later release adds changes no mark."""
    return hashlib.sha256(msgspec.json.encode(value, order="sorted")).hexdigest()[:12]


def _by_path(documents: Documents) -> dict[str, Any]:
    return {f"{key.kind}/{key.name}": document for key, document in documents.items()}


def differing(real: Any, read: Any) -> list[str]:
    return [part for part in real.__struct_fields__ if getattr(real, part) != getattr(read, part)]


def extras_for(site: Documents, from_xml: Documents, names: dict[str, str]) -> Extras:
    real, read = _by_path(site), _by_path(from_xml)
    parts = {
        path: {
            part: (_mark(getattr(read[path], part)), getattr(document, part))
            for part in differing(document, read[path])
        }
        for path, document in real.items()
        if path in read and path.startswith(("input/", "form/", "list/"))
    }
    mark = _mark({path: document for path, document in read.items() if path not in parts})
    return Extras(names, parts, mark, {p: one for p, one in real.items() if p not in parts})


def with_extras(from_xml: Documents, extras: Extras, where: str, report: Report) -> dict[Key, Any]:
    documents = dict(_typed(path, plain, where) for path, plain in extras.rest.items())
    rest, named = {}, set(extras.names.values())
    for key, document in from_xml.items():
        path = f"{key.kind}/{key.name}"
        if path in extras.parts:
            plain = _patched(document, extras.parts[path], f"{where}, {path}", report)
            documents[key] = _typed(path, plain, where)[1]
        elif key.kind == "input" and key.name not in named:  # added since, to some form
            documents[key] = document
        else:
            rest[key] = document
    if _mark(_by_path(rest)) != extras.mark:
        report.warn(where, _("The XML has been edited since the export, so its processes count."))
        for key, document in rest.items():
            merges = key.kind == "mapping" and key in documents
            documents[key] = merged_mapping(documents[key], document) if merges else document
    return documents


def _patched(document: Any, parts: dict[str, tuple[str, Any]], where: str, report: Report) -> Any:
    plain = msgspec.to_builtins(document)
    for part, (mark, value) in parts.items():
        if _mark(getattr(document, part, None)) == mark:
            plain[part] = value
        else:
            message = _("This has been edited since the export, so the XML alone gives it.")
            report.warn(f"{where}, {part}", message)
    return plain


def _typed(path: str, plain: Any, where: str) -> tuple[Key, Any]:
    kind, _slash, name = path.partition("/")
    if kind not in DEPOSIT_KINDS or not name:
        raise invalid(where, _("“%(name)s” is no part of a form or process.", name=path))
    try:
        return Key(kind, name), msgspec.convert(plain, KINDS[kind])
    except msgspec.ValidationError as error:
        raise invalid(f"{where}, {path}", str(error)) from error
