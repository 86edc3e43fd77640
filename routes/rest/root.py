"""The API's first page, and the answer to all that it does not cover."""

from flask import Response, request
from werkzeug.exceptions import MethodNotAllowed

from solander.errors import NotFound
from solander.formats.rest.hal import Resource
from solander.ui.citing import origin_of

from ..request import gate
from .api import ROOT, answer, api_blueprint, failure
from .csrf import with_token

blueprint = api_blueprint("root")

_LINKS = {
    "authn": "authn",
    "bitstreams": "core/bitstreams",
    "bundles": "core/bundles",
    "collections": "core/collections",
    "communities": "core/communities",
    "csrf": "security/csrf",
    "discover": "discover",
    "dso": "dso/find",
    "epersons": "eperson/epersons",
    "groups": "eperson/groups",
    "items": "core/items",
    "pid": "pid/find",
    "relationships": "core/relationships",
    "resourcepolicies": "authz/resourcepolicies",
    "tabs": "layout/tabs",
}
_BY_POST = ("authn/login", "authn/logout", "authn/shortlivedtokens")


@blueprint.get("", strict_slashes=False)
def root() -> Response:
    site = gate().site
    body = {
        "dspaceUI": origin_of(site),
        "dspaceName": site.setting("site.name"),
        "dspaceServer": f"{origin_of(site)}/server",
        "dspaceVersion": "DSpace 7.6 (Solander)",
        "type": "root",
    }
    return with_token(answer(Resource("", body, links=_LINKS)))


@blueprint.route("/<path:path>", methods=["GET", "POST", "PUT", "PATCH", "DELETE"])
def uncovered(path: str) -> Response:
    if path in _BY_POST:
        raise MethodNotAllowed(["POST"], "Send this by POST.")
    if request.method not in ("GET", "HEAD"):
        raise MethodNotAllowed(["GET", "HEAD"], "This API only reads.")
    if path in _LINKS.values():
        raise MethodNotAllowed([], "These cannot be listed. Ask for one, or follow a link to it.")
    raise NotFound("Solander's REST API has nothing at this address. Its manual lists what it has.")


@blueprint.after_app_request
def never_a_page(response: Response) -> Response:
    """For errors that come before any route is chosen, such as an unknown method."""
    is_page = response.status_code >= 400 and response.mimetype == "text/html"
    if is_page and f"{request.path}/".startswith(f"{ROOT}/"):
        error = failure(response.status_code, response.status.partition(" ")[2].capitalize())
        response.data, response.content_type = error.data, error.content_type
    return response
