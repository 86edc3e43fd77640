"""Who is asking, what they may do, and the gate that decides what they see."""

from .functions import may, require
from .gate import Gate
from .viewer import ANONYMOUS, Viewer
from .visible import VisibleItem

__all__ = ["ANONYMOUS", "Gate", "Viewer", "VisibleItem", "may", "require"]
