"""An item's IIIF manifest, and the page on which Mirador shows it."""

import json

from flask import Blueprint, Response, request

from solander.errors import NotFound
from solander.messages import _
from solander.ui.assets import BUNDLES
from solander.ui.manifest import CONTEXT, canvas_id, manifest
from solander.ui.origin import site_origin
from solander.ui.page import Page
from solander.ui.pictures import viewer_pictures

from .item_page import scene_of
from .request import POLICY, gate
from .shell import render_page

blueprint = Blueprint("iiif", __name__, url_prefix="/items/<key:uuid>")

BUNDLES["mirador.min.js"] = ("text/javascript", "vendor/mirador/mirador.min.js")
BUNDLES["viewer.js"] = ("text/javascript", "viewer/*.js")
BUNDLES["viewer.css"] = ("text/css", "viewer/*.css")

# Mirador writes its styles into the page, which is why it has one of its own.
VIEWER_POLICY = POLICY.replace("style-src 'self'", "style-src 'self' 'unsafe-inline'").replace(
    "img-src 'self'", "img-src 'self' data:"
)


@blueprint.get("/manifest.json")
def presentation(uuid: str) -> Response:
    found = manifest(scene_of(uuid), site_origin(gate().site))
    if found is None:
        raise NotFound(_("This item has no pictures for the viewer."))
    return Response(
        json.dumps(found, ensure_ascii=False),
        content_type=f'application/ld+json;profile="{CONTEXT}"',
        # For viewers on other sites. With *, a browser lets them read only what needs no cookie.
        headers={"Access-Control-Allow-Origin": "*"},
    )


@blueprint.get("/viewer")
def viewer(uuid: str) -> Response:
    scene, wanted = scene_of(uuid), request.args.get("picture", 0, int)
    pictures = viewer_pictures(scene)
    if not pictures:
        raise NotFound(_("This item has no pictures for the viewer."))
    first = next((one for one in pictures if one.file.number == wanted), None)
    canvas = canvas_id(scene, first, site_origin(gate().site)) if first else ""
    page = Page(_("Pictures of %(name)s", name=scene.title))
    html = render_page("items/viewer.html", page, scene=scene, pictures=pictures, canvas=canvas)
    return Response(html, headers={"Content-Security-Policy": VIEWER_POLICY})
