"""Whose documents an editor shows: the site's or, with `?place=`, one place's."""

from flask import request

from solander.access.functions import Function, may
from solander.errors import Forbidden, NotFound
from solander.messages import _

from ..request import gate


class PlaceScope:
    def __init__(self, function: Function, *, widest: bool = True) -> None:
        """Without `?place=`: the `widest` in which the viewer has the function, or the site."""
        tree = gate().site.tree
        every = [("", None), *((node.uuid, node) for node in tree.below())]
        self.places = {
            uuid: tree.full_name(uuid) or _("The whole site")
            for uuid, node in every
            if may(gate().viewer, function, node)
        }
        self.place = request.args.get("place") or (next(iter(self.places), "") if widest else "")
        if self.place and self.place not in tree.nodes:
            raise NotFound(_("There is no such community or collection."))
        if self.place not in self.places:
            raise Forbidden
        self.node, self.title = tree.nodes.get(self.place), self.places[self.place]
