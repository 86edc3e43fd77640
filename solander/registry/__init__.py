"""Names and declared options. It knows nothing of what is registered."""

from .names import Registry
from .options import Option, OptionValue

__all__ = ["Option", "OptionValue", "Registry"]
