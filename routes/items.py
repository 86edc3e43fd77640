"""An item's page, and each tab and box of it: a fragment for htmx, the whole page for others."""

from functools import partial

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from solander.messages import _
from solander.ui.citing import origin_of
from solander.ui.head import item_head, part_head, place_head
from solander.ui.listing import page_number
from solander.ui.page import Page
from solander.ui.scene import Scene
from solander.ui.templates import render

from .item_page import Withdrawn, page_of, render_item, scene_of
from .laid_out import answer
from .request import gate, is_partial
from .shell import render_page

blueprint = Blueprint("items", __name__, url_prefix="/items/<key:uuid>")


@blueprint.get("")
@blueprint.get("/tabs/<tab>")
@blueprint.get("/boxes/<box>")
def item(uuid: str, tab: str = "", box: str = "") -> ResponseReturnValue:
    scene = scene_of(uuid)
    if tab or box:
        return answer(scene, render_item, tab, box)
    head, links = item_head(scene)
    response = Response(answer(scene, partial(render_item, own_head=head)))
    response.headers.add("Link", links)
    return response


@blueprint.app_template_global()
def head_of(scene: Scene) -> Markup:
    """For every page that a layout arranges, but for an item's own."""
    return place_head(scene, page_number(request.args)) if scene.is_place else part_head(scene)


@blueprint.app_template_global()
def canonical_link(path: str) -> Markup:
    """For a page that no layout arranges."""
    return Markup('<link rel="canonical" href="{}">\n').format(origin_of(gate().site) + path)


@blueprint.get("/full")
def full(uuid: str) -> str:
    scene = scene_of(uuid)
    return render_page("items/full.html", page_of(scene, _("Full metadata")), scene=scene)


@blueprint.get("/preview")
def preview(uuid: str) -> str:
    """The card that appears over a link to the item."""
    scene = scene_of(uuid, brief=is_partial())
    return render("items/preview.html", hit=scene) if is_partial() else answer(scene, render_item)


@blueprint.app_errorhandler(Withdrawn)
def tombstone(error: Withdrawn) -> ResponseReturnValue:
    if is_partial():
        return "", 410, {"HX-Refresh": "true"}
    # The item's address still tells its story. What lay below it is simply not there.
    own = request.endpoint in ("items.item", "items.full") and len(request.view_args or ()) == 1
    status = 410 if own else 404
    return render_page("items/tombstone.html", Page(_("Withdrawn")), handle=error.handle), status
