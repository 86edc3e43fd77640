"""Where administration begins."""

from flask import Blueprint

from solander.access.functions import MANAGE_TREE, require
from solander.content.derivatives import file_status
from solander.messages import N_, _
from solander.search import Search, count
from solander.ui.page import Page, admin_page

from ..request import gate
from ..shell import offered_pages, render_page

blueprint = Blueprint("admin", __name__)
admin_page(N_("Overview"), "/admin", "settings", MANAGE_TREE, order=0)


@blueprint.get("/admin")
def overview() -> str:
    require(gate().viewer, MANAGE_TREE)
    nodes = gate().site.tree.nodes.values()
    collections = sum(node.is_collection for node in nodes)
    return render_page(
        "admin/overview.html",
        Page(_("Administration")),
        communities=len(nodes) - collections,
        collections=collections,
        items=count(gate(), Search()),
        withdrawn=len(gate().out_of_sight(withdrawn=True)),
        files=file_status(),
        tools=[page for page in offered_pages(gate()) if page.help],
    )
