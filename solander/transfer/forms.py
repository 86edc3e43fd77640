"""Fits imported forms and processes in among those that a site has."""

from collections.abc import Iterable
from itertools import count
from typing import Any

from msgspec.structs import replace

from solander.formats.submission.files import numbered
from solander.formats.submission.processes import merged_mapping
from solander.formats.workbook import Mention
from solander.site import Site
from solander.site.deposit.shelf import name_and_place
from solander.site.deposit.types import Block, DepositMapping
from solander.site.documents import Documents, Key, shipped
from solander.site.fields import is_field_name


def fitted(site: Site, imported: Documents) -> dict[Key, Any]:
    """An input or step that other forms or processes use stays as it is: ours gets a number."""
    others = [key for key in _keys(site, "form", "process") if key not in imported]
    busy, names = _parts_of(site, others), dict[Key, str]()
    documents = {}
    for key in sorted(imported, key=lambda key: key.kind not in ("input", "step")):
        document = _renamed(key, imported[key], names)
        if key in busy and site.document(key) != document:
            keys = (Key(key.kind, numbered(key.name, number)) for number in count(2))
            free = (k for k in keys if k not in imported and k not in documents)
            new = next(k for k in free if k not in busy or site.document(k) == document)
            names[key], key = new.name, new
        if key.kind == "mapping":
            document = merged_mapping(site.document(key) or DepositMapping(), document)
        documents[key] = document
    return documents


def _keys(site: Site, *kinds: str) -> list[Key]:
    return [Key(kind, name) for kind in kinds for name in site.names(kind)]


def _parts_of(site: Site, keys: Iterable[Key]) -> set[Key]:
    """The inputs of those forms, and the steps of those processes."""
    parts = set()
    for key in keys:
        if document := site.document(key):
            kind, names = (
                ("input", document.inputs) if key.kind == "form" else ("step", document.steps)
            )
            parts |= {Key(kind, name) for name in names}
    groups = [key for key in _keys(site, "input") if Key("input", name_and_place(key)[0]) in parts]
    return parts | {Key("input", name) for key in groups for name in site.document(key).members}


def _renamed(key: Key, document: Any, names: dict[Key, str]) -> Any:
    def name(kind: str, old: str) -> str:
        return names.get(Key(kind, old), old)

    def blocks(old: tuple[Block, ...]) -> tuple[Block, ...]:
        return tuple(replace(b, input=name("input", b.input), blocks=blocks(b.blocks)) for b in old)

    match key.kind:
        case "input":
            return replace(document, members=tuple(name("input", one) for one in document.members))
        case "process":
            return replace(document, steps=tuple(name("step", one) for one in document.steps))
        case "form":
            pages = tuple(replace(page, blocks=blocks(page.blocks)) for page in document.pages)
            return replace(document, pages=pages)
    return document


def without_leftovers(site: Site, imported: Documents) -> dict[Key, Any]:
    """Removes the inputs that only replaced forms used. What is as shipped stays shipped."""
    after = site.with_documents(imported)
    dropped = _parts_of(site, [key for key in imported if key.kind == "form"])
    dropped -= _parts_of(after, _keys(after, "form"))
    staying = (after.document(key) for key in _keys(after, "input") if key not in dropped)
    dropped -= {Key("input", name) for one in staying for name in one.members}
    changed = {key: one for key, one in imported.items() if one != site.document(key)}
    return {key: None for key in dropped if site.is_own(key)} | {
        key: None if one == shipped(key) else one for key, one in changed.items()
    }


def fields_of(documents: Documents, where: str) -> list[Mention]:
    inputs = [one for key, one in documents.items() if key.kind == "input"]
    names = [name for one in inputs for name in (one.metadata, one.type_field)]
    return [Mention("field", name, where) for name in names if is_field_name(name)]
