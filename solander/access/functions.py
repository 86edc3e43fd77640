"""What can be done, and who may. Routes, buttons and writes all ask here."""

from dataclasses import dataclass
from typing import Protocol

from solander.errors import Forbidden
from solander.messages import N_

from .viewer import Viewer


@dataclass(frozen=True)
class Function:
    name: str
    label: str
    for_owner: bool = False


class Target(Protocol):
    @property
    def uuid(self) -> str: ...


EDIT = Function("edit", N_("Edit metadata and files"), for_owner=True)
CREATE = Function("create", N_("Add items"))
MOVE = Function("move", N_("Move and map items"))
WITHDRAW = Function("withdraw", N_("Withdraw and reinstate items"))
MANAGE_TREE = Function("manage-tree", N_("Manage communities and collections"))
MANAGE_PEOPLE = Function("manage-people", N_("Manage accounts and groups"))
MANAGE_ACCESS = Function("manage-access", N_("Manage access"))
CONFIGURE = Function("configure", N_("Configure the site"))
VIEW_AUDIT = Function("view-audit", N_("Read the audit log"))
RECORD_METRICS = Function("record-metrics", N_("Record metrics"))
IMPORT = Function("import", N_("Import records"))


def may(viewer: Viewer, function: Function, item: Target | None = None) -> bool:
    return viewer.admin or (function.for_owner and item is not None and item.uuid in viewer.owns)


def require(viewer: Viewer, function: Function, item: Target | None = None) -> None:
    if not may(viewer, function, item):
        raise Forbidden
