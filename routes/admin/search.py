"""The editor of the search page's facets and orders. It writes to the site's draft."""

from urllib.parse import urlencode

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue
from wtforms import Form, HiddenField, IntegerField
from wtforms.validators import NumberRange

from solander.access.functions import CONFIGURE
from solander.messages import N_, _
from solander.site.discovery import (
    LARGEST_FACET,
    MOST_FACETS,
    SEARCH,
    OfferedFacet,
    SearchOptions,
    problems_with,
    search_options,
)
from solander.site.queries import FACETS, LARGEST_PAGE, SORTS
from solander.ui.labels import labels_for
from solander.ui.language import current_language
from solander.ui.listing import facet_label, sort_label
from solander.ui.page import Page, admin_page

from ..shell import render_page
from .drafting import Desk, only_configurers
from .forms.texts import Translated

URL = "/admin/search"

blueprint = Blueprint("search_options", __name__)
blueprint.before_request(only_configurers)
admin_page(
    N_("Search page"),
    URL,
    "search",
    CONFIGURE,
    N_("The facets and orders that readers get with their results."),
    order=33,
    group="design",
)


class Count(IntegerField):
    def __init__(self, label: str, most: int, **rest: object) -> None:
        super().__init__(label, [NumberRange(1, most)], **rest)  # type: ignore[arg-type]
        self.most = most

    def post_validate(self, _form: object, _stopped: bool) -> None:
        if self.errors:
            self.errors = [_("Give a whole number from 1 to %(most)d.", most=self.most)]


class FacetForm(Form):
    facet = HiddenField()
    label = Translated(N_("Label"))
    size = Count(N_("Values shown"), LARGEST_FACET)


class SizeForm(Form):
    page_size = Count(N_("Page size"), LARGEST_PAGE)


@blueprint.route(URL, methods=["GET", "POST"])
def edit() -> ResponseReturnValue:
    desk = Desk(SEARCH)
    if request.method != "POST" or desk.is_stale:
        options = search_options(desk.site)
        rows = [
            FacetForm(prefix=f"facet-{n}", facet=one.name, label=one.label, size=one.size)
            for n, one in enumerate(options.facets)
        ]
        html = _editor(desk, rows, SizeForm(page_size=options.page_size), options.sorts, [])
        return html, 409 if desk.is_stale else 200
    sent = request.form
    prefixes = (f"facet-{n}" for n in range(MOST_FACETS))
    rows = [FacetForm(sent, prefix=prefix) for prefix in prefixes if f"{prefix}-facet" in sent]
    size, sorts = SizeForm(sent), tuple(dict.fromkeys(filter(None, sent.getlist("sorts"))))
    action, _colon, name = sent.get("do", "").partition(":")
    if action == "reset":
        return _saved(desk, None, "") or (_editor(desk, rows, size, sorts, []), 409)
    checked = (form for form in (*rows, size) if not form.validate())
    problems = [(field.id, error) for form in checked for field in form for error in field.errors]
    facets = [
        OfferedFacet(row.facet.data or "", row.label.text, row.size.data or 1) for row in rows
    ]
    facets += [OfferedFacet(sent["new"])] if sent.get("new") else []
    options = SearchOptions(_rearranged(facets, action, name), sorts, size.page_size.data or 1)
    problems += [("", problem) for problem in problems_with(options)]
    answer = None if problems else _saved(desk, options, sent.get("do", ""))
    return answer or (_editor(desk, rows, size, sorts, problems), 422 if problems else 409)


def _rearranged(facets: list[OfferedFacet], action: str, name: str) -> tuple[OfferedFacet, ...]:
    place = next((n for n, facet in enumerate(facets) if facet.name == name), None)
    if place is not None:
        moved = facets.pop(place)
        if action != "remove":
            facets.insert(max(place - 1, 0) if action == "up" else place + 1, moved)
    return tuple(facets)


def _saved(desk: Desk, options: SearchOptions | None, pressed: str) -> ResponseReturnValue | None:
    if not desk.save(options):
        return None
    flash(_("The search page is saved in the draft."))
    return redirect(f"{URL}?{urlencode({'pressed': pressed})}" if ":" in pressed else URL, 303)


def _editor(
    desk: Desk,
    rows: list[FacetForm],
    size: SizeForm,
    sorts: tuple[str, ...],
    problems: list[tuple[str, str]],
) -> str:
    labels, fields = labels_for(desk.site, current_language()), sorted(desk.site.schema.fields)
    names = [row.facet.data or "" for row in rows]
    usual_sorts = (sort for sort in SORTS if sort != "relevance")
    return render_page(
        "admin/search.html",
        Page(_("Search page")),
        desk=desk,
        rows=[
            (name, facet_label(labels, name), row) for name, row in zip(names, rows, strict=True)
        ],
        size=size,
        problems=problems,
        pressed=request.args.get("pressed", ""),
        new=request.form.get("new", ""),
        own=desk.site.is_own(SEARCH),
        sorts=sorts,
        other_facets=[
            {name: facet_label(labels, name) for name in FACETS if name not in names},
            {name: name for name in fields if name not in names},
        ],
        all_sorts=[
            {name: sort_label(labels, name) for name in usual_sorts},
            {way + name: f"{name} {'↓' if way else '↑'}" for name in fields for way in ("", "-")},
        ],
    )
