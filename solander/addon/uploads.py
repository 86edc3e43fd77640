"""For steps and widgets that work with a deposit's files."""

from solander.errors import Fault
from solander.ui.deposit.attachments import Attachment, Attachments
from solander.ui.editor.parts import Posted

__all__ = ["Attachment", "Attachments", "Fault", "Posted"]
