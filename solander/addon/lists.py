"""Finding and listing items."""

from solander.search import Search, count, count_in, find
from solander.site.fields import is_field_name
from solander.site.queries import Filter, StoredQuery
from solander.ui.listing import Listing
from solander.ui.query_boxes import STORED_QUERY, SelectableBox, StoredQueryBox

__all__ = [
    "STORED_QUERY",
    "Filter",
    "Listing",
    "Search",
    "SelectableBox",
    "StoredQuery",
    "StoredQueryBox",
    "count",
    "count_in",
    "find",
    "is_field_name",
]
