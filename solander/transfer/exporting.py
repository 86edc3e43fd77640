"""Writes the items that a viewer may see, as they may see them, one after the other.

A `scope` is the UUID of a community, a collection or one item. Empty: the whole site.
"""

import shutil
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, TextIO

from solander.access import Gate, VisibleItem
from solander.errors import NotFound, Report
from solander.formats.batch_csv import write_batch
from solander.formats.json_parts import write_places
from solander.formats.jsonl import write_line
from solander.formats.saf.notes import PLACES, write_notes
from solander.formats.saf.writer import item_files
from solander.formats.structure import write_structure
from solander.messages import _
from solander.store.identifiers import resolve
from solander.store.records import as_uuid
from solander.store.tree import Node

from .losses import Losses


def find_scope(gate: Gate, name: str) -> str:
    """By UUID, handle or the name of a place."""
    if not name:
        return ""
    nodes = gate.site.tree.nodes
    if uuid := as_uuid(name) or resolve(name):
        return uuid if uuid in nodes else gate.item(uuid).uuid
    named = [n for n in nodes.values() if name.casefold() in map(str.casefold, n.names)]
    if len(named) > 1:
        handles = ", ".join(node.handle for node in named)
        message = _("Several places are called “%(name)s”. Give a handle: %(handles)s.")
        raise NotFound(message % {"name": name, "handles": handles})
    if not named:
        raise NotFound(_("There is no such community or collection."))
    return named[0].uuid


def items_in(gate: Gate, scope: str = "") -> Iterator[VisibleItem]:
    """In the order of their arrival, with those that are only mapped there."""
    if not scope:
        return gate.everything()
    if scope not in gate.site.tree.nodes:
        return (item for item in [gate.item(scope)] if not item.tombstone)
    return gate.within([node.uuid for node in gate.site.tree.collections(scope)])


class _Places:
    """Gives each place once, after those above it."""

    def __init__(self, gate: Gate, scope: str) -> None:
        self._tree = tree = gate.site.tree
        self._told: set[str] = set()
        within = tree.branch(scope) if scope in tree.nodes else () if scope else tree.below()
        self._waiting = [node.uuid for node in within]

    def new(self, item: VisibleItem | None = None) -> list[Node]:
        """At first all of the scope, and later the others that an item lies in."""
        wanted, self._waiting = self._waiting, []
        wanted += (item.collection, *item.mapped) if item else ()
        paths = (self._tree.path(uuid) for uuid in wanted if uuid not in self._told)
        nodes = {n.uuid: n for path in paths for n in path if n.uuid not in self._told}
        self._told |= nodes.keys()
        return list(nodes.values())


def export_jsonl(gate: Gate, target: TextIO, report: Report, scope: str = "") -> int:
    losses, places = Losses(gate, "jsonl"), _Places(gate, scope)
    for item in items_in(gate, scope):
        target.write(write_line(item, gate.site.tree, places.new(item)))
        losses.note(item)
    losses.tell(report)
    return losses.items


def export_csv(gate: Gate, target: TextIO, report: Report, scope: str = "") -> int:
    losses = Losses(gate, "csv")
    target.write("\ufeff")  # without it, Excel takes UTF-8 for a Windows code page
    for item in write_batch(lambda: items_in(gate, scope), gate.site.tree, target):
        losses.note(item)
    losses.tell(report)
    return losses.items


def export_structure(gate: Gate, target: TextIO, scope: str = "") -> int:
    """The places of the scope and those above it, which CSV knows only by their handles."""
    nodes = _Places(gate, scope).new()
    target.write(write_structure(nodes))
    return len(nodes)


def export_saf(gate: Gate, target: Path | IO[bytes], report: Report, scope: str = "") -> int:
    """Into an empty folder, or as a zip archive into a stream, which need not be seekable."""
    losses = Losses(gate, "saf")
    if isinstance(target, Path):
        for name, content in _saf_files(gate, scope, losses):
            (path := target / name).parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as file:
                _copy(content, file)
    else:
        _write_zip(_saf_files(gate, scope, losses), target)
    losses.tell(report)
    return losses.items


def _saf_files(gate: Gate, scope: str, losses: Losses) -> Iterator[tuple[str, bytes | IO[bytes]]]:
    places = _Places(gate, scope)
    nodes = places.new()
    for number, item in enumerate(items_in(gate, scope), 1):
        for name, content in item_files(item, gate.site):
            path = f"item_{number:07}/{name}"  # DSpace takes them in the order of their names
            if isinstance(content, bytes):
                yield path, content
            else:
                with gate.open_file(item, content.number)[1] as stream:
                    yield path, stream
        nodes += places.new(item)
        losses.note(item)
    yield PLACES, write_notes(write_places(nodes))


def _write_zip(files: Iterable[tuple[str, bytes | IO[bytes]]], target: IO[bytes]) -> None:
    """Items' files are stored as they are, so that they stay within the limit on expansion."""
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in files:
            member = zipfile.ZipInfo(name, time.localtime()[:6])
            member.external_attr = 0o644 << 16
            if isinstance(content, bytes):
                member.compress_type = zipfile.ZIP_DEFLATED
            else:
                member.file_size = content.seek(0, 2)  # it decides on 64-bit sizes
                content.seek(0)
            with archive.open(member, "w") as file:
                _copy(content, file)


def _copy(content: bytes | IO[bytes], target: IO[bytes]) -> None:
    if isinstance(content, bytes):
        target.write(content)
    else:
        shutil.copyfileobj(content, target)


EXPORTERS: dict[str, Callable[..., int]] = {"csv": export_csv, "jsonl": export_jsonl}
