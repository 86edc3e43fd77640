"""The sitemap index and its parts. They list what an anonymous reader may, whoever asks."""

from collections.abc import Iterable, Iterator
from itertools import chain

from flask import Blueprint, Response, redirect
from flask.typing import ResponseReturnValue

from solander.access.harvest import parts
from solander.errors import NotFound
from solander.formats.oai.writing import text
from solander.messages import _
from solander.site import Site
from solander.ui import urls
from solander.ui.origin import site_origin

from .request import gate

blueprint = Blueprint("sitemap", __name__)

NUMBER = "<int(min=1, max=1000000):number>"
Batch = Iterable[tuple[str, str]]  # paths, each with its last change if that is known


@blueprint.get("/sitemap.xml")
def index() -> Response:
    site = gate().site
    count = -(-len(_pages(site)) // parts.PART)
    pages = [(f"/sitemap-pages-{number + 1}.xml", "") for number in range(count)]
    items = [(f"/sitemap-items-{number}.xml", changed) for number, changed in parts.parts(site)]
    return _streamed("sitemapindex", "sitemap", [pages, items])


@blueprint.get(f"/sitemap-pages-{NUMBER}.xml")
def pages(number: int) -> Response:
    paths = _pages(gate().site)[(number - 1) * parts.PART : number * parts.PART]
    if not paths:
        raise NotFound(_("There is nothing at this address."))
    return _streamed("urlset", "url", [[(path, "") for path in paths]])


@blueprint.get(f"/sitemap-items-{NUMBER}.xml")
def items(number: int) -> Response:
    site = gate().site
    if not parts.last_change(site, number):
        raise NotFound(_("There is nothing at this address."))
    batches = (
        [(urls.item(uuid), changed) for uuid, changed in batch]
        for batch in parts.items_of(site, number)
    )
    return _streamed("urlset", "url", batches)


@blueprint.get("/sitemap_index.xml")
@blueprint.get("/sitemap_index.html")
@blueprint.get("/sitemap")
@blueprint.get("/htmlmap")
def of_dspace() -> ResponseReturnValue:
    return redirect("/sitemap.xml", 301)


def _pages(site: Site) -> list[str]:
    """A place's plain page is listed once, though the places below it have it too."""
    places = {"": "", **{node.uuid: urls.node(node) for node in site.tree.below()}}
    plain = (name.partition("@") for name in site.names("page"))
    return [
        "/",
        "/communities",
        *filter(None, places.values()),
        *(f"{places[place]}/pages/{slug}" for slug, _at, place in plain if place in places),
    ]


def _streamed(root: str, entry: str, batches: Iterable[Batch]) -> Response:
    start = (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<{root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n'
    )
    entries = _entries(entry, text(site_origin(gate().site)), batches)
    return Response(chain([start], entries, [f"</{root}>\n"]), mimetype="application/xml")


def _entries(name: str, origin: str, batches: Iterable[Batch]) -> Iterator[str]:
    for batch in batches:
        yield "".join(
            f"<{name}><loc>{origin}{text(path)}</loc>"
            f"{changed and f'<lastmod>{changed}</lastmod>'}</{name}>\n"
            for path, changed in batch
        )
