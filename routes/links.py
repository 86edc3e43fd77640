"""Lasting addresses, which lead to today's."""

from flask import Blueprint, redirect
from flask.typing import ResponseReturnValue

from solander.errors import NotFound
from solander.messages import _
from solander.store.identifiers import resolve
from solander.ui import urls

from .request import gate

blueprint = Blueprint("links", __name__)


@blueprint.get("/handle/<prefix>/<suffix>")
def handle(prefix: str, suffix: str) -> ResponseReturnValue:
    uuid = resolve(f"{prefix}/{suffix}")
    if uuid is None:
        raise NotFound(_("Nothing here has this handle."))
    node = gate().site.tree.nodes.get(uuid)
    return redirect(urls.node(node) if node else urls.item(gate().item(uuid).uuid), 301)


@blueprint.get("/entities/<kind>/<key:uuid>")
def entity(kind: str, uuid: str) -> ResponseReturnValue:
    return redirect(urls.item(gate().item(uuid).uuid), 301)
