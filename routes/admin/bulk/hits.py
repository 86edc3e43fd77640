"""Editing all the hits of a search."""

from collections import Counter
from dataclasses import replace
from urllib.parse import urlencode

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from solander.access.functions import may_somewhere
from solander.content.bulk.operations import EditHits
from solander.errors import Forbidden, Invalid
from solander.messages import _
from solander.search import Results, find
from solander.search.audience import WITHDRAWN
from solander.store.records import TITLE_FIELD
from solander.transfer.bulk.running import may_edit_in_bulk
from solander.ui.labels import labels_for
from solander.ui.language import current_language
from solander.ui.searching.listing import SearchListing

from ...forms import show_faults, status_of
from ...request import gate
from ...search import wanted_search
from ...shell import render_page
from .desk import URL, only_bulk_editors, page_below, to_preview
from .operations import FORMS, Fields, OperationForm

blueprint = Blueprint("bulk_hits", __name__, url_prefix=URL)
blueprint.before_request(only_bulk_editors)
blueprint.add_app_template_global(may_edit_in_bulk)

SAMPLE = 100  # hits whose fields are offered first


def asked_listing() -> SearchListing:
    """For saying which search it is, and linking to it."""
    return SearchListing(gate(), wanted_search(gate(), request.args).scope, request.args)


@blueprint.app_template_global()
def may_edit_hits() -> bool:
    return any(may_somewhere(gate().viewer, form.function) for form in FORMS.values())


@blueprint.route("/search", methods=["GET", "POST"])
def edit() -> ResponseReturnValue:
    search, listing = wanted_search(gate(), request.args), asked_listing()
    offered = _offered(withdrawn=search.status == WITHDRAWN)
    name = request.args.get("edit", "")
    name = name if name in offered else next(iter(offered))
    results = find(gate(), replace(search, page=1, size=SAMPLE))
    # A link can fill the form in, which is how a preview leads back to it.
    filled = request.method != "POST" and "filled" in request.args
    form, fields = offered[name](request.args) if filled else offered[name](), _fields(results)
    form.offer(fields)
    here = f"{URL}/search?{urlencode([*listing.hidden(), ('edit', name)])}"
    if form.validate_on_submit():
        try:
            order = EditHits(search, form.operation(), results.total, f"{here}&{_typed(form)}")
        except Invalid as error:
            show_faults(form, error)
        else:
            return to_preview(order, title=form.title())
    html = render_page(
        "admin/bulk/search.html",
        page_below(_("Edit the items of a search")),
        listing=listing,
        results=results,
        offered=offered,
        name=name,
        here=here,
        form=form,
        fields=fields,
    )
    return html, status_of(form)


def _offered(*, withdrawn: bool) -> dict[str, type[OperationForm]]:
    offered = {
        name: one for name, one in FORMS.items() if may_somewhere(gate().viewer, one.function)
    }
    offered.pop("withdraw" if withdrawn else "reinstate", None)
    if not offered:
        raise Forbidden
    return offered


def _fields(results: Results) -> Fields:
    labels, known = labels_for(gate().site, current_language()), gate().site.schema.fields
    used = Counter(field for item in results.items for field in item.metadata)
    commonest = sorted(used, key=lambda name: (name != TITLE_FIELD, -used[name], name))

    def choices(names: list[str]) -> list[tuple[str, str]]:
        labelled = ((name, labels.field_name(name)) for name in names)
        return [(name, name if label == name else f"{name} ({label})") for name, label in labelled]

    others = sorted(known.keys() - used.keys())
    return {_("In these items"): choices(commonest), _("Other fields"): choices(others)}


def _typed(form: OperationForm) -> str:
    names = (field.name for field in form if field.name != "csrf_token")
    return urlencode([("filled", "yes"), *((n, v) for n in names for v in request.form.getlist(n))])
