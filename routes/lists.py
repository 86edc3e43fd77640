"""What can be done with the list in a box: download it, and pin or hide its entries."""

import csv
import io

from flask import Blueprint, redirect, request, send_file
from flask.typing import ResponseReturnValue

from solander.content.selections import select_entry
from solander.errors import NotFound, invalid
from solander.formats.batch_cells import defused
from solander.messages import _
from solander.store.selections import HIDDEN, PINNED
from solander.ui.arrangement import Arrangement
from solander.ui.boxes import Frame
from solander.ui.query_boxes import SelectableBox, StoredQueryBox
from solander.ui.scene import Scene

from .browse import KINDS, NODE, find_node
from .item_page import scene_of, scene_to_edit
from .request import gate, is_partial

blueprint = Blueprint("lists", __name__)

STATES = {"pin": PINNED, "unpin": "", "hide": HIDDEN, "unhide": ""}


@blueprint.get("/items/<key:uuid>/boxes/<box>/items.csv")
def item_download(uuid: str, box: str) -> ResponseReturnValue:
    return download(scene_of(uuid), box)


@blueprint.get("/home/boxes/<box>/items.csv")
@blueprint.get(f"{NODE}/boxes/<box>/items.csv")
def place_download(box: str, kinds: str = "", uuid: str = "") -> ResponseReturnValue:
    node = find_node(uuid, KINDS[kinds]) if uuid else None
    return download(Scene(gate(), gate().place(node)), box)


@blueprint.post("/items/<key:uuid>/boxes/<box>/entries")
def select(uuid: str, box: str) -> ResponseReturnValue:
    entry, action = request.form.get("entry", ""), request.form.get("do", "")
    name = _selectable(uuid, box)[1].query_name
    if action not in STATES:
        raise invalid("", _("An entry can only be pinned or hidden."))
    select_entry(gate().viewer, uuid, name, entry, STATES[action])
    frame, changed = _selectable(uuid, box)
    changed.pressed = (entry, action.removeprefix("un"))
    if is_partial():
        frame.opened = frame.saved = True
        return frame.draw()
    focus = changed.focus  # first, since finding it may lead to an earlier page
    return redirect(f"{changed.listing.url(changed.listing.search)}#{focus}", 303)


def _frame(scene: Scene, name: str) -> Frame:
    """Found as for drawing it, so the rules of the box and of its tab apply."""
    return Arrangement(scene, name, request.args).box(name)[0]


def _selectable(uuid: str, name: str) -> tuple[Frame, SelectableBox]:
    frame = _frame(scene_to_edit(uuid), name)
    if not isinstance(frame.box, SelectableBox):
        raise NotFound(_("This box has no entries to pin or hide."))
    return frame, frame.box


def download(scene: Scene, name: str) -> ResponseReturnValue:
    box = _frame(scene, name).box
    rows = box.download() if isinstance(box, StoredQueryBox) else None
    if rows is None:
        raise NotFound(_("This box has no download."))
    text = io.StringIO()
    # Quoted throughout, or a spreadsheet set to semicolons would find new cells within a cell.
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(map(defused, row) for row in rows)
    data = io.BytesIO(text.getvalue().encode("utf-8-sig"))  # Excel needs the mark
    return send_file(data, "text/csv", as_attachment=True, download_name=f"{name}.csv")
