"""The signed-in account, and groups."""

from uuid import NAMESPACE_URL, uuid5

from solander.access import Viewer
from solander.access.inventory import group_uuids
from solander.access.viewer import ADMINISTRATORS
from solander.site.layout.rules import EVERYONE
from solander.store.records import TITLE_FIELD, Value

from .hal import Many, Resource
from .objects import described

SIGNED_IN = "Signed-in users"  # DSpace has no such group


def eperson_resource(viewer: Viewer) -> Resource:
    first, _space, last = viewer.name.rpartition(" ")
    parts = {"eperson.firstname": first, "eperson.lastname": last}
    named = viewer.name != viewer.email
    metadata = {field: [Value(text)] for field, text in parts.items() if text and named}
    return Resource(
        f"eperson/epersons/{viewer.uuid}",
        described("eperson", viewer.uuid, viewer.email, metadata)
        | {"email": viewer.email, "netid": None, "canLogIn": True, "requireCertificate": False},
        {"groups": lambda: Many("groups", sorted(viewer.groups), group_resource, str)},
    )


def group_resource(name: str) -> Resource:
    uuid = group_uuids().get(name) or _made_uuid(name)
    body = described("group", uuid, name, {TITLE_FIELD: [Value(name)]})
    permanent = name in (EVERYONE, SIGNED_IN, ADMINISTRATORS)
    return Resource(f"eperson/groups/{uuid}", body | {"permanent": permanent})


def group_named_by(uuid: str) -> str | None:
    known = {name: _made_uuid(name) for name in (EVERYONE, SIGNED_IN)} | group_uuids()
    return next((name for name, own in known.items() if own == uuid), None)


def _made_uuid(name: str) -> str:
    return str(uuid5(NAMESPACE_URL, f"solander:group:{name}"))
