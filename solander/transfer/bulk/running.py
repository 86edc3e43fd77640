"""Takes an order through its batch: begun, previewed (perhaps again), and confirmed."""

import hashlib
from functools import partial

from msgspec.structs import replace

from solander.access import Viewer
from solander.access.functions import BULK_EDIT, IMPORT, may_somewhere
from solander.content.batches import applying, plans
from solander.content.batches.undoing import begin_undo, stage_undo
from solander.content.bulk.hits import stage_hits
from solander.content.bulk.merging import Merger, check_none_left
from solander.content.bulk.operations import EditHits, Merge
from solander.errors import Conflict, Forbidden, SolanderError
from solander.messages import _
from solander.store.batches import gauge, rows
from solander.store.batches.tables import BatchPlan
from solander.store.database import now, writing

from ..batches import apply_batch, queue_apply
from .orders import Order, Undo, Upload, as_request, order_of
from .uploads import sources_in, stage_upload

FEW_ITEMS = 200  # so many are not worth a job
FEW_BYTES = 100_000


def may_edit_in_bulk(viewer: Viewer) -> bool:
    """It opens the tools. Each item is still judged as a single edit of it would be."""
    return viewer.signed_in and any(may_somewhere(viewer, one) for one in (BULK_EDIT, IMPORT))


def begin(viewer: Viewer, title: str, order: Order, once: str) -> tuple[BatchPlan, bool]:
    """The batch, and whether it is new and so has to be staged."""
    if not may_edit_in_bulk(viewer):
        raise Forbidden
    request = as_request(order, once)
    with writing():
        same = BatchPlan.filter(account=viewer.uuid, request=request)
        if plan := same.where(BatchPlan.state != plans.DISCARDED).first():
            return plan, False
        if isinstance(order, Undo):
            plan = begin_undo(viewer, order.batch)
            plans.update(plan, "reading", request=request)
            return plan, True
        return plans.begin(viewer, title[:300], request), True


def begin_again(viewer: Viewer, batch: str, order: Order, once: str) -> tuple[BatchPlan, bool]:
    """A new preview in place of the old one."""
    request = as_request(order, once)
    with writing():
        plan = plans.open_plan(viewer, batch)
        if not plans.is_author(viewer, plan):
            raise Forbidden
        if plan.request == request or plan.state not in ("ready", "failed"):
            return plan, False
        old = plans.summary(plan)
        blank = replace(old, saved=now(), counts={}, changes=0, cautions=[], problem="")
        summary = plans.encoded(replace(blank, warnings=0, errors=0, detected=[]))
        changes = {"request": request, "summary": summary, "faults": "[[], []]", "setup": "{}"}
        plans.update(plan, "ready", "failed", state="reading", done=0, **changes)
        return plan, True


def is_small(viewer: Viewer, order: Order) -> bool:
    match order:
        case Upload():
            # A small archive can hold a great deal.
            heads = [source.head() for source in sources_in(order)]
            return sum(map(len, heads)) < FEW_BYTES and not any(h[:2] == b"PK" for h in heads)
        case EditHits():
            return order.total <= FEW_ITEMS
        case Undo():
            return plans.summary(plans.open_plan(viewer, order.batch)).changes <= FEW_ITEMS
        case Merge():
            return True


def stage(batch: str) -> None:
    """With the rights that its author has now. It ends up ready, or fails and says why."""
    plan = plans.find(batch)
    if not (plan and plan.state == "reading" and (order := order_of(plan))):
        return
    try:
        _stage(plans.author_now(plan), plan, order)
    except SolanderError as error:
        plans.note_failure(plan, str(error))
    except BaseException:
        plans.note_failure(plan, _("It was interrupted by a fault. Nothing was changed."))
        raise


def _stage(viewer: Viewer, plan: BatchPlan, order: Order) -> None:
    if not may_edit_in_bulk(viewer):
        raise Forbidden
    match order:
        case Upload():
            stage_upload(viewer, plan, order)
        case EditHits():
            stage_hits(viewer, plan, order)
        case Merge():
            Merger(viewer, plan, order).stage()
        case Undo():
            stage_undo(viewer, plan)


def mark_of(plan: BatchPlan) -> str:
    """Names one preview of a batch, so that nobody confirms what they have not been shown."""
    return hashlib.sha256(plan.request.encode()).hexdigest()[:16]


def confirm(viewer: Viewer, batch: str, mark: str, *, leave_out: bool = False) -> None:
    """A merge is whole or nothing, so it leaves no item out."""
    plan = plans.open_plan(viewer, batch)
    if plan.state in ("applying", "applied"):
        return
    if mark != mark_of(plan):
        raise Conflict(_("There is a newer preview. Look at it, and then apply it."))
    order = order_of(plan)
    if isinstance(order, Merge):
        applying.apply(viewer, plan, steps=[partial(check_none_left, order)])
    elif plans.summary(plan).changes <= FEW_ITEMS:
        apply_batch(viewer, batch, leave_out=leave_out)
    else:
        queue_apply(viewer, batch, leave_out=leave_out)


def progress_of(plan: BatchPlan) -> int | None:
    """In percent. None while a file is read: how many records it has is not known beforehand."""
    if plan.state == "applying":
        # Its rows are judged again only if rights or the site have changed, and that takes longest.
        written, changes = gauge.percent_of(plan.uuid), max(plans.summary(plan).changes, 1)
        return (min(80 * plan.done // changes, 80) + written // 5) if plan.done else written
    order, total = order_of(plan), 0
    if isinstance(order, EditHits):
        total = order.total
    elif isinstance(order, Undo) and (undone := plans.find(order.batch)):
        total = plans.summary(undone).changes
    return min(100 * plan.done // total, 99) if total else None


def items_in_conflict(plan: BatchPlan, most: int) -> list[str]:
    """The UUIDs that go with the first of `conflicts_of`."""
    numbers = (number for number, *_rest in rows.in_conflict(plan.id)[:most])
    return [row.uuid for number in numbers for row in rows.page(plan.id, number - 1, 1)]
