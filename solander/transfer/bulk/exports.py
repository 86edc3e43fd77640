"""An export as a stream of bytes, so that a download begins at once and needs no room on disk."""

import io
import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import replace
from typing import IO

from solander.access import Gate, VisibleItem
from solander.errors import Fault, Report
from solander.search import Search, every_hit
from solander.store.database import disconnect

from ..exporting import EXPORTERS, export_saf, items_in
from ..losses import Losses

_CHUNK = 1 << 16
_STEP = 500


class HitsOnly(Gate):
    """To an exporter, everything is the hits of one search: the same each time that it asks."""

    def __init__(self, gate: Gate, search: Search) -> None:
        super().__init__(gate.viewer, gate.site)
        self._uuids = [hit.uuid for hit in every_hit(gate, replace(search, brief=True))]

    def everything(self) -> Iterator[VisibleItem]:
        for start in range(0, len(self._uuids), _STEP):
            yield from self.items(self._uuids[start : start + _STEP])


def losses_in(gate: Gate, scope: str, most: int | None) -> dict[str, list[Fault]] | None:
    """What each format would not carry. None if that takes more than `most` items to tell."""
    reports = {kind: Report() for kind in (*EXPORTERS, "saf")}
    losses = {kind: Losses(gate, kind) for kind in reports}
    for number, item in enumerate(items_in(gate, scope)):
        if number == most:
            return None
        for one in losses.values():
            one.note(item)
    for kind, report in reports.items():
        losses[kind].tell(report)
    return {kind: report.warnings for kind, report in reports.items()}


def exported(gate: Gate, kind: str, scope: str = "") -> Iterator[bytes]:
    """The exporters write, so one runs in a thread. A reader who leaves breaks its pipe."""
    source, target = os.pipe()
    with ThreadPoolExecutor(1) as pool, os.fdopen(source, "rb") as pipe:
        writing = pool.submit(copy_context().run, _write, gate, kind, scope, target)
        while chunk := pipe.read(_CHUNK):
            yield chunk
        writing.result()  # a part must not end as if it were the whole


def _write(gate: Gate, kind: str, scope: str, descriptor: int) -> None:
    try:
        with os.fdopen(descriptor, "wb") as target:
            _export(gate, kind, scope, target)
    finally:
        disconnect()


def _export(gate: Gate, kind: str, scope: str, target: IO[bytes]) -> None:
    if kind == "saf":
        export_saf(gate, target, Report(), scope)
    else:
        with io.TextIOWrapper(target, "utf-8", newline="") as text:
            EXPORTERS[kind](gate, text, Report(), scope)
