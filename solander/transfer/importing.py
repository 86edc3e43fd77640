"""One import from start to end: all of it is written, or none."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from solander.access import Viewer
from solander.content.batches import applying, plans
from solander.content.batches.staging import Progress
from solander.content.batches.types import Conflicts
from solander.errors import Conflict, Fault, Invalid, Report
from solander.formats.incoming import Incoming
from solander.messages import _

from .preparing import prepare, read_sources
from .sources import Choices, Contents, Source

Tracker = Callable[[Sequence[Incoming]], Iterable[Incoming]]  # shows progress as it is iterated


@dataclass
class Outcome:
    report: Report
    counts: dict[str, int] = field(default_factory=dict)
    batch: str | None = None

    @property
    def ok(self) -> bool:
        return not self.report.errors


def run_import(
    viewer: Viewer,
    sources: Sequence[Source],
    choices: Choices,
    track: Tracker = iter,
    *,
    progress: Progress | None = None,
) -> Outcome:
    """`track` is given all records at once, so a large import uses `progress` instead."""
    report = Report(choices.strict)
    contents = read_sources(sources, choices, report)
    if choices.configuration_only and (
        contents.records is not None or contents.last_steps or contents.places
    ):
        report.error(
            sources[0].name,
            _("This holds records, not configuration. Import it on the command line."),
        )
        return Outcome(report)
    if track is not iter and contents.records is not None:
        records = list(contents.all_records(report))
        contents.records, contents.streams = [], [track(records)]
    title = plans.title_of(source.name for source in sources)
    return run_contents(viewer, title, contents, choices, report, progress, sources)


def run_contents(
    viewer: Viewer,
    title: str,
    contents: Contents,
    choices: Choices,
    report: Report,
    progress: Progress | None = None,
    sources: Sequence[Source] = (),
) -> Outcome:
    """Prepares and applies. A dry run, or one that fails, leaves nothing behind."""
    outcome, plan = Outcome(report), plans.begin(viewer, title)
    try:
        summary = prepare(
            viewer, plan, contents, choices, report, sources, progress, dry=choices.dry_run
        )
        outcome.counts = summary.counts
        report.warnings += [Fault(title, caution) for caution in summary.cautions]
        if outcome.ok and not choices.dry_run:
            summary = applying.apply(
                viewer, plan, leave_out=choices.leave_out, steps=contents.last_steps
            )
            outcome.counts, outcome.batch = summary.counts, summary.uuid
            stored = plans.report(plans.open_plan(viewer, summary.uuid)).warnings
            report.warnings[:] = dict.fromkeys([*report.warnings, *stored])
    except (Conflicts, Invalid) as error:
        report.errors += error.faults
    except Conflict as error:
        report.error(title, str(error))
    finally:
        if not outcome.batch:
            with suppress(Conflict):  # interrupted just after its commit
                plans.discard(plan)
    if not outcome.ok:
        outcome.counts = dict.fromkeys(outcome.counts, 0)
    return outcome
