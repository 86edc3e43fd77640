"""Spares the server: a request is first offered a 304, and then held to the limits."""

from flask import Flask, Response, g

from solander.store.folder import data_folder

from . import limits, validators
from .request import this_request


def install(app: Flask) -> None:
    validators.release(data_folder().path)
    app.before_request(_before)
    app.after_request(_after)


def _before() -> Response | None:
    kept = g._get_current_object()  # once: it is slow
    if (door := kept.get("gate")) is None:
        return None
    asked = this_request()
    if validators.takes_tag(asked, door):
        tag = validators.steady_tag(asked, door)
        if tag and validators.is_known(asked, tag):
            return Response(status=304, headers={"ETag": tag})
        kept.tagging = (asked, door, tag)
    return limits.admit(asked, door)


def _after(response: Response) -> Response:
    kept = g._get_current_object()
    if "tagging" in kept and "csrf_token" not in kept:
        asked, door, tag = kept.tagging
        validators.add_tag(asked, door, tag, response)
    return response
