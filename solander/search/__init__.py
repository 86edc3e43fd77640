"""The index, which follows the database, and queries over it."""

from .finding import (
    DEEPEST_HIT,
    FacetCount,
    Results,
    Search,
    count,
    count_in,
    every_hit,
    facet_values,
    find,
    suggest,
)

__all__ = [
    "DEEPEST_HIT",
    "FacetCount",
    "Results",
    "Search",
    "count",
    "count_in",
    "every_hit",
    "facet_values",
    "find",
    "suggest",
]
