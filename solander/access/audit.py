"""Recording what a viewer did. Call it inside the transaction that does it."""

from solander.store.audit import CONFIGURATION, CONTENT, RIGHTS, SIGN_IN, write_entry

from .viewer import Viewer

__all__ = ["CONFIGURATION", "CONTENT", "RIGHTS", "SIGN_IN", "audit"]


def audit(viewer: Viewer, area: str, action: str, subject: str = "", detail: str = "") -> None:
    write_entry(area, action, viewer.uuid, viewer.name, subject, detail[:1000])
