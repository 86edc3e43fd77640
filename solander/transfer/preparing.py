"""From sources to a stored preview."""

import hashlib
from collections.abc import Sequence

from msgspec.structs import replace

from solander.access import Viewer, require
from solander.access.functions import IMPORT
from solander.content.batches import applying, first_imported, plans
from solander.content.batches.setup import Setup
from solander.content.batches.staging import Progress, Stager
from solander.content.batches.types import Summary
from solander.errors import Invalid, Report, SolanderError
from solander.messages import _
from solander.store.batches.tables import BatchPlan
from solander.store.database import writing

from .forecast import Forecast
from .packages import take_packages
from .records import Matcher
from .sources import Choices, Contents, Source, is_link, read_source
from .themes import take_themes


def read_sources(sources: Sequence[Source], choices: Choices, report: Report) -> Contents:
    """Records are only recognised here. They are read as they are staged."""
    contents = Contents()
    sources = take_packages(sources, choices, contents, report)
    for source in take_themes(sources, contents, report):
        try:
            read_source(source, choices, contents, report)
        except Invalid as error:
            report.errors += error.faults
    for read, gathered in contents.together.items():
        try:
            read(gathered, contents, report)
        except Invalid as error:
            report.errors += error.faults
    return contents


def prepare(
    viewer: Viewer,
    plan: BatchPlan,
    contents: Contents,
    choices: Choices,
    report: Report,
    sources: Sequence[Source] = (),
    progress: Progress | None = None,
    *,
    dry: bool = False,
) -> Summary:
    """A faulty batch is worked through to its end too, so that every fault is found."""
    if contents.documents or contents.workbook or contents.last_steps:
        require(viewer, IMPORT)
    stager = Stager(viewer, plan, report, progress)
    forecast = Forecast(stager, choices.collection)
    counts = contents.counts | (contents.workbook.counts if contents.workbook else {})
    if contents.places:
        counts |= forecast.place_all(contents.places)
    forecast.configure(contents)
    if contents.records is not None:
        Matcher(forecast, dry=dry).stage(contents.all_records(report))
        counts |= stager.counts
    setup = replace(
        forecast.setup(),
        has_steps=bool(contents.last_steps),
        sources=[source.name for source in sources],
        digest=_digest(sources),
        note="imported" if sources else "batch",
    )
    counts |= _rehearse(viewer, plan, setup, contents, report)
    # Someone else's file is none of a collection administrator's business.
    if sources and viewer.admin and counts.get("created") and (day := first_imported(setup.digest)):
        message = _(
            "The same file was imported on %(date)s. Rows without an id are added again.",
            date=day[:10],
        )
        report.warn(sources[0].name, message)
    summary = replace(plans.summary(plan), counts=counts, detected=contents.detected)
    return stager.finish(setup, summary, dry=dry)


def _rehearse(
    viewer: Viewer, plan: BatchPlan, setup: Setup, contents: Contents, report: Report
) -> dict[str, int]:
    """Writes and takes back. The items take part only if a last step may need them."""
    counts: dict[str, int] = {}
    if setup.is_empty and not (contents.last_steps or contents.remarks):
        return counts
    with writing() as trial:
        try:
            batch = plan.uuid if contents.last_steps else None
            applying.write(viewer, plan, setup, batch=batch, report=report)
            for step in contents.last_steps:
                counts |= step(viewer, report)
            for remark in contents.remarks:
                remark(viewer, report)
        except Invalid as error:
            report.errors += error.faults
        except SolanderError as error:
            report.error(plans.summary(plan).title, str(error))
        trial.rollback()
    return counts


def _digest(sources: Sequence[Source]) -> str:
    whole = hashlib.sha256()
    for source in (one for one in sources if not is_link(one)):
        digest = hashlib.sha256()
        with source.open() as file:
            while chunk := file.read(1 << 20):
                digest.update(chunk)
        whole.update(digest.digest())
    return whole.hexdigest() if sources else ""
