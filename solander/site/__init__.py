"""Site configuration: typed, versioned documents, compiled once in each process."""

from .current import Site, current_site

__all__ = ["Site", "current_site"]
