"""What the repository holds."""

from solander.access import Viewer, VisibleItem
from solander.store.records import File, Value
from solander.store.tree import Node

__all__ = ["File", "Node", "Value", "Viewer", "VisibleItem"]
