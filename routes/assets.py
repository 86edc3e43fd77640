"""Stylesheets, scripts and icons, and a sign of life."""

from flask import Blueprint, Response, abort, request

from solander.site import current_site
from solander.ui.assets import BUNDLES, asset

blueprint = Blueprint("assets", __name__)


@blueprint.get("/assets/<digest>/<name>")
def bundle(digest: str, name: str) -> Response:
    found = asset(name) if name in BUNDLES else abort(404)
    zipped = request.accept_encodings["gzip"] > 0
    response = Response(found.zipped if zipped else found.plain, mimetype=found.media_type)
    if zipped:
        response.content_encoding = "gzip"
    response.vary.add("Accept-Encoding")
    lasting = digest == found.digest
    response.headers["Cache-Control"] = (
        "public, max-age=31536000, immutable" if lasting else "no-cache"
    )
    return response


@blueprint.get("/healthz")
def health() -> Response:
    current_site()  # fails if the database does not answer
    return Response("ok\n", mimetype="text/plain")
