"""What the repository holds."""

from solander.access import Gate, Viewer, VisibleItem
from solander.access.functions import CONFIGURE, EDIT, Function, may, require
from solander.errors import Forbidden, NotFound
from solander.store.records import File, Value
from solander.store.tree import Node

__all__ = [
    "CONFIGURE",
    "EDIT",
    "File",
    "Forbidden",
    "Function",
    "Gate",
    "Node",
    "NotFound",
    "Value",
    "Viewer",
    "VisibleItem",
    "may",
    "require",
]
