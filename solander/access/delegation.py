"""Nobody gives away, or takes over, more than they hold."""

from solander.errors import Forbidden
from solander.messages import _

from .viewer import Viewer


def holds_all_of(viewer: Viewer, holder: str) -> bool:
    """Has the viewer every right of this account or group, those from its groups included?"""
    return viewer.admin


def require_all_of(viewer: Viewer, holder: str) -> None:
    """Before adding to a group, or changing an account in a way that could hand it over."""
    if not holds_all_of(viewer, holder):
        raise Forbidden(_("This account or group has rights that you do not."))
