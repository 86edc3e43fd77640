"""Finding and listing items."""

from solander.search import Search, count, count_in, find
from solander.site.queries import StoredQuery
from solander.ui.listing import Listing

__all__ = ["Listing", "Search", "StoredQuery", "count", "count_in", "find"]
