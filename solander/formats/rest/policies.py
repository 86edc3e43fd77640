"""Who may read an object, as DSpace's resource policies. Only for those who manage its access."""

from functools import partial

from solander.access import VisibleItem
from solander.access.functions import MANAGE_ACCESS, require, require_somewhere
from solander.access.viewer import ADMINISTRATORS
from solander.errors import Forbidden
from solander.site.layout.rules import EVERYONE
from solander.store.records import RESTRICTED, Policy

from .files import PICTURES
from .finding import Finder
from .hal import Resource
from .people import SIGNED_IN, group_resource

READ = "READ"
_OPEN = (Policy(),)


def policies_of(finder: Finder, uuid: str) -> list[Resource]:
    """One for each group. There is always one, so that no client takes silence for "open"."""
    require_somewhere(finder.gate.viewer, MANAGE_ACCESS)
    target = finder.object(uuid)
    policies, reason = _stated(finder, uuid)
    grants = [(policy, group) for policy in policies for group in _groups(policy)]
    return [
        Resource(
            f"authz/resourcepolicies/{uuid}_{number}",
            {
                "id": f"{uuid}_{number}",
                "name": "embargo" if policy.start else "lease" if policy.end else None,
                "description": reason or None,
                "policyType": "TYPE_INHERITED" if policies is _OPEN else "TYPE_CUSTOM",
                "action": READ,
                "startDate": policy.start or None,
                "endDate": policy.end or None,
                "type": "resourcepolicy",
            },
            {
                "eperson": lambda: None,
                "group": partial(group_resource, group),
                "resource": lambda: target,
            },
            always=("eperson", "group"),
        )
        for number, (policy, group) in enumerate(grants)
    ]


def _stated(finder: Finder, uuid: str) -> tuple[tuple[Policy, ...], str]:
    """With the reason for a file's embargo."""
    gate = finder.gate
    if node := gate.site.tree.nodes.get(uuid):
        require(gate.viewer, MANAGE_ACCESS, node)
        return _OPEN, ""
    own = finder.item(uuid)
    item, number = (own, 0) if own else finder.holder(uuid)
    assert item, "the object was found"
    require(gate.viewer, MANAGE_ACCESS, item.item)
    file = item.files.file(number % PICTURES) if 0 < number < 2 * PICTURES else None
    if file and not file.sha256:  # the gate has kept its policies back
        raise Forbidden
    if file and file.policies:
        return file.policies, file.reason
    return _of_item(item.item), ""


def _of_item(item: VisibleItem) -> tuple[Policy, ...]:
    return (Policy("groups", item.readers),) if item.visibility == RESTRICTED else _OPEN


def _groups(policy: Policy) -> tuple[str, ...]:
    named = {"everyone": (EVERYONE,), "signed-in": (SIGNED_IN,)}
    return named.get(policy.who) or policy.groups or (ADMINISTRATORS,)
