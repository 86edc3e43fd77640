"""What the pages of bulk editing share."""

import secrets

from flask import redirect, request
from flask.typing import ResponseReturnValue

from solander.access.functions import Function, may
from solander.errors import Forbidden
from solander.messages import _
from solander.transfer.bulk.orders import Order
from solander.transfer.bulk.running import may_edit_in_bulk
from solander.ui.bulk.jobs import preview
from solander.ui.page import Link, Page

from ...request import gate

URL = "/admin/bulk"


def only_bulk_editors() -> None:
    if not may_edit_in_bulk(gate().viewer):
        raise Forbidden


def page_below(title: str) -> Page:
    return Page(title, [Link(_("Bulk editing"), URL)])


def collections_for(function: Function) -> list[tuple[str, str]]:
    """As choices: those in which the viewer has it."""
    tree, viewer = gate().site.tree, gate().viewer
    nodes = (node for node in tree.collections() if may(viewer, function, node))
    return [(node.uuid, tree.full_name(node.uuid)) for node in nodes]


def new_once() -> str:
    return secrets.token_hex(8)


def to_preview(order: Order, *, title: str = "", again: str = "") -> ResponseReturnValue:
    once = request.form.get("once", "")[:32] or new_once()
    batch = preview(gate().viewer, order, once, title=title, again=again)
    return redirect(f"{URL}/{batch}", 303)
