"""Invented viewers, for seeing a page as others would."""

from solander.errors import NotFound
from solander.messages import _
from solander.store.models import UserGroup

from .functions import MANAGE_ACCESS, may, require
from .viewer import ADMINISTRATORS, ANONYMOUS, Viewer, assembled, groups_above

_NOBODY = "00000000-0000-0000-0000-000000000000"


def personas(asking: Viewer) -> dict[str, str]:
    """Their labels by name. A group's name here is its UUID."""
    if not may(asking, MANAGE_ACCESS):
        return {"anonymous": _("An anonymous reader")}
    groups = UserGroup.select().where(UserGroup.name != ADMINISTRATORS).order_by(UserGroup.name)
    return {
        "anonymous": _("An anonymous reader"),
        "signed-in": _("Someone signed in"),
        "owner": _("The item's owner"),
        "admin": _("An administrator"),
        **{group.uuid: _("A member of %(group)s", group=group.name) for group in groups},
    }


def persona(asking: Viewer, name: str, item: str) -> Viewer:
    """Any other than the anonymous one may see what `asking` does not."""
    if name == "anonymous":
        return ANONYMOUS
    require(asking, MANAGE_ACCESS)
    groups = {name: ADMINISTRATORS} if name == "admin" else {}
    if group := UserGroup.get_or_none(uuid=name):
        groups = {group.uuid: group.name, **groups_above(group.uuid)}
    elif name not in ("signed-in", "owner", "admin"):
        raise NotFound(_("There is no such group."))
    owns = frozenset({item} if name == "owner" else ())
    return assembled(_NOBODY, _("Example Viewer"), "", groups, owns)
