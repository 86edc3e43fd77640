"""What can be done, and who may. Routes, menus, buttons and writes all ask here."""

from dataclasses import dataclass

from solander.errors import Forbidden
from solander.messages import N_
from solander.registry import Registry
from solander.store.items import StoredItem
from solander.store.records import Record
from solander.store.tree import Node

from .contexts import WHOLE_SITE, keys_of_item, keys_of_place
from .viewer import Viewer
from .visible import VisibleItem


@dataclass(frozen=True)
class Function:
    name: str
    label: str
    site_only: bool = False  # it means nothing in a narrower context
    reads: bool = False  # whoever has it for an item can read that item, even a restricted one


functions: Registry[Function] = Registry("function")

Target = VisibleItem | StoredItem | Node | None


def function(name: str, label: str, *, site_only: bool = False, reads: bool = False) -> Function:
    """Declares one, which administrators can then put into profiles."""
    return functions.add(name, Function(name, label, site_only, reads))


READ_CLOSED = function("read-closed", N_("Read restricted items and closed files"), reads=True)
EDIT = function("edit-metadata", N_("Edit metadata"), reads=True)
MANAGE_FILES = function("manage-files", N_("Manage files"), reads=True)
ANSWER_REQUESTS = function("answer-requests", N_("Answer requests for a copy"), reads=True)
CREATE = function("deposit", N_("Deposit"))
REVIEW = function("review", N_("Review deposits"), reads=True)
MOVE = function("move", N_("Move and map items"), reads=True)
WITHDRAW = function("withdraw", N_("Withdraw and reinstate items"), reads=True)
DELETE = function("delete", N_("Delete items, and restore them from the bin"), reads=True)
BULK_EDIT = function("bulk-edit", N_("Edit in bulk, upload and export"))
MANAGE_ACCESS = function("manage-access", N_("Manage access"), reads=True)
MANAGE_TREE = function("manage-tree", N_("Manage communities and collections"))
EDIT_LAYOUTS = function("edit-layouts", N_("Edit layouts"))
EDIT_FORMS = function("edit-forms", N_("Edit forms"))
EDIT_THEME = function("edit-theme", N_("Edit the theme"))
MANAGE_PEOPLE = function("manage-people", N_("Manage people"), site_only=True)
VIEW_AUDIT = function("view-audit", N_("Read the audit log"), site_only=True)
CONFIGURE = function("configure", N_("Configure the site"), site_only=True)
RECORD_METRICS = function("record-metrics", N_("Record metrics"), site_only=True)
IMPORT = function("import", N_("Import records"), site_only=True)

# Not registered, so that no profile can hold it.
ADMINISTER = Function("", N_("Administrator"), site_only=True)


def functions_on(viewer: Viewer, uuid: str, record: Record) -> frozenset[str]:
    """Worked out from the item as it is now, so moving it changes its rights at once."""
    if viewer.admin:
        return frozenset(functions)
    return _granted(viewer, keys_of_item(uuid, record)) if viewer.acting else frozenset()


def _granted(viewer: Viewer, keys: set[str]) -> frozenset[str]:
    return frozenset().union(
        *(held.functions for held in viewer.acting if not held.keys.isdisjoint(keys))
    )


def may(viewer: Viewer, function: Function, target: Target = None) -> bool:
    """With no target: for the whole site. A visible item must be this viewer's."""
    if viewer.admin:
        return True
    if function is ADMINISTER:
        return False
    if target is None or function.site_only:
        return function.name in _granted(viewer, {WHOLE_SITE})
    if isinstance(target, VisibleItem):
        return function.name in target.functions
    if isinstance(target, Node):
        return function.name in _granted(viewer, keys_of_place(target.uuid))
    return function.name in functions_on(viewer, target.uuid, target.record)


def may_somewhere(viewer: Viewer, function: Function) -> bool:
    """For the way into a page that then lists only what the viewer may act on."""
    if function.site_only:
        return may(viewer, function)
    return viewer.admin or any(function.name in held.functions for held in viewer.acting)


def require(viewer: Viewer, function: Function, target: Target = None) -> None:
    if not may(viewer, function, target):
        raise Forbidden


def require_somewhere(viewer: Viewer, function: Function) -> None:
    if not may_somewhere(viewer, function):
        raise Forbidden


def reading(names: frozenset[str]) -> bool:
    return any(name in functions and functions[name].reads for name in names)
