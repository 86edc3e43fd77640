"""The list of batches, and one batch: its progress, its preview, its outcome."""

import codecs
from contextlib import suppress
from dataclasses import asdict

from flask import Blueprint, Response, flash, redirect, request
from flask.typing import ResponseReturnValue
from msgspec.structs import replace

from solander.access.functions import BULK_EDIT, IMPORT
from solander.content.batches import plans
from solander.content.batches.types import Conflicts, Summary
from solander.content.bulk.operations import EditHits, Merge
from solander.errors import Conflict, Invalid, NotFound, invalid
from solander.formats.citations.lists import write_rows
from solander.messages import N_, _
from solander.store.batches.tables import BatchPlan
from solander.transfer.batches import discard_batch, list_batches, report_of
from solander.transfer.bulk import running
from solander.transfer.bulk.orders import Undo, Upload, order_of
from solander.ui.bulk import review
from solander.ui.listing import page_number
from solander.ui.page import Page, admin_page
from solander.ui.templates import render

from ...downloads import send_pieces
from ...request import gate, is_partial
from ...shell import render_page
from .desk import URL, new_once, only_bulk_editors, page_below, to_preview
from .upload import DELIMITERS, ENCODINGS, ReadingForm

blueprint = Blueprint("bulk", __name__, url_prefix=URL)
blueprint.before_request(only_bulk_editors)
blueprint.add_app_template_global(new_once, "bulk_once")

admin_page(
    N_("Bulk editing"),
    URL,
    "list",
    BULK_EDIT,
    N_("Upload, export and change many items at once, and undo a batch."),
    order=11,
    also=(IMPORT,),
    group="content",
)

PAGE_SIZE = 20
FAULTS_A_PAGE = 50
BUSY = ("reading", "applying")


@blueprint.get("")
def index() -> str:
    number = page_number(request.args)
    found = list_batches(gate().viewer, (number - 1) * PAGE_SIZE, PAGE_SIZE + 1)
    return render_page(
        "admin/bulk/index.html",
        Page(_("Bulk editing")),
        batches=found[:PAGE_SIZE],
        number=number,
        more=len(found) > PAGE_SIZE,
        review=review,
    )


@blueprint.get("/<key:uuid>")
def show(uuid: str) -> ResponseReturnValue:
    plan = plans.open_plan(gate().viewer, uuid)
    if not is_partial():
        return _page(plan)
    if plan.state in BUSY:
        percent = running.progress_of(plan)
        return render("admin/bulk/progress.html", batch=plans.summary(plan), percent=percent)
    return "", 204, {"HX-Refresh": "true"}


@blueprint.post("/<key:uuid>")
def act(uuid: str) -> ResponseReturnValue:
    action = request.form.get("do", "")
    if action == "discard":
        with suppress(NotFound):  # by the first of two clicks
            discard_batch(gate().viewer, uuid)
        flash(_("The batch was discarded. Nothing was changed."))
        return redirect(URL, 303)
    plan = plans.open_plan(gate().viewer, uuid)
    try:
        if action == "undo":
            return to_preview(Undo(uuid))
        if action in ("again", "reread"):
            return _again(plan, reread=action == "reread")
        if action in ("apply", "leave-out"):
            _confirm(plan, leave_out=action == "leave-out")
    except Conflicts:
        return _page(plans.open_plan(gate().viewer, uuid)), 409
    except (Conflict, Invalid) as error:
        status = 409 if isinstance(error, Conflict) else 422
        return _page(plans.open_plan(gate().viewer, uuid), str(error)), status
    return redirect(f"{URL}/{uuid}", 303)


def _confirm(plan: BatchPlan, *, leave_out: bool) -> None:
    if plan.state == "ready" and plans.summary(plan).cautions and "meant" not in request.form:
        raise invalid("", _("Read the caution, and tick the box to go on."))
    running.confirm(gate().viewer, plan.uuid, request.form.get("mark", ""), leave_out=leave_out)


def _again(plan: BatchPlan, *, reread: bool) -> ResponseReturnValue:
    if (order := order_of(plan)) is None:
        return redirect(f"{URL}/{plan.uuid}", 303)
    if reread and isinstance(order, Upload):
        if not (form := ReadingForm()).validate():
            raise invalid("", _("Not a valid choice."))
        order = replace(order, choices=form.choices())
    return to_preview(order, again=plan.uuid)


@blueprint.get("/<key:uuid>/report.csv")
def report(uuid: str) -> Response:
    found = report_of(gate().viewer, uuid)
    kinds = (("error", found.errors), ("warning", found.warnings))
    rows = [(kind, one.where, one.message) for kind, faults in kinds for one in faults]
    return send_pieces(write_rows([("kind", "where", "message"), *rows]), "report", "csv")


def _page(plan: BatchPlan, problem: str = "") -> str:
    batch, order = plans.summary(plan), order_of(plan)
    page = page_below(batch.title)
    if batch.state in BUSY:
        return render_page(
            "admin/bulk/busy.html", page, batch=batch, percent=running.progress_of(plan)
        )
    view, own = review.Review(gate(), plan, batch), plans.is_author(gate().viewer, plan)
    conflicts, in_conflict = view.conflicts() if batch.state == "ready" else ([], 0)
    reading = None
    if own and isinstance(order, Upload):
        given = asdict(order.choices) | {"encoding": order.choices.encoding or ""}
        reading = ReadingForm(formdata=None, data=given)
    return render_page(
        "admin/bulk/batch.html",
        page,
        batch=batch,
        own=own,
        problem=problem or ("" if conflicts else batch.problem),
        mark=running.mark_of(plan),
        repeatable=own and order is not None,
        whole=isinstance(order, Merge),
        form_url=order.form if own and isinstance(order, EditHits) else "",
        reading=reading,
        detected=_detected(batch),
        conflicts=conflicts,
        in_conflict=in_conflict,
        places=list(view.places()),
        review=review,
        **_lists(view),
    )


def _lists(view: review.Review) -> dict[str, object]:
    """The page of faults and the page of changes that the address asks for."""
    args, found = request.args, plans.report(view.plan)
    start, first = (min(max(args.get(name, 0, int), 0), 10**9) for name in ("start", "fault"))
    effect, words = args.get("effect", ""), args.get("words", "").strip()[:200]
    changes, following = view.page(start, effect, words)
    faults = [*found.errors, *found.warnings]
    return {
        "changes": changes,
        "start": start,
        "following": following,
        "asked": {name: text for name, text in (("effect", effect), ("words", words)) if text},
        "faults": view.remarks(faults[first : first + FAULTS_A_PAGE]),
        "first_fault": first,
        "all_faults": len(faults),
        "errors": len(found.errors),
        "faults_a_page": FAULTS_A_PAGE,
    }


def _detected(batch: Summary) -> list[tuple[str, str, str, str]]:
    names = {codecs.lookup(key).name: _(name) for key, name in ENCODINGS.items()}
    return [
        (
            one.source,
            names.get(codecs.lookup(one.encoding).name, one.encoding),
            _(DELIMITERS[one.delimiter]) if one.delimiter in DELIMITERS else one.delimiter,
            one.separator,
        )
        for one in batch.detected[:10]
    ]
