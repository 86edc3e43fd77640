"""Keyword search."""

from flask import Blueprint, request

from solander.messages import _
from solander.search import Search
from solander.site.queries import Sort
from solander.store.records import as_uuid
from solander.ui.listing import Listing
from solander.ui.page import Page
from solander.ui.templates import render

from .browse import find_node, node_menu
from .request import gate, is_partial
from .shell import crumbs_to, render_page

blueprint = Blueprint("search", __name__)

FACETS = ("entity", "type", "year", "author", "subject")
LONGEST_QUERY = 1000


@blueprint.get("/search")
def search() -> str:
    query, key = (
        request.args.get("query", "").strip()[:LONGEST_QUERY],
        request.args.get("scope", ""),
    )
    scope = find_node(as_uuid(key) or key) if key else None
    sorts: tuple[Sort, ...] = (
        ("relevance", "date", "title") if query else ("date", "title", "added")
    )
    wanted = Search(query, scope.uuid if scope else "", facets=FACETS, brief=True)
    listing = Listing(gate(), wanted, "/search", request.args, sorts)
    if is_partial():
        return render("components/listing/whole.html", listing=listing)
    title = _("Search for “%(query)s”", query=query) if query else _("Search")
    page = Page(
        title, crumbs_to(scope.uuid if scope else None), [node_menu(scope)] if scope else [], scope
    )
    return render_page("pages/search.html", page, listing=listing, query=query)
