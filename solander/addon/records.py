"""What the repository holds."""

from solander.access import Gate, Viewer, VisibleItem
from solander.access.contexts import Holding, context
from solander.access.functions import (
    CONFIGURE,
    CREATE,
    EDIT,
    MANAGE_TREE,
    Function,
    function,
    may,
    require,
)
from solander.errors import Forbidden, NotFound
from solander.store.records import File, Record, Value
from solander.store.tree import Node

__all__ = [
    "CONFIGURE",
    "CREATE",
    "EDIT",
    "MANAGE_TREE",
    "File",
    "Forbidden",
    "Function",
    "Gate",
    "Holding",
    "Node",
    "NotFound",
    "Record",
    "Value",
    "Viewer",
    "VisibleItem",
    "context",
    "function",
    "may",
    "require",
]
