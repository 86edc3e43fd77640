"""Exact counts of the values that hits have."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from tantivy import Query

from solander.site.queries import FACETS

from .clauses import Clauses
from .documents import value_key
from .schema import SCHEMA

# With fewer buckets a segment than there are values, Tantivy's counts are approximate.
_ALL_BUCKETS = 2**31
MANY_HITS = 8000  # beyond it, two passes over few buckets cost less than one over all
SPARE_BUCKETS = 150
_ERROR = "doc_count_error_upper_bound"

Json = dict[str, Any]


@dataclass(frozen=True)
class FacetCount:
    value: str
    count: int


def commonest(
    clauses: Clauses, query: Query, sizes: Mapping[str, int], hits: int = 0
) -> dict[str, list[FacetCount]]:
    """Of each facet, so many values; of years, the latest. Most facets are counted together."""
    counted: dict[str, list[FacetCount]] = {}
    wanted = {}
    for name, size in sizes.items():
        if name in FACETS and clauses.for_facet(query, name) is query:
            wanted[name] = _terms(name, size)
        else:
            counted[name] = all_values(clauses, query, name, size)
    answers = _aggregate(clauses, query, _roughly(wanted) if hits > MANY_HITS else wanted)
    again = {
        name: _recount(wanted[name], answer)
        for name, answer in answers.items()
        if answer.get(_ERROR)
    }
    for name, answer in (answers | _aggregate(clauses, query, again)).items():
        counts = [FacetCount(str(one["key"]), one["doc_count"]) for one in answer["buckets"]]
        counted[name] = (counts if name == "year" else sorted(counts, key=_by_count))[: sizes[name]]
    return {name: counted[name] for name in sizes}


def _aggregate(clauses: Clauses, query: Query, wanted: dict[str, Json]) -> dict[str, Json]:
    asked = {name: {"terms": terms} for name, terms in wanted.items()}
    return clauses.snapshot.searcher.aggregate(query, asked) if asked else {}


def _roughly(wanted: dict[str, Json]) -> dict[str, Json]:
    """Only the leading values of each segment. The answer says how far a count may fall short."""
    return {
        name: terms | dict.fromkeys(("size", "segment_size"), terms["size"] + SPARE_BUCKETS)
        for name, terms in wanted.items()
        if name != "year"
    } | {name: terms for name, terms in wanted.items() if name == "year"}


def _recount(terms: Json, rough: Json) -> Json:
    """Asks for the values that can be among the first; for all, if an unseen one could be."""
    buckets, error = rough["buckets"], rough[_ERROR]
    least = buckets[terms["size"] - 1]["doc_count"]
    rivals = [one["key"] for one in buckets if one["doc_count"] + error >= least]
    return terms | {"include": rivals} if len(rivals) < len(buckets) else terms


def all_values(
    clauses: Clauses, query: Query, name: str, most: int | None = None
) -> list[FacetCount]:
    """In the same order. Unlike an aggregation, it is not limited to 65,000 values."""
    field, start = (f"facet_{name}", "") if name in FACETS else ("keys", value_key(name, ""))
    terms = clauses.snapshot.searcher.terms_with_prefix(
        field, start, clauses.for_facet(query, name), None if name == "year" else most
    )
    ordered = sorted(terms, reverse=True)[:most] if name == "year" else terms
    return [FacetCount(term[len(start) :], count) for term, count in ordered if count]


def counts_of(clauses: Clauses, query: Query, name: str, values: Sequence[str]) -> list[FacetCount]:
    """Of these values of a facet, in the order given."""
    terms = _terms(name, len(values)) | {"include": list(values)}
    buckets = _aggregate(clauses, query, {name: terms})[name]["buckets"]
    counts = {str(one["key"]): one["doc_count"] for one in buckets}
    return [FacetCount(value, counts[value]) for value in values if value in counts]


def in_years(clauses: Clauses, first: int, last: int) -> Query:
    known = clauses.snapshot.searcher.terms_with_prefix("facet_year", "")
    years = [year for year, _count in known if first <= int(year) <= last]
    query = Query.const_score_query(Query.term_set_query(SCHEMA, "facet_year", years), 0)
    return clauses.for_facet(query, "year")


def _terms(name: str, size: int) -> Json:
    order = {"_key": "desc"} if name == "year" else {"_count": "desc"}
    return {"field": f"facet_{name}", "size": size, "segment_size": _ALL_BUCKETS, "order": order}


def _by_count(one: FacetCount) -> tuple[int, str]:
    return -one.count, one.value
