"""The pages that administrators write, such as About."""

from flask import Blueprint

from solander.errors import NotFound
from solander.site.menus.types import key_in
from solander.store.tree import COLLECTION, Node
from solander.ui import urls
from solander.ui.language import current_language
from solander.ui.navigation.texts import reading_for, site_notice
from solander.ui.page import Page

from .request import gate
from .shell import crumbs_to, render_page

blueprint = Blueprint("plain_pages", __name__)
blueprint.add_app_template_global(site_notice)


def page_url(slug: str, place: Node | None) -> str:
    return f"{urls.node(place) if place else ''}/pages/{slug}"


@blueprint.get("/pages/<slug>")
def of_site(slug: str) -> str:
    return _show(slug, None, [""])


@blueprint.get("/<any(communities, collections):kinds>/<key:uuid>/pages/<slug>")
def of_place(kinds: str, uuid: str, slug: str) -> str:
    """The place's own page, or that of the nearest community above it."""
    path = gate().site.tree.path(uuid)
    if not path or (path[-1].kind == COLLECTION) != (kinds == "collections"):
        raise NotFound
    return _show(slug, path[-1], [node.uuid for node in reversed(path)])


def _show(slug: str, place: Node | None, owners: list[str]) -> str:
    site = gate().site
    pages = ((one, site.document(key_in("page", slug, one))) for one in owners)
    owner, found = next((pair for pair in pages if pair[1]), ("", None))
    if found is None or "@" in slug:
        raise NotFound
    reading = reading_for(found, site, current_language())
    return render_page(
        "pages/plain.html",
        Page(reading.title, crumbs_to(place.uuid if place else None), scope=place),
        reading=reading,
        own_path=page_url(slug, site.tree.nodes.get(owner)),
        others=[code for code in found.languages if code != reading.code],
    )
