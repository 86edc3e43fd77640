"""Where administration begins."""

from flask import Blueprint

from solander.access.functions import (
    CREATE,
    IMPORT,
    MANAGE_TREE,
    WITHDRAW,
    may,
    may_somewhere,
    require_somewhere,
)
from solander.content.derivatives import file_status
from solander.messages import N_, _
from solander.search import Search, count
from solander.ui.navigation.administration import grouped
from solander.ui.page import Page, admin_page

from ..request import gate
from ..shell import offered_pages, render_page

blueprint = Blueprint("admin", __name__)
admin_page(N_("Overview"), "/admin", "settings", MANAGE_TREE, order=0)


@blueprint.get("/admin")
def overview() -> str:
    viewer = gate().viewer
    require_somewhere(viewer, MANAGE_TREE)
    nodes = gate().site.tree.nodes.values()
    collections = sum(node.is_collection for node in nodes)
    return render_page(
        "admin/overview.html",
        Page(_("Administration")),
        communities=len(nodes) - collections,
        collections=collections,
        items=count(gate(), Search()),
        withdrawn=len(gate().out_of_sight(withdrawn=True))
        if may_somewhere(viewer, WITHDRAW)
        else None,
        files=file_status() if viewer.admin else None,
        builds=may(viewer, MANAGE_TREE)
        or any(may(viewer, MANAGE_TREE, node) for node in nodes if not node.is_collection),
        deposits=may_somewhere(viewer, CREATE),
        imports=may(viewer, IMPORT),
        groups=grouped([page for page in offered_pages(gate()) if page.help]),
    )
