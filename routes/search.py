"""Keyword search."""

from dataclasses import replace

from flask import Blueprint, request
from werkzeug.datastructures import MultiDict

from solander.access import Gate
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


def wanted_search(gate: Gate, args: MultiDict[str, str]) -> Search:
    """The search that a query string of /search means. Its hits have all their fields."""
    return replace(_listing(gate, args).search, facets=(), charts=(), brief=False)


def _listing(gate: Gate, args: MultiDict[str, str]) -> Listing:
    query, key = args.get("query", "").strip()[:LONGEST_QUERY], args.get("scope", "")
    scope = find_node(as_uuid(key) or key).uuid if key else ""
    sorts: tuple[Sort, ...] = (
        ("relevance", "date", "title") if query else ("date", "title", "added")
    )
    return Listing(gate, Search(query, scope, facets=FACETS, brief=True), "/search", args, sorts)


@blueprint.get("/search")
def search() -> str:
    listing = _listing(gate(), request.args)
    query, scope = listing.search.text, gate().site.tree.nodes.get(listing.search.scope)
    if is_partial():
        return render("components/listing/whole.html", listing=listing)
    title = _("Search for “%(query)s”", query=query) if query else _("Search")
    page = Page(
        title, crumbs_to(scope.uuid if scope else None), [node_menu(scope)] if scope else [], scope
    )
    return render_page("pages/search.html", page, listing=listing, query=query)
