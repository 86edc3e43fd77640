"""The browse indexes, and DSpace's addresses for them."""

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue

from solander.errors import NotFound
from solander.messages import _
from solander.search.documents import without_markup
from solander.site.discovery import search_options
from solander.store.records import as_uuid
from solander.ui.browsing import INDEXES, OF_VALUES, Browsing, index_url
from solander.ui.citing import origin_of
from solander.ui.page import Link, Page
from solander.ui.templates import render

from .browse import find_node, node_menu
from .request import gate, is_partial
from .shell import crumbs_to, render_page

blueprint = Blueprint("browsing", __name__)

_OF_DSPACE = {"dateissued": "date", "dateaccessioned": "date", "srsc": "subject"}
_OLD_ARGUMENTS = {"startsWith", "starts_with", "authority", "offset", "rpp", "year"}


@blueprint.get("/browse/<name>")
def index(name: str) -> ResponseReturnValue:
    key, args = request.args.get("scope", ""), request.args
    if name not in INDEXES and name not in _OF_DSPACE:
        raise NotFound(_("There is nothing at this address."))
    scope = find_node(as_uuid(key) or key) if key else None
    uuid = scope.uuid if scope else ""
    if name not in INDEXES or any(a in _OLD_ARGUMENTS or a.startswith("bbm.") for a in args):
        return from_dspace(name, uuid)
    browsing, title = Browsing(gate(), name, uuid, args), _(INDEXES[name][1])
    above = [Link(title, index_url(name, uuid))] if browsing.value else []
    page = Page(
        without_markup(browsing.value) or title,
        [*crumbs_to(uuid), *above],
        [node_menu(scope)] if scope else [],
        scope,
    )
    if is_partial():
        return render("browse/index.html", page=page, browsing=browsing)
    return render_page("pages/browse.html", page, browsing=browsing, origin=origin_of(gate().site))


def from_dspace(kind: str, scope: str) -> ResponseReturnValue:
    """Reads the arguments of XMLUI, of JSPUI and of DSpace 7 and later."""
    given = request.args.get
    name = kind if kind in INDEXES else _OF_DSPACE.get(kind, "date")
    value = given("value", "") if name in OF_VALUES else ""
    order = (given("bbm.sd") or given("order", "")).lower()
    starts = given("startsWith") or given("starts_with") or given("year", "")
    if value or order not in ("asc", "desc"):  # there, a value's items were in another order
        order = ""
    page = _page_of_dspace() if not (value or starts) else 1
    url = index_url(
        name,
        scope,
        value=value,
        order=order,
        starts="" if value or starts == "-1" else starts,
        page=str(page) if page > 1 else "",
    )
    return redirect(url, 301)


def _page_of_dspace() -> int:
    def number(name: str, usual: int) -> int:
        text = request.args.get(name, "")
        return int(text) if text.isdecimal() and len(text) < 7 else usual

    offset = number("offset", max(number("bbm.page", 1) - 1, 0) * number("bbm.rpp", 20))
    return offset // search_options(gate().site).page_size + 1
