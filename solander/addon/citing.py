"""Citations."""

from solander.formats.citations.work import is_work
from solander.ui.citing import citation_panel

__all__ = ["citation_panel", "is_work"]
