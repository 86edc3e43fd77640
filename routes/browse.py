"""The home page, and the tree of communities and collections."""

from flask import Blueprint, request

from solander.access.functions import CREATE, MANAGE_TREE, may
from solander.errors import NotFound
from solander.messages import _
from solander.search import Search, count_in, find
from solander.store.tree import COLLECTION, COMMUNITY, Node
from solander.ui import urls
from solander.ui.labels import labels_for
from solander.ui.language import current_language
from solander.ui.listing import Listing
from solander.ui.page import Link, Menu, Page
from solander.ui.scene import Scene
from solander.ui.templates import render

from .request import gate, is_partial
from .shell import crumbs_to, kind_url, render_page

blueprint = Blueprint("browse", __name__)


@blueprint.get("/")
def home() -> str:
    site = gate().site
    recent = find(gate(), Search(facets=("entity",), sort="added", size=6))
    labels = labels_for(site, current_language())
    kinds = [
        (
            Link(
                labels.entity(one.value, plural=True),
                kind_url(one.value),
                site.schema.entity(one.value).icon,
            ),
            one.count,
        )
        for one in recent.facets.get("entity", [])[:6]
    ]
    communities = site.tree.children()
    return render_page(
        "pages/home.html",
        Page(""),
        kinds=kinds,
        communities=communities,
        counts=count_in(gate(), (node.uuid for node in communities)),
        total=recent.total,
        recent=[Scene(gate(), item) for item in recent.items],
        may_build=may(gate().viewer, MANAGE_TREE),
    )


@blueprint.get("/communities")
def tree() -> str:
    counts = count_in(gate(), gate().site.tree.nodes)
    page = Page(_("Communities and collections"))
    return render_page(
        "pages/tree.html", page, counts=counts, may_build=may(gate().viewer, MANAGE_TREE)
    )


@blueprint.get("/communities/<key:uuid>", defaults={"kind": COMMUNITY})
@blueprint.get("/collections/<key:uuid>", defaults={"kind": COLLECTION})
def node(kind: str, uuid: str) -> str:
    here = find_node(uuid, kind)
    listing = Listing(
        gate(), Search(scope=uuid), urls.node(here), request.args, ("date", "title", "added")
    )
    if is_partial():
        return render("components/listing/whole.html", listing=listing)
    children = gate().site.tree.children(uuid)
    return render_page(
        "pages/node.html",
        Page(here.name, crumbs_to(here.parent), [node_menu(here)], here),
        node=here,
        children=children,
        counts=count_in(gate(), (child.uuid for child in children)),
        listing=listing,
        may_build=may(gate().viewer, MANAGE_TREE),
    )


def find_node(uuid: str, kind: str | None = None) -> Node:
    found = gate().site.tree.nodes.get(uuid)
    if found is None or kind not in (None, found.kind):
        raise NotFound(_("There is no such community or collection."))
    return found


def node_menu(here: Node) -> Menu:
    viewer, admin = gate().viewer, f"/admin{urls.node(here)}"
    links = [Link(_("Search here"), f"/search?scope={here.uuid}", "search")]
    if here.is_collection and may(viewer, CREATE):
        links.append(Link(_("Add an item"), f"/items/new?collection={here.uuid}", "add"))
    if not here.is_collection and may(viewer, MANAGE_TREE):
        links.append(
            Link(_("Add a collection"), f"/admin/collections/new?parent={here.uuid}", "add")
        )
        links.append(
            Link(_("Add a community"), f"/admin/communities/new?parent={here.uuid}", "add")
        )
    if may(viewer, MANAGE_TREE):
        links += [
            Link(_("Edit or move"), f"{admin}/edit", "edit"),
            Link(_("Delete"), f"{admin}/delete", "remove"),
        ]
    return Menu(_("This collection") if here.is_collection else _("This community"), links)
