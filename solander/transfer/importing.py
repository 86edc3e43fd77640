"""One import: read every source, then write all of it or none."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from solander.access import Viewer
from solander.content.batches import begin_batch, first_imported
from solander.content.configuration import publish
from solander.errors import Invalid, Report
from solander.formats.incoming import Incoming
from solander.messages import _
from solander.store.database import writing

from .layouts import import_layouts
from .names import Names
from .records import RecordImporter
from .sources import Choices, Contents, Source, read_source
from .themes import take_themes

Tracker = Callable[[Sequence[Incoming]], Iterable[Incoming]]  # shows progress as it is iterated


@dataclass
class Outcome:
    report: Report
    counts: dict[str, int] = field(default_factory=dict)
    batch: str | None = None

    @property
    def ok(self) -> bool:
        return not self.report.errors


class _RollBack(Exception):
    pass


def run_import(
    viewer: Viewer, sources: Sequence[Source], choices: Choices, track: Tracker = iter
) -> Outcome:
    outcome, contents = Outcome(Report(choices.strict)), Contents()
    for source in take_themes(sources, contents, outcome.report):
        try:
            read_source(source, choices, contents, outcome.report)
        except Invalid as error:
            outcome.report.errors += error.faults
    for read, gathered in contents.together.items():
        try:
            read(gathered, contents, outcome.report)
        except Invalid as error:
            outcome.report.errors += error.faults
    if contents.streams:
        contents.records = list(contents.all_records(outcome.report))
    if choices.configuration_only and (contents.records is not None or contents.last_steps):
        outcome.report.error(
            sources[0].name,
            _("This holds records, not configuration. Import it on the command line."),
        )
        return outcome
    # A dry run and a faulty one do all the work too, so that they find every fault.
    try:
        with writing():
            batch = _write(viewer, sources, contents, choices, outcome, track)
            if choices.dry_run or not outcome.ok:
                raise _RollBack
        outcome.batch = batch
    except _RollBack:
        outcome.counts = outcome.counts if outcome.ok else dict.fromkeys(outcome.counts, 0)
    outcome.report.tidy()
    return outcome


def _write(
    viewer: Viewer,
    sources: Sequence[Source],
    contents: Contents,
    choices: Choices,
    outcome: Outcome,
    track: Tracker,
) -> str:
    report = outcome.report
    digest = hashlib.sha256(b"".join(hashlib.sha256(s.data).digest() for s in sources)).hexdigest()
    earlier = first_imported(digest)
    batch = begin_batch(viewer, [source.name for source in sources], digest)
    outcome.counts |= contents.counts
    if contents.needed:
        names = Names(viewer, report)
        names.note_mentions(contents.needed)
        names.register()
    if contents.documents and not report.errors:
        try:
            publish(viewer, contents.documents, report)
        except Invalid:
            return batch  # its faults are in the report
    names = Names(viewer, report)
    names.note_mentions(
        [*contents.mentions, *(contents.workbook.mentions if contents.workbook else ())]
    )
    names.note_records(contents.records or ())
    names.register()
    if contents.workbook:
        outcome.counts |= contents.workbook.counts
        import_layouts(viewer, contents.workbook, report)
    if contents.records is not None:
        importer = RecordImporter(viewer, batch, choices.collection, report)
        outcome.counts |= importer.run(contents.records, track)
    for step in contents.last_steps:
        outcome.counts |= step(viewer, report)
    for remark in contents.remarks:
        remark(viewer, report)
    if earlier and outcome.counts.get("created"):
        message = _(
            "The same file was imported on %(date)s. Rows without an id are added again.",
            date=earlier[:10],
        )
        report.warn(sources[0].name, message)
    return batch
