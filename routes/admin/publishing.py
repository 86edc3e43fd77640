"""Reviewing and publishing the draft, and going back to what was published before."""

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue

from solander.access.functions import CONFIGURE
from solander.content.configuration import discard_drafts, publish_drafts, save_draft
from solander.errors import Conflict, Invalid, NotFound, Report
from solander.messages import N_, _
from solander.site import current_site, versions
from solander.site.checks import check_documents
from solander.site.differences import differences, document_name
from solander.site.documents import Key
from solander.site.drafts import Draft, as_published, drafts
from solander.site.exposure import exposures, report_surprises
from solander.store.database import writing
from solander.ui.listing import page_number
from solander.ui.page import Page, admin_page

from ..forms import local_path
from ..request import gate
from ..shell import render_page
from .drafting import only_configurers

blueprint = Blueprint("publishing", __name__, url_prefix="/admin")
blueprint.before_request(only_configurers)
admin_page(
    N_("Draft and versions"),
    "/admin/draft",
    "history",
    CONFIGURE,
    N_("Publish changes to the site, or go back to an earlier version."),
    30,
)

PAGE_SIZE = 15


@blueprint.route("/draft", methods=["GET", "POST"])
def review() -> ResponseReturnValue:
    """What is published is exactly what this page showed: the same documents, in the same state."""
    if request.method != "POST":
        return _review_page()
    seen = {Key(kind, name): mark for mark, kind, name in map(_three, request.form.getlist("seen"))}
    try:
        if gone := request.form.get("discard"):
            mark, kind, name = _three(gone)
            discard_drafts(gate().viewer, {Key(kind, name): mark})
            flash(_("The changes have been discarded."))
            return redirect("/admin/draft", 303)
        with writing():
            if request.form.get("site") != str(current_site().stamp):
                raise Conflict(
                    _("The draft or the site has changed since you looked. Please look again.")
                )
            publish_drafts(gate().viewer, seen)
    except (Conflict, Invalid) as error:
        return _review_page(str(error)), 409
    flash(_("Published. Readers see it now."))
    return redirect(local_path(request.args.get("back"), "/admin/versions"), 303)


def _three(text: str) -> list[str]:
    return [*text.split(" ", 2), "", ""][:3]


def _review_page(trouble: str = "") -> str:
    every, later = drafts(), request.args.getlist("later")
    chosen = {key: draft for key, draft in every.items() if f"{key.kind} {key.name}" not in later}
    before, documents = current_site(), {key: draft.document for key, draft in chosen.items()}
    after, report = as_published(documents), Report()
    check_documents(after, documents, report)
    report_surprises(before, after, report)
    kept = [Key("restrictions", name) for name in after.names("restrictions")]
    return render_page(
        "admin/site/review.html",
        Page(_("Review and publish")),
        parts=[
            (draft, document_name(after, key), _differences(draft, key in chosen), key in chosen)
            for key, draft in every.items()
        ],
        exposures=exposures(before, after),
        kept=[line for key in kept if key not in every for line in differences(key, before, after)],
        report=report,
        trouble=trouble,
        stamp=before.stamp,
        later=later,
        back=local_path(request.args.get("back"), ""),
    )


def _differences(draft: Draft, chosen: bool) -> list[str]:
    before = current_site()
    return (
        differences(draft.key, before, before.with_documents({draft.key: draft.document}))
        if chosen
        else []
    )


@blueprint.get("/versions")
def history() -> str:
    every, page = versions.releases(), page_number(request.args)
    entries = []
    for release in every[(page - 1) * PAGE_SIZE : page * PAGE_SIZE]:
        before, after = versions.site_at(release.number - 1), versions.site_at(release.number)
        entries.append(
            (
                release,
                [
                    (document_name(after, key), differences(key, before, after))
                    for key in release.keys
                ],
            )
        )
    context = {
        "entries": entries,
        "number": page,
        "more": len(every) > page * PAGE_SIZE,
        "changed": len(drafts()),
    }
    return render_page("admin/site/versions.html", Page(_("Published versions")), **context)


@blueprint.post("/versions/<int(max=1000000000):number>/<any(restore, undo):how>")
def go_back(number: int, how: str) -> ResponseReturnValue:
    """Into the draft, so that going back is reviewed as any change is."""
    release = next((one for one in versions.releases() if one.number == number), None)
    if release is None:
        raise NotFound(_("There is no such version."))
    keys = [key for key in release.keys if key.kind != "restrictions"] or release.keys
    with writing():
        if busy := [key for key in keys if key in drafts()]:
            name = document_name(current_site(), busy[0])
            raise Conflict(
                _("The draft already changes “%(name)s”. Publish or discard that first.", name=name)
            )
        for key in keys:
            save_draft(
                gate().viewer, key, versions.going_back(key, number, undo=how == "undo"), None
            )
    return redirect("/admin/draft", 303)
