"""A depositor's own deposits, and their files."""

from flask import Blueprint, Response, flash, redirect, request
from flask.typing import ResponseReturnValue

from solander.access import Gate
from solander.access.deposits import open_deposit, open_file
from solander.access.functions import CREATE, may_somewhere
from solander.content.accounts.directory import page_in
from solander.content.deposits import submitting
from solander.errors import Forbidden, NotFound
from solander.messages import _
from solander.registry.hooks import hook
from solander.store import deposits
from solander.ui.deposit.dossier import Dossier
from solander.ui.listing import page_number
from solander.ui.page import ACCOUNT_LINKS, Link, Page

from ..files import send
from ..request import gate
from ..shell import render_page

blueprint = Blueprint("deposits", __name__)


@hook(ACCOUNT_LINKS.name)
def offer(gate: Gate, links: list[Link]) -> None:
    """To those who may deposit no longer, and so lack the other link."""
    if not may_somewhere(gate.viewer, CREATE) and deposits.submitted_by(gate.viewer.uuid):
        links.append(Link(_("My deposits"), "/deposits", "list"))


@blueprint.get("/deposits")
def index() -> str:
    viewer = gate().viewer
    if not viewer.signed_in:
        raise Forbidden
    own = deposits.submitted_by(viewer.uuid)
    found = page_in([one for one in own if one.state == "published"], page_number(request.args))
    return render_page(
        "deposits/mine.html",
        Page(_("My deposits")),
        open=[Dossier(gate(), one) for one in own if one.state != "published"],
        published=[Dossier(gate(), one) for one in found.rows],
        found=found,
        may_deposit=may_somewhere(viewer, CREATE),
    )


@blueprint.route("/deposits/<key:uuid>/discard", methods=["GET", "POST"])
def discard(uuid: str) -> ResponseReturnValue:
    viewer = gate().viewer
    if request.method == "POST":
        try:
            submitting.discard(viewer, uuid)
            flash(_("The deposit has been discarded."))
        except NotFound as error:  # after a double click
            flash(str(error))
        return redirect("/deposits", 303)
    deposit = open_deposit(viewer, uuid)
    if deposit.state not in ("draft", "rejected"):
        return redirect(f"/deposits/{uuid}", 303)
    page = Page(_("Discard this deposit?"), [Link(_("My deposits"), "/deposits")])
    return render_page("deposits/discard.html", page, dossier=Dossier(gate(), deposit))


@blueprint.get("/deposit/<key:uuid>/files/<int:number>/<name>")
def download(uuid: str, number: int, name: str) -> Response:
    return send(*open_file(gate().viewer, uuid, number))
