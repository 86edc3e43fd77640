"""Stylesheets, scripts and icons, and a sign of life."""

from flask import Blueprint, Response, abort, request, send_file

from solander.site import current_site
from solander.ui.assets import BUNDLES, asset, static_files

blueprint = Blueprint("assets", __name__)


@blueprint.get("/assets/<digest>/<name>")
def bundle(digest: str, name: str) -> Response:
    found = asset(name) if name in BUNDLES else abort(404)
    zipped = request.accept_encodings["gzip"] > 0
    response = Response(found.zipped if zipped else found.plain, mimetype=found.media_type)
    if zipped:
        response.content_encoding = "gzip"
    response.vary.add("Accept-Encoding")
    return _cached(response, lasting=digest == found.digest)


@blueprint.get("/assets/addons/<digest>/<path:name>")
def addon_file(digest: str, name: str) -> Response:
    found = static_files.get(name)
    if found is None or not found.path.is_file():
        abort(404)
    # A module is refused under any other type, which some machines' own tables give it.
    media_type = "text/javascript" if name.endswith((".js", ".mjs")) else None
    return _cached(send_file(found.path, media_type), lasting=digest == found.digest)


@blueprint.get("/favicon.ico")
def favicon() -> Response:
    """Browsers ask for it when they show a file, which cannot name an icon."""
    return bundle("", "logo.svg")


def _cached(response: Response, *, lasting: bool) -> Response:
    response.headers["Cache-Control"] = (
        "public, max-age=31536000, immutable" if lasting else "no-cache"
    )
    return response


@blueprint.get("/healthz")
def health() -> Response:
    current_site()  # fails if the database does not answer
    return Response("ok\n", mimetype="text/plain")
