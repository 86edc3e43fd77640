"""Acting in one of one's grants, or in all of them."""

from flask import Blueprint, redirect, request, session
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import BadRequest

from solander.access import Gate
from solander.access.grants import grant_name
from solander.errors import Forbidden
from solander.messages import _
from solander.registry.hooks import hook
from solander.ui.page import Link, Page

from .request import gate
from .shell import account_menu, render_page

blueprint = Blueprint("acting", __name__)


@blueprint.route("/acting", methods=["GET", "POST"])
def choose() -> ResponseReturnValue:
    viewer = gate().viewer
    if not viewer.signed_in:
        raise Forbidden
    roles = {held.grant.uuid: grant_name(gate(), held.grant) for held in viewer.held}
    if request.method != "POST":
        chosen = viewer.acting[0].grant.uuid if viewer.acting != viewer.held else ""
        page = Page(_("Your roles"), menus=[account_menu()])
        return render_page("pages/acting.html", page, roles=roles, chosen=chosen)
    if (chosen := request.form.get("role", "")) and chosen not in roles:
        raise BadRequest
    session["acting"] = chosen
    return redirect("/acting", 303)  # the page that they came from may now be closed to them


@hook("account_links")
def link_to_roles(gate: Gate, links: list[Link]) -> None:
    if gate.viewer.held:
        links.append(Link(_("Your roles"), "/acting", "lock"))
