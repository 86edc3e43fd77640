"""Resource policies, and the accounts and groups that answers link to."""

from flask import Response, request

from solander.access.functions import MANAGE_ACCESS, may_somewhere
from solander.errors import Forbidden, NotFound
from solander.formats.rest.hal import Many
from solander.formats.rest.parameters import uuid_in
from solander.formats.rest.people import eperson_resource, group_named_by, group_resource
from solander.formats.rest.policies import READ, policies_of

from ..request import gate
from .api import answer, api_blueprint, finder

blueprint = api_blueprint("authz")


@blueprint.get("/authz/resourcepolicies/search/resource")
def policies() -> Response:
    found = policies_of(finder(), uuid_in(request.args, "uuid"))
    wanted = found if request.args.get("action", "").upper() in ("", READ) else []
    return answer(Many("resourcepolicies", wanted, lambda policy: policy))


@blueprint.get("/authz/resourcepolicies/<key:uuid>_<int:number>")
@blueprint.get("/authz/resourcepolicies/<key:uuid>_<int:number>/<link>")
def policy(uuid: str, number: int, link: str = "") -> Response:
    found = policies_of(finder(), uuid)
    if number >= len(found):
        raise NotFound("There is no such policy.")
    return answer(found[number], link)


@blueprint.get("/eperson/epersons/<key:uuid>")
@blueprint.get("/eperson/epersons/<key:uuid>/<link>")
def eperson(uuid: str, link: str = "") -> Response:
    if uuid != gate().viewer.uuid:
        raise Forbidden("Only your own account can be read.")
    return answer(eperson_resource(gate().viewer), link)


@blueprint.get("/eperson/groups/<key:uuid>")
def group(uuid: str) -> Response:
    viewer = gate().viewer
    if uuid not in viewer.group_uuids and not may_somewhere(viewer, MANAGE_ACCESS):
        raise Forbidden
    if name := group_named_by(uuid):
        return answer(group_resource(name))
    raise NotFound("There is no such group.")
