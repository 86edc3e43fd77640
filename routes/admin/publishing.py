"""Reviewing and publishing the draft, and going back to what was published before."""

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue

from solander.access.functions import CONFIGURE, EDIT_FORMS, EDIT_LAYOUTS, EDIT_THEME, may_somewhere
from solander.content.configuration import (
    discard_drafts,
    go_back,
    may_reveal,
    own_drafts,
    publish_drafts,
)
from solander.content.forms import policy_refusal
from solander.errors import Conflict, Invalid, NotFound, Report
from solander.messages import N_, _
from solander.site import current_site, versions
from solander.site.checks import check_documents
from solander.site.differences import differences, document_name
from solander.site.documents import Key
from solander.site.drafts import as_published
from solander.site.exposure import exposures, report_surprises
from solander.store.database import writing
from solander.ui.listing import page_number
from solander.ui.page import Page, admin_page

from ..forms import local_path
from ..request import gate
from ..shell import render_page
from .drafting import drafted, is_mine, only_drafters

blueprint = Blueprint("publishing", __name__, url_prefix="/admin")
blueprint.before_request(only_drafters)
admin_page(
    N_("Draft and versions"),
    "/admin/draft",
    "history",
    EDIT_LAYOUTS,
    N_("Publish changes to the site, or go back to an earlier version."),
    30,
    also=(CONFIGURE, EDIT_FORMS, EDIT_THEME),
)

PAGE_SIZE = 15
MOST_NAMED = 8  # in a notice, which travels in a cookie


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
    every, later = own_drafts(gate().viewer), request.args.getlist("later")
    chosen = {key: draft for key, draft in every.items() if f"{key.kind} {key.name}" not in later}
    before, documents = current_site(), {key: draft.document for key, draft in chosen.items()}
    after, report = as_published(documents), Report()
    changed = before.with_documents(documents)  # without the restrictions that would be kept
    check_documents(after, documents, report)
    report_surprises(before, after, report)
    kept = [Key("restrictions", name) for name in after.names("restrictions")]
    return render_page(
        "admin/site/review.html",
        Page(_("Review and publish")),
        parts=[
            (draft, document_name(after, key), differences(key, before, changed), key in chosen)
            for key, draft in every.items()
        ],
        exposures=exposures(before, after),
        may_reveal=may_reveal(gate().viewer, documents),
        refusal=policy_refusal(gate().viewer, documents),
        designs=may_somewhere(gate().viewer, EDIT_LAYOUTS),
        kept=[line for key in kept if key not in every for line in differences(key, before, after)],
        report=report,
        trouble=trouble,
        stamp=before.stamp,
        later=later,
        back=local_path(request.args.get("back"), ""),
    )


def _releases() -> list[versions.Release]:
    """Those that changed something of the viewer's."""
    return [one for one in versions.releases() if any(map(is_mine, one.keys))]


@blueprint.get("/versions")
def history() -> str:
    every, page = _releases(), page_number(request.args)
    entries = []
    for release in every[(page - 1) * PAGE_SIZE : page * PAGE_SIZE]:
        before, after = versions.site_at(release.number - 1), versions.site_at(release.number)
        entries.append(
            (
                release,
                [
                    (document_name(after, key), differences(key, before, after))
                    for key in filter(is_mine, release.keys)
                ],
            )
        )
    context = {
        "entries": entries,
        "number": page,
        "more": len(every) > page * PAGE_SIZE,
        "changed": drafted(),
    }
    return render_page("admin/site/versions.html", Page(_("Published versions")), **context)


@blueprint.post("/versions/<int(max=1000000000):number>/<any(restore, undo):how>")
def take_back(number: int, how: str) -> ResponseReturnValue:
    release = next((one for one in _releases() if one.number == number), None)
    if release is None:
        raise NotFound(_("There is no such version."))
    left = go_back(gate().viewer, release, undo=how == "undo")
    if profiles := [key.name for key in left if is_mine(key)]:
        flash(_("These profiles stay as they are now: %(names)s.", names=", ".join(profiles)))
    if others := [document_name(gate().site, key) for key in left if not is_mine(key)]:
        names = "; ".join(others[:MOST_NAMED]) + ("; …" if others[MOST_NAMED:] else "")
        flash(_("You may not change these, so they stay as they are now: %(names)s.", names=names))
    return redirect("/admin/draft", 303)
