"""Widens the Content-Security-Policy of an item's page for the badges that it can show."""

from flask import Response, after_this_request, request

from solander.registry.hooks import hook
from solander.ui.badges import widened
from solander.ui.metrics import badge_origins
from solander.ui.scene import Scene

from .request import POLICY

HEADER = "Content-Security-Policy"


@hook("item_links")  # called once for each whole page of an item
def admit_badges(scene: Scene) -> None:
    origins = badge_origins(scene)
    if origins and request.endpoint == "items.item":

        @after_this_request
        def widen(response: Response) -> Response:
            response.headers[HEADER] = widened(response.headers.get(HEADER, POLICY), origins)
            return response
