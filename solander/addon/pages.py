"""The document of a page, for listeners of the hook `page`."""

from solander.ui.document import Document
from solander.ui.document_hook import PAGE as _PAGE  # noqa: F401  (declares the hook)
from solander.ui.page import Menu

__all__ = ["Document", "Menu"]
