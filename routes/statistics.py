"""The figures recorded for an item."""

from flask import Blueprint

from solander.messages import _
from solander.ui.metrics import metric_label

from .item_page import page_of, scene_of
from .shell import render_page

blueprint = Blueprint("statistics", __name__, url_prefix="/items/<key:uuid>")


@blueprint.get("/statistics")
def statistics(uuid: str) -> str:
    scene = scene_of(uuid)
    rows = [
        (metric_label(scene, one.type), one) for one in scene.gate.metrics(scene.item, history=True)
    ]
    return render_page(
        "items/statistics.html", page_of(scene, _("Statistics")), scene=scene, rows=rows
    )
