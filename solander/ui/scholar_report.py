"""Which public items Google Scholar would skip, and why.

A process reads every item once, a slice with each request, and after that only those that change.
It starts again when the site is published or the day ends, since either can hide or open things.
"""

import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from solander.access import ANONYMOUS, Gate, Viewer, VisibleItem
from solander.access.following import changes_after, item_count
from solander.access.functions import EDIT, may
from solander.formats.citations.scholar import LARGEST_PDF, full_texts
from solander.formats.citations.work import describe, is_work
from solander.messages import N_
from solander.site import Site
from solander.site.citing import sources
from solander.store.records import PUBLIC

SLICE = 0.7  # seconds
BATCH = 200

ITEM_CAUSES = {
    "title": N_("No public title"),
    "author": N_("No public author"),
    "year": N_("No year of publication"),
    "empty": N_("Neither an abstract nor a PDF that Scholar can read"),
    "folded": N_("The layout keeps the abstract out of view, and Scholar can read no PDF"),
}
# With one of these, Scholar may still list the item by its abstract.
FILE_CAUSES = {
    "large": N_("A PDF is larger than 5 MB"),
    "scanned": N_("A PDF has no searchable text"),
}
CAUSES = ITEM_CAUSES | FILE_CAUSES
# Scholar lists texts only.
_NOT_TEXTS = frozenset({"dataset", "software", "map", "video", "image", "sound"})


class Finding(NamedTuple):
    serial: int
    uuid: str
    collection: str
    causes: tuple[str, ...]


@dataclass
class _Survey:
    day: str
    change: int = 0
    read: set[str] = field(default_factory=set)
    findings: dict[str, Finding] = field(default_factory=dict)


@dataclass(frozen=True)
class Report:
    findings: list[Finding]  # newest first
    progress: float  # 1 once all is read

    def having(self, cause: str = "") -> list[Finding]:
        """Without a cause, those that are skipped altogether."""
        wanted = {cause} if cause else set(ITEM_CAUSES)
        return [one for one in self.findings if not wanted.isdisjoint(one.causes)]


_lock = threading.Lock()


def collections_of(viewer: Viewer, site: Site) -> set[str]:
    nodes = site.tree.nodes.values()
    return {node.uuid for node in nodes if node.is_collection and may(viewer, EDIT, node)}


def scholar_report(gate: Gate) -> Report:
    """Of the collections whose items the viewer may edit."""
    site, own = gate.site, collections_of(gate.viewer, gate.site)
    with _lock:
        survey = site.memo.get(_Survey)
        if survey is None or survey.day != site.today:
            survey = site.memo[_Survey] = _Survey(site.today)
        done = _advance(survey, Gate(ANONYMOUS, site))
        if done and len(survey.read) > item_count():
            survey = site.memo[_Survey] = _Survey(site.today)
            done = _advance(survey, Gate(ANONYMOUS, site))
        findings = [one for one in survey.findings.values() if one.collection in own]
        progress = 1 if done else min(len(survey.read) / max(item_count(), 1), 0.99)
    return Report(sorted(findings, reverse=True), progress)


def _advance(survey: _Survey, public: Gate) -> bool:
    """True if it has come to the end."""
    deadline = time.monotonic() + SLICE
    while True:
        survey.change, changed = changes_after(public, survey.change, BATCH)
        survey.read.update(changed)
        for uuid, item in changed.items():
            if item and (causes := tuple(_causes(public, item))):
                survey.findings[uuid] = Finding(item.serial, uuid, item.collection, causes)
            else:
                survey.findings.pop(uuid, None)
        if len(changed) < BATCH or time.monotonic() > deadline:
            return len(changed) < BATCH


def _causes(public: Gate, item: VisibleItem) -> Iterator[str]:
    if item.withdrawn or item.visibility != PUBLIC or not is_work(item):
        return
    work = describe(item, public.site)
    if work.kind.name in _NOT_TEXTS:
        return
    needed = {"title": work.title, "author": work.authors, "year": work.year}
    yield from (cause for cause, value in needed.items() if not value)
    pdfs = full_texts(work)
    derived = public.derived(item) if pdfs else {}
    large = [file for file in pdfs if file.size > LARGEST_PDF]
    scanned = [file for file in pdfs if file.sha256 in derived and not derived[file.sha256].text]
    if all(file in large or file in scanned for file in pdfs):
        if not work.abstract:
            yield "empty"
        elif _fields_in_view(public.site, item).isdisjoint(item.metadata):
            yield "folded"
    yield from (cause for cause, files in (("large", large), ("scanned", scanned)) if files)


def _fields_in_view(site: Site, item: VisibleItem) -> set[str]:
    """The fields of abstracts that its page shows before any click."""
    layout, roles = item.layout, item.roles
    if (key := ("in view", layout, roles)) not in site.memo:
        tabs = [tab for tab in layout.tabs.values() if layout.admits(roles, tab)]
        first = [tab for tab in tabs if tab.leading] + [tab for tab in tabs if not tab.leading][:1]
        boxes = (layout.boxes[name] for tab in first for name in tab.boxes)
        is_open = (
            b for b in boxes if layout.admits(roles, b) and not (b.collapsed and b.container)
        )
        shown = {one.metadata for box in is_open for one in box.fields}
        site.memo[key] = {name for name, part in sources(site) if part == "abstract"} & shown
    fields: set[str] = site.memo[key]
    return fields
