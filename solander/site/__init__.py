"""Site configuration: typed, versioned documents, compiled once in each process."""

from . import harvesting  # noqa: F401 - declares its settings, which commands must know
from .current import Site, current_site

__all__ = ["Site", "current_site"]
