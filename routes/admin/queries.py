"""The editor of stored queries. It writes to the site's draft."""

from dataclasses import replace
from urllib.parse import quote

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue

from solander.access.functions import EDIT_LAYOUTS, require
from solander.content.configuration import own_drafts, save_draft
from solander.errors import Conflict, NotFound
from solander.messages import N_, _
from solander.site import Site
from solander.site.documents import Key, shipped
from solander.site.drafts import draft_site, mark_of
from solander.site.queries import CHARTS, FACETS, SORTS, WAYS, StoredQuery, is_query_name
from solander.site.query_checks import DEEPEST
from solander.ui.labels import labels_for
from solander.ui.language import current_language
from solander.ui.listing import facet_label, sort_label
from solander.ui.page import Link, Page, admin_page
from solander.ui.query_form import QueryForm
from solander.ui.query_trial import Trial, try_query, uses_of_queries
from solander.ui.templates import render

from ..request import gate, is_partial
from ..shell import render_page

URL = "/admin/queries"

blueprint = Blueprint("queries", __name__, url_prefix=URL)
admin_page(
    N_("Stored queries"),
    URL,
    "search",
    replace(EDIT_LAYOUTS, site_only=True),  # any place's layout can use any query
    N_("What the lists on pages find, and how readers can sort and filter them."),
    order=32,
)


@blueprint.before_request
def only_designers_of_the_site() -> None:
    require(gate().viewer, EDIT_LAYOUTS)


@blueprint.get("")
def index() -> ResponseReturnValue:
    typed = request.args.get("name")
    if typed is not None and is_query_name(typed.strip()):
        return redirect(_url(typed.strip()), 303)
    site, changed = draft_site(), own_drafts(gate().viewer)
    uses = uses_of_queries(site)
    names = sorted({*site.names("query"), *gate().site.names("query"), *uses}, key=str.casefold)
    rows = [
        (name, _url(name), _state(site, name), Key("query", name) in changed, uses.get(name, []))
        for name in names
    ]
    page = Page(_("Stored queries"))
    html = render_page(
        "admin/queries/index.html", page, rows=rows, changed=len(changed), typed=typed
    )
    return html, 200 if typed is None else 422


@blueprint.route("/<name>", methods=["GET", "POST"])
def edit(name: str) -> ResponseReturnValue:
    if not is_query_name(name):
        raise NotFound(_("This cannot name a query."))
    site, key = draft_site(), Key("query", name)
    sample = request.values.get("sample", "")
    if request.method != "POST":
        form = QueryForm.of(site.query(name) or StoredQuery())
        return _editor(site, key, form, mark_of(site, key), sample)
    form, seen = QueryForm.sent(request.form), request.form.get("seen", "")
    if is_partial():
        return render("admin/queries/trial.html", trial=_trial(name, form, sample), form=form)
    action, _colon, target = request.form.get("do", "save").partition(":")
    if action in ("save", "drop"):
        return _store(site, key, form, seen, sample, drop=action == "drop")
    form.press(action, target)
    form.focus = "sample" if action == "try" else form.focus
    return _editor(site, key, form, seen, target if action == "try" and target else sample)


def _store(
    site: Site, key: Key, form: QueryForm, seen: str, sample: str, *, drop: bool
) -> ResponseReturnValue:
    if not drop and (problems := list(form.problems())):
        return _editor(site, key, form, seen, sample, problems), 422
    try:
        save_draft(gate().viewer, key, None if drop else form.query(), seen)
    except Conflict as error:
        advice = _("What you typed is below. Sending it again replaces their version.")
        site = draft_site()
        return _editor(
            site, key, form, mark_of(site, key), sample, [("", f"{error} {advice}")]
        ), 409
    if drop:
        flash(
            _("The query is reset in the draft.")
            if shipped(key)
            else _("The query is deleted in the draft.")
        )
        return redirect(URL, 303)
    flash(_("The query is saved in the draft."))
    return redirect(_url(key.name) + (f"?sample={quote(sample)}" if sample else ""), 303)


def _editor(
    site: Site,
    key: Key,
    form: QueryForm,
    seen: str,
    sample: str,
    problems: list[tuple[str, str]] | None = None,
) -> str:
    labels, fields = labels_for(site, current_language()), sorted(site.schema.fields)
    by_field = (way + field for field in fields for way in ("", "-"))
    return render_page(
        "admin/queries/edit.html",
        Page(key.name, [Link(_("Stored queries"), URL)]),
        url=_url(key.name),
        form=form,
        seen=seen,
        sample=sample,
        problems=problems or [],
        trial=_trial(key.name, form, sample),
        uses=uses_of_queries(site).get(key.name, []),
        exists=site.document(key) is not None,
        own=site.is_own(key),
        shipped=shipped(key) is not None,
        changed=len(own_drafts(gate().viewer)),
        fields=fields,
        ways=WAYS,
        charts=CHARTS,
        deepest=DEEPEST,
        facets=[
            {name: facet_label(labels, name) for name in FACETS},
            {name: name for name in fields},
        ],
        sorts=[
            {name: sort_label(labels, name) for name in SORTS},
            {name: name.lstrip("-") + (" ↓" if name[0] == "-" else " ↑") for name in by_field},
        ],
    )


def _trial(name: str, form: QueryForm, sample: str) -> Trial | None:
    """With the published site, since that is what the index follows."""
    return None if any(form.problems()) else try_query(gate(), name, form.query(), sample)


def _state(site: Site, name: str) -> str:
    key, query = Key("query", name), site.query(name)
    if query is None:
        return _("Deleted") if gate().site.query(name) else _("Missing")
    if any(one.unread for one in query.filters):
        return _("Finds nothing")
    if shipped(key) is None:
        return _("Your own")
    return _("As shipped") if query == shipped(key) else _("Changed")


def _url(name: str) -> str:
    return f"{URL}/{quote(name, safe='@:')}"
