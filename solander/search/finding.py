"""Runs searches. Hits are loaded through the gate, never shown from the index."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from heapq import nsmallest

from tantivy import Query

from solander.access import Gate, VisibleItem
from solander.site.fields import ANY_ITEM
from solander.site.queries import FACETS, Filter, Sort
from solander.store.records import ENTITY_FIELD

from .clauses import Clauses, among, every
from .documents import value_key
from .index import any_key
from .ordering import batches, ordered, sorted_fields

FACET_SIZE = 10
MOST_CHARTED = 10_000  # as many as there are years
# With fewer buckets a segment than there are values, Tantivy's counts are approximate.
_ALL_BUCKETS = 2**31


@dataclass(frozen=True)
class Search:
    text: str = ""
    scope: str = ""  # a community or collection
    filters: tuple[Filter, ...] = ()
    this: str = ""  # what {0} stands for in the filters
    chosen: tuple[tuple[str, str], ...] = ()  # facet and value
    facets: tuple[str, ...] = ()
    sort: Sort = "relevance"
    page: int = 1
    size: int = 20
    charts: tuple[str, ...] = ()  # facets of which every value is wanted
    pinned: frozenset[str] = frozenset()  # these items come first, if they are hits
    without: frozenset[str] = frozenset()
    only: frozenset[str] | None = None
    brief: bool = False  # hits need only the public fields


@dataclass(frozen=True)
class FacetCount:
    value: str
    count: int


@dataclass(frozen=True)
class Results:
    search: Search
    total: int
    items: list[VisibleItem]
    facets: dict[str, list[FacetCount]] = field(default_factory=dict)
    charts: dict[str, list[FacetCount]] = field(default_factory=dict)

    @property
    def pages(self) -> int:
        return -(-self.total // self.search.size)

    @property
    def first(self) -> int:
        return (self.search.page - 1) * self.search.size + 1


def find(gate: Gate, search: Search) -> Results:
    clauses = Clauses(gate)
    query, parts, sort = _plan(clauses, search)
    offset = (search.page - 1) * search.size
    total, uuids = ordered(clauses.snapshot, parts, sort, offset, search.size)
    if not total:
        return Results(search, 0, [])
    charts = {name: _facet(clauses, query, name, MOST_CHARTED) for name in search.charts}
    facets = {
        name: charts[name][:FACET_SIZE] if name in charts else _facet(clauses, query, name)
        for name in search.facets
    }
    return Results(search, total, gate.items(uuids, brief=search.brief), facets, charts)


def every_hit(gate: Gate, search: Search) -> Iterator[VisibleItem]:
    """All hits in the search's order, whatever its page and size, read a batch at a time.

    They are those of one snapshot, so changes meanwhile neither repeat nor skip any. Each still
    passes the gate as it is when its batch is read.
    """
    clauses = Clauses(gate)
    _whole, parts, sort = _plan(clauses, search)
    for uuids in batches(clauses.snapshot, parts, sort):
        yield from gate.items(uuids, brief=search.brief)


def _plan(clauses: Clauses, search: Search) -> tuple[Query, list[Query], Sort]:
    """The query for all hits, its parts in the order in which they are listed, and their order."""
    query = _query(clauses, search)
    sort = "added" if search.sort == "relevance" and not _has_words(search) else search.sort
    if fields := sorted_fields(sort):
        query = clauses.on_fields(query, fields)
    if not search.pinned:
        return query, [query], sort
    pinned = among(search.pinned)
    return query, [every([query, pinned]), every([query], but=[pinned])], sort


def _has_words(search: Search) -> bool:
    return bool(search.text.strip()) or any(one.words for one in search.filters)


def count(gate: Gate, search: Search) -> int:
    clauses = Clauses(gate)
    return clauses.snapshot.count(_query(clauses, search))


def count_in(gate: Gate, scopes: Iterable[str]) -> dict[str, int]:
    """How many items each community or collection holds."""
    clauses = Clauses(gate)
    return {uuid: clauses.snapshot.count(clauses.items([clauses.scope(uuid)])) for uuid in scopes}


def suggest(gate: Gate, text: str, entities: Sequence[str], limit: int = 8) -> list[VisibleItem]:
    """Items of these types whose title has words that begin as those typed do."""
    clauses = Clauses(gate)
    queries = clauses.beginnings(text)
    if ANY_ITEM not in entities:
        queries.append(any_key([value_key(ENTITY_FIELD, entity) for entity in entities]))
    hits = clauses.snapshot.searcher.search(clauses.items(queries), limit).hits
    return gate.items(clauses.snapshot.uuids(hits), brief=True)


def _query(clauses: Clauses, search: Search) -> Query:
    return clauses.items(
        [
            *clauses.words(search.text),
            *([clauses.scope(search.scope)] if search.scope else []),
            *(clauses.filter(one, search.this) for one in search.filters),
            *(clauses.facet(name, value) for name, value in search.chosen),
            *([every([], but=[among(search.without)])] if search.without else []),
            *([] if search.only is None else [among(search.only)]),
        ]
    )


def _facet(clauses: Clauses, query: Query, name: str, size: int = FACET_SIZE) -> list[FacetCount]:
    if name not in FACETS:
        found = clauses.snapshot.counts(value_key(name, ""), clauses.on_fields(query, [name]))
        commonest = nsmallest(size, found.items(), key=lambda pair: (-pair[1], pair[0]))
        return [FacetCount(*pair) for pair in commonest]
    size = 100 if name == "entity" else size
    terms = {"field": f"facet_{name}", "size": size, "segment_size": _ALL_BUCKETS}
    if name == "year":
        terms["order"] = {"_key": "desc"}
    query = query if name == "entity" else clauses.on_fields(query, FACETS[name].fields)
    buckets = clauses.snapshot.searcher.aggregate(query, {name: {"terms": terms}})[name]["buckets"]
    counts = [FacetCount(str(bucket["key"]), bucket["doc_count"]) for bucket in buckets]
    return counts if name == "year" else sorted(counts, key=lambda one: (-one.count, one.value))
