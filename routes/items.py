"""An item's page, and each tab and box of it: a fragment for htmx, the whole page for others."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from solander.messages import _
from solander.ui.arrangement import Arrangement
from solander.ui.metrics import metric_label
from solander.ui.page import Page
from solander.ui.templates import render

from .item_page import Withdrawn, page_of, render_item, scene_of
from .request import is_partial
from .shell import render_page

blueprint = Blueprint("items", __name__, url_prefix="/items/<key:uuid>")


@blueprint.get("")
def item(uuid: str) -> str:
    return render_item(Arrangement(scene_of(uuid)))


@blueprint.get("/tabs/<name>")
def tab(uuid: str, name: str) -> str:
    arrangement = Arrangement(scene_of(uuid))
    wanted = arrangement.tab(name)
    if is_partial():
        return render("items/tab.html", arrangement=arrangement, tab=wanted)
    return render_item(arrangement, wanted)


@blueprint.get("/boxes/<name>")
def box(uuid: str, name: str) -> str:
    arrangement = Arrangement(scene_of(uuid), name, request.args)
    frame, holder = arrangement.box(name)
    frame.opened = True
    return frame.draw() if is_partial() else render_item(arrangement, holder)


@blueprint.get("/full")
def full(uuid: str) -> str:
    scene = scene_of(uuid)
    return render_page("items/full.html", page_of(scene, _("Full metadata")), scene=scene)


@blueprint.get("/preview")
def preview(uuid: str) -> str:
    """The card that appears over a link to the item."""
    scene = scene_of(uuid)
    return (
        render("items/preview.html", hit=scene) if is_partial() else render_item(Arrangement(scene))
    )


@blueprint.get("/statistics")
def statistics(uuid: str) -> str:
    scene = scene_of(uuid)
    rows = [
        (metric_label(scene, one.type), one) for one in scene.gate.metrics(scene.item, history=True)
    ]
    return render_page(
        "items/statistics.html", page_of(scene, _("Statistics")), scene=scene, rows=rows
    )


@blueprint.app_errorhandler(Withdrawn)
def tombstone(error: Withdrawn) -> ResponseReturnValue:
    if is_partial():
        return "", 410, {"HX-Refresh": "true"}
    # The item's address still tells its story. What lay below it is simply not there.
    status = 410 if request.endpoint in ("items.item", "items.full") else 404
    return render_page("items/tombstone.html", Page(_("Withdrawn")), handle=error.handle), status
