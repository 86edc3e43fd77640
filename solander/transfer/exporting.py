"""Writes all the items that a viewer may see, as they may see them."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import TextIO

from solander.access import Gate, VisibleItem
from solander.errors import Report
from solander.formats.batch_cells import SEPARATOR
from solander.formats.batch_csv import write_batch
from solander.formats.jsonl import write_line
from solander.messages import _, ngettext
from solander.store.records import PUBLIC


def export_jsonl(gate: Gate, target: TextIO, report: Report) -> int:
    tally: Counter[str] = Counter()
    for item in gate.everything():
        target.write(write_line(item, gate.site.tree))
        tally.update(items=1, files=bool(item.files))
    _warn_of_files(tally["files"], report)
    return tally["items"]


def export_csv(gate: Gate, target: TextIO, report: Report) -> int:
    tally: Counter[str] = Counter()
    target.write("\ufeff")  # without it, Excel takes UTF-8 for a Windows code page
    for item in write_batch(gate.everything, gate.site.tree, target):
        tally.update(["items", *set(_losses(item))])
    _warn_of_files(tally["files"], report)
    if count := tally["levels"]:
        message = _(
            "CSV has no security levels: on another site, restricted values would be public."
        )
        report.warn(_items(count), f"{message} {_('JSON Lines keeps them.')}")
    if count := tally["closed"]:
        message = _(
            "CSV cannot say that an item is restricted or unlisted: on another site it"
            " would be public."
        )
        report.warn(_items(count), f"{message} {_('JSON Lines keeps them.')}")
    if count := tally["separator"]:
        message = _("A value holds “||”, and on another site would become two.")
        report.warn(_items(count), f"{message} {_('JSON Lines keeps them.')}")
    return tally["items"]


def _losses(item: VisibleItem) -> Iterator[str]:
    if item.visibility != PUBLIC:
        yield "closed"
    if item.files:
        yield "files"
    for value in (value for values in item.metadata.values() for value in values):
        if value.level:
            yield "levels"
        if SEPARATOR in value.text:
            yield "separator"


def _warn_of_files(count: int, report: Report) -> None:
    if count:
        report.warn(_items(count), _("This format holds metadata only, not the files."))


def _items(count: int) -> str:
    return ngettext("%(count)d item", "%(count)d items", count)


EXPORTERS: dict[str, Callable[[Gate, TextIO, Report], int]] = {
    "csv": export_csv,
    "jsonl": export_jsonl,
}
