"""Runs searches. Hits are loaded through the gate, never shown from the index."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from tantivy import Order, Query

from solander.access import Gate, VisibleItem
from solander.site.fields import ANY_ITEM
from solander.site.queries import FACETS, Filter, Sort
from solander.store.records import ENTITY_FIELD

from .clauses import Clauses
from .documents import DATE_FIELDS, TITLE_FIELDS, value_key
from .index import any_key

FACET_SIZE = 10
# With fewer buckets a segment than there are values, Tantivy's counts are approximate.
_ALL_BUCKETS = 2**31

_ORDERS: dict[Sort, tuple[str, Order, Sequence[str]]] = {
    "date": ("by_date", Order.Desc, DATE_FIELDS),
    "oldest": ("by_date", Order.Asc, DATE_FIELDS),
    "title": ("by_title", Order.Asc, TITLE_FIELDS),
    "added": ("by_serial", Order.Desc, ()),
}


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

    @property
    def pages(self) -> int:
        return -(-self.total // self.search.size)

    @property
    def first(self) -> int:
        return (self.search.page - 1) * self.search.size + 1


def find(gate: Gate, search: Search) -> Results:
    clauses = Clauses(gate.site)
    query = _query(clauses, search)
    by_score = search.sort == "relevance" and search.text.strip()
    column, order, fields = (
        (None, Order.Desc, ()) if by_score else _ORDERS.get(search.sort, _ORDERS["added"])
    )
    query = clauses.on_fields(query, fields) if fields else query
    searcher, offset = clauses.snapshot.searcher, (search.page - 1) * search.size
    # Tantivy allocates for the offset, so one past the end of the index is not passed on.
    offset = min(offset, searcher.num_docs)
    found = searcher.search(query, search.size, order_by_field=column, order=order, offset=offset)
    total = found.count  # type: ignore[attr-defined]
    facets = {name: _facet(clauses, query, name) for name in search.facets if total}
    return Results(search, total, gate.items(clauses.snapshot.uuids(found.hits)), facets)


def count(gate: Gate, search: Search) -> int:
    clauses = Clauses(gate.site)
    return clauses.snapshot.count(_query(clauses, search))


def count_in(gate: Gate, scopes: Iterable[str]) -> dict[str, int]:
    """How many items each community or collection holds."""
    clauses = Clauses(gate.site)
    return {uuid: clauses.snapshot.count(clauses.items([clauses.scope(uuid)])) for uuid in scopes}


def suggest(gate: Gate, text: str, entities: Sequence[str], limit: int = 8) -> list[VisibleItem]:
    """Items of these types whose title has words that begin as those typed do."""
    clauses = Clauses(gate.site)
    queries = clauses.beginnings(text)
    if ANY_ITEM not in entities:
        queries.append(any_key([value_key(ENTITY_FIELD, entity) for entity in entities]))
    hits = clauses.snapshot.searcher.search(clauses.items(queries), limit).hits
    return gate.items(clauses.snapshot.uuids(hits))


def _query(clauses: Clauses, search: Search) -> Query:
    return clauses.items(
        [
            *clauses.words(search.text),
            *([clauses.scope(search.scope)] if search.scope else []),
            *(clauses.filter(one, search.this) for one in search.filters),
            *(clauses.facet(name, value) for name, value in search.chosen),
        ]
    )


def _facet(clauses: Clauses, query: Query, name: str) -> list[FacetCount]:
    size = 100 if name == "entity" else FACET_SIZE
    terms = {"field": f"facet_{name}", "size": size, "segment_size": _ALL_BUCKETS}
    if name == "year":
        terms["order"] = {"_key": "desc"}
    query = query if name == "entity" else clauses.on_fields(query, FACETS[name].fields)
    buckets = clauses.snapshot.searcher.aggregate(query, {name: {"terms": terms}})[name]["buckets"]
    counts = [FacetCount(str(bucket["key"]), bucket["doc_count"]) for bucket in buckets]
    return counts if name == "year" else sorted(counts, key=lambda one: (-one.count, one.value))
