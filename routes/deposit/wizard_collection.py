"""Choosing the collection: to begin a deposit, or to move one."""

from itertools import groupby

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue

from solander.access import Gate
from solander.access.deposits import open_deposit
from solander.access.functions import CREATE, may_somewhere
from solander.content.deposits.drafts import collections_for, open_blank
from solander.errors import Forbidden, Invalid
from solander.messages import _
from solander.site.deposit.shelf import Shelf
from solander.store.records import ENTITY_FIELD
from solander.store.tree import Node
from solander.ui.deposit.journey import Journey
from solander.ui.page import Link, Page

from ..request import gate
from ..shell import render_page

blueprint = Blueprint("deposit_collection", __name__)


@blueprint.route("/deposit", methods=["GET", "POST"])
def begin() -> ResponseReturnValue:
    viewer = gate().viewer
    if not (viewer.signed_in and may_somewhere(viewer, CREATE)):
        raise Forbidden(_("Your account may not deposit in any collection."))
    if request.method == "GET" and "collection" not in request.args:
        return _choice(None)
    try:
        return redirect(f"/deposit/{open_blank(viewer, request.values.get('collection', ''))}", 303)
    except Invalid as error:
        return _choice(None, error), 422


@blueprint.route("/deposit/<key:uuid>/collection", methods=["GET", "POST"])
def move(uuid: str) -> ResponseReturnValue:
    journey = Journey(gate(), open_deposit(gate().viewer, uuid))
    if journey.deposit.state != "draft":
        return redirect(f"/deposits/{uuid}", 303)
    if request.method == "GET":
        return _choice(journey)
    chosen = request.form.get("collection", "")
    if chosen != journey.record.collection:
        journey.change(collection=chosen)
        journey.set(ENTITY_FIELD, [Shelf(gate().site, chosen).entity])
        try:
            journey.save()
        except Invalid as error:
            journey.work = journey.deposit.work
            return _choice(journey, error), 422
        flash(_("The deposit is now in this collection. All that you had entered is kept."))
    return redirect(journey.url, 303)


def _choice(journey: Journey | None, error: Invalid | None = None) -> str:
    offered = collections_for(gate().viewer)
    only = offered[0].uuid if len(offered) == 1 else ""
    page = (
        Page(_("Change the collection"), [Link(_("Deposit"), journey.url)])
        if journey
        else Page(_("Deposit"))
    )
    return render_page(
        "deposit/collection.html",
        page,
        journey=journey,
        groups=_by_community(gate(), offered),
        chosen=journey.record.collection if journey else only,
        problems=[("collection", fault.message) for fault in error.faults] if error else [],
    )


def _by_community(door: Gate, nodes: list[Node]) -> list[tuple[str, list[Node]]]:
    grouped = groupby(nodes, lambda node: node.parent or "")
    return [(door.site.tree.full_name(parent), list(some)) for parent, some in grouped]
