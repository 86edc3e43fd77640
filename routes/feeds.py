"""Atom feeds (RFC 4287) of any search, and the OpenSearch description."""

import hmac
from dataclasses import replace
from urllib.parse import urlencode
from uuid import UUID

from flask import Blueprint, Response, request
from markupsafe import Markup

from solander.access import Gate
from solander.content.validation import clean_text
from solander.formats.citations.work import describe
from solander.messages import _
from solander.search import Search, find
from solander.site.queries import Sort
from solander.store.folder import data_folder
from solander.ui.citing import origin_of
from solander.ui.downloads import downloads_of
from solander.ui.head import finding_links
from solander.ui.listing import Listing, page_number
from solander.ui.scene import Scene
from solander.ui.templates import render

from .request import gate
from .search import wanted_search

blueprint = Blueprint("feeds", __name__)

SIZE = 20
NEVER = "1970-01-01T00:00:00+00:00"  # when an empty feed was updated


@blueprint.get("/feed.atom")
def feed() -> Response:
    wanted = wanted_search(gate(), request.args)
    return send_feed(gate(), wanted, _title(wanted), "/search")


@blueprint.get("/opensearch.xml")
def description() -> Response:
    site = gate().site
    text = render("feeds/opensearch.xml", name=site.setting("site.name"), origin=origin_of(site))
    return Response(str(text), mimetype="application/opensearchdescription+xml")


@blueprint.app_template_global()
def search_head(listing: Listing) -> Markup:
    """For the head of a page of results."""
    name = listing.gate.site.setting("site.name")
    return Markup(finding_links(name, downloads_of(listing).feed, _title(listing.search)))


def send_feed(door: Gate, wanted: Search, title: str, page: str) -> Response:
    """The latest additions first, unless the address asks for an order. `page` lists the same."""
    sort: Sort = wanted.sort if request.args.get("sort") else "added"
    plain = replace(wanted, facets=(), charts=(), pinned=frozenset(), brief=True)
    results, origin = (
        find(door, replace(plain, sort=sort, size=SIZE, page=page_number(request.args))),
        origin_of(door.site),
    )
    params = sorted(
        p for p in request.args.items(multi=True) if p[1] and p[0] not in ("page", "lang")
    )

    def url(path: str, number: int = 1) -> str:
        query = urlencode(params + ([("page", str(number))] if number > 1 else []))
        return origin + path + (f"?{query}" if query else "")

    text = render(
        "feeds/atom.xml",
        id=_feed_id(url(request.path).removeprefix(origin)),
        title=title,
        publisher=door.site.setting("site.name"),
        updated=max((item.saved for item in results.items), default=NEVER),
        results=results,
        entries=[(Scene(door, one), describe(one, door.site, origin)) for one in results.items],
        page_url=url(page),
        feed_url=lambda number: url(request.path, number),
        origin=origin,
    )
    # The title may hold anything that was typed, and XML cannot.
    return Response(clean_text(str(text)), mimetype="application/atom+xml")


def _title(wanted: Search) -> str:
    site = gate().site
    scope = site.tree.nodes.get(wanted.scope)
    search = _("Search for “%(query)s”", query=wanted.text) if wanted.text else ""
    return " · ".join(
        filter(None, (search, scope.name if scope else "", site.setting("site.name")))
    )


def _feed_id(address: str) -> str:
    """No other site's, and unchanged when this one is renamed or moves to another host."""
    digest = hmac.digest(data_folder().secret_key.encode(), f"feed {address}".encode(), "sha256")
    return UUID(bytes=digest[:16], version=4).urn
