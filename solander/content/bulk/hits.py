"""Stages one operation for every hit of a search."""

from dataclasses import replace as changed

from msgspec.structs import replace

from solander.access import Viewer
from solander.access.sight import Sight
from solander.content.batches import plans
from solander.content.batches.setup import Setup
from solander.content.batches.staging import Stager
from solander.errors import Forbidden, Invalid, NotFound, Report
from solander.messages import _
from solander.search import every_hit
from solander.store import items
from solander.store.batches.tables import BatchPlan

from .operations import EditHits
from .rewriting import function_for, rewrite_for

NOT_ALLOWED = "not_allowed"  # among a batch's counts


def stage_hits(viewer: Viewer, plan: BatchPlan, order: EditHits) -> None:
    """Unlike a row of a file, a hit that cannot be changed is no mistake: it is left out."""
    stager, refused = Stager(viewer, plan, Report()), 0
    rewrite, needed = rewrite_for(order.operation), function_for(order.operation)
    for hit in every_hit(stager.gate, changed(order.search, brief=True)):
        with stager.row(hit.handle):
            try:
                if not (needed.name in hit.functions and (stored := items.load(hit.uuid))):
                    raise Forbidden
                record = rewrite(Sight(viewer, stager.site, hit.uuid, stored.record), stored.record)
                stager.change(hit.handle, hit.uuid, stored.revision, record)
            except (Forbidden, NotFound):
                refused += 1
            except Invalid as error:
                refused += 1
                for fault in error.faults:
                    message = f"{fault.message} {_('It is left out.')}"
                    stager.report.warn(f"{hit.handle}, {fault.where}", message)
    counts = stager.counts | ({NOT_ALLOWED: refused} if refused else {})
    stager.finish(Setup(note="batch"), replace(plans.summary(plan), counts=counts))
