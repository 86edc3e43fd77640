"""Exports of everything, of one place or of a search, as far as the viewer may see."""

from typing import NamedTuple

from flask import Blueprint, Response, request

from solander.access import Gate
from solander.access.functions import BULK_EDIT, may
from solander.errors import NotFound
from solander.messages import N_, _
from solander.registry.hooks import hook
from solander.search import count
from solander.store.tree import Node
from solander.transfer.bulk.exports import HitsOnly, exported, losses_in
from solander.ui.page import PLACE_LINKS, Link

from ...browse import find_node
from ...request import gate
from ...search import wanted_search
from ...shell import render_page
from .desk import URL, only_bulk_editors, page_below
from .hits import asked_listing

blueprint = Blueprint("bulk_export", __name__, url_prefix=f"{URL}/export")
blueprint.before_request(only_bulk_editors)

FEW_ITEMS = 2000  # whose losses are counted unasked


class Format(NamedTuple):
    label: str
    suffix: str
    media_type: str
    limits: str


FORMATS = {
    "csv": Format(
        N_("CSV, to edit in a spreadsheet"),
        "csv",
        "text/csv; charset=utf-8",
        N_(
            "It has no files or security levels, and cannot say that an item is restricted or"
            " unlisted. Uploading it here keeps all those; on another site everything would be"
            " public."
        ),
    ),
    "jsonl": Format(
        N_("JSON Lines, for programs"),
        "jsonl",
        "application/jsonl; charset=utf-8",
        N_("It has all the metadata with its restrictions, but no files."),
    ),
    "saf": Format(
        N_("Simple Archive Format, with the files"),
        "zip",
        "application/zip",
        N_(
            "Solander reads all its restrictions back. DSpace would show restricted values, list"
            " restricted, unlisted and withdrawn items, and take only one group for a file."
        ),
    ),
}


@hook(PLACE_LINKS.name)
def _offer(gate: Gate, node: Node | None, links: list[Link]) -> None:
    if node and gate.viewer.signed_in and may(gate.viewer, BULK_EDIT, node):
        links.append(Link(_("Export records"), f"{URL}/export?place={node.uuid}", "download"))


@blueprint.get("")
def choose() -> str:
    of_search, chosen = request.args.get("of") == "search", request.args.get("format", "")
    total = count(gate(), wanted_search(gate(), request.args)) if of_search else 0
    most = None if "count" in request.args else FEW_ITEMS
    return render_page(
        "admin/bulk/export.html",
        page_below(_("Export records")),
        listing=asked_listing() if of_search else None,
        total=total,
        place=_place(),
        formats=FORMATS,
        chosen=chosen if chosen in FORMATS else "csv",
        losses=None if most and total > most else losses_in(*_wanted(), most),
    )


@blueprint.get("/file")
def download() -> Response:
    kind = request.args.get("format", "csv")
    if kind not in FORMATS:
        raise NotFound(_("There is nothing at this address."))
    door, place = _wanted()
    response = Response(exported(door, kind, place), content_type=FORMATS[kind].media_type)
    name = f"records-{door.site.today}.{FORMATS[kind].suffix}"
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response


def _wanted() -> tuple[Gate, str]:
    """The gate and the scope to give an exporter."""
    if request.args.get("of") == "search":
        return HitsOnly(gate(), wanted_search(gate(), request.args)), ""
    return gate(), _place()


def _place() -> str:
    key = request.args.get("place", "")
    return find_node(key).uuid if key else ""
