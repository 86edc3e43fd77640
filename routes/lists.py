"""What can be done with the list in a box: download it, follow it, and pin or hide its entries."""

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue

from solander.content.selections import select_entry
from solander.errors import NotFound, invalid
from solander.formats.citations.lists import write_rows
from solander.messages import _
from solander.store.selections import HIDDEN, PINNED
from solander.ui.arrangement import Arrangement
from solander.ui.boxes import Box, Frame
from solander.ui.downloads import limit_of
from solander.ui.listing import Listing
from solander.ui.query_boxes import SelectableBox, StoredQueryBox
from solander.ui.scene import Scene

from .browse import KINDS, NODE, find_node
from .downloads import send_hits, send_pieces
from .feeds import send_feed
from .item_page import scene_of, scene_to_edit
from .request import gate, is_partial
from .shell import hooked_fragment

blueprint = Blueprint("lists", __name__)

STATES = {"pin": PINNED, "unpin": "", "hide": HIDDEN, "unhide": ""}
REFERENCES = "items.<any(ris, bib):suffix>"


@blueprint.get("/items/<key:uuid>/boxes/<box>/items.csv")
@blueprint.get(f"/items/<key:uuid>/boxes/<box>/{REFERENCES}")
def item_download(uuid: str, box: str, suffix: str = "csv") -> ResponseReturnValue:
    return download(scene_of(uuid), box, suffix)


@blueprint.get("/home/boxes/<box>/items.csv")
@blueprint.get(f"{NODE}/boxes/<box>/items.csv")
@blueprint.get(f"/home/boxes/<box>/{REFERENCES}")
@blueprint.get(f"{NODE}/boxes/<box>/{REFERENCES}")
def place_download(
    box: str, kinds: str = "", uuid: str = "", suffix: str = "csv"
) -> ResponseReturnValue:
    return download(_place(kinds, uuid), box, suffix)


@blueprint.get("/items/<key:uuid>/boxes/<box>/feed.atom")
def item_feed(uuid: str, box: str) -> ResponseReturnValue:
    return _feed(scene_of(uuid), box)


@blueprint.get("/home/boxes/<box>/feed.atom")
@blueprint.get(f"{NODE}/boxes/<box>/feed.atom")
def place_feed(box: str, kinds: str = "", uuid: str = "") -> ResponseReturnValue:
    return _feed(_place(kinds, uuid), box)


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
        return hooked_fragment(frame.scene, frame.draw(), box)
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


def download(scene: Scene, name: str, suffix: str = "csv") -> ResponseReturnValue:
    box = _frame(scene, name).box
    if suffix == "csv" and isinstance(box, StoredQueryBox) and (rows := box.download()):
        return send_pieces(write_rows(rows), name, suffix)
    listing = _listing(box)
    return send_hits(scene.gate, listing.search, limit_of(listing), name, suffix)


def _feed(scene: Scene, name: str) -> ResponseReturnValue:
    frame = _frame(scene, name)
    title = f"{frame.name} · {scene.title}"
    return send_feed(scene.gate, _listing(frame.box).search, title, frame.box.url)


def _listing(box: Box) -> Listing:
    """That of any box that has one, as a property or as a method."""
    listing = getattr(box, "listing", None)
    listing = listing() if callable(listing) else listing
    if not isinstance(listing, Listing):
        raise NotFound(_("This box has no download."))
    return listing


def _place(kinds: str, uuid: str) -> Scene:
    return Scene(gate(), gate().place(find_node(uuid, KINDS[kinds]) if uuid else None))
