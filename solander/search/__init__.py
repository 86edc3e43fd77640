"""The index, which follows the database, and queries over it."""

from .finding import FacetCount, Results, Search, count, count_in, every_hit, find, suggest

__all__ = ["FacetCount", "Results", "Search", "count", "count_in", "every_hit", "find", "suggest"]
