"""What DSpace's search parameters ask for, and the hits."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from solander.access import Gate
from solander.access.functions import MANAGE_ACCESS, may_somewhere, require_somewhere
from solander.errors import NotFound
from solander.search import DEEPEST_HIT, Results, Search, find
from solander.search.audience import WITHDRAWN
from solander.search.finding import is_behind
from solander.search.syntax import LONGEST_QUERY
from solander.site.discovery import search_options
from solander.store.records import UNLISTED
from solander.store.tree import COLLECTION, COMMUNITY, Node

from .filters import filtered
from .parameters import Arguments, Paging, Refused, listed_in, paging_in, uuid_in
from .place_search import matching_places
from .solr import SAVED, lifted

MOST_FILTERS = 20
ITEM = "item"
KINDS = (ITEM, COMMUNITY, COLLECTION)
RELATION = "RELATION."
_USUAL = ("default", "defaultConfiguration", "site", "community", "collection")
_CONFIGURATIONS = {
    **dict.fromkeys(_USUAL, Search(latest=True)),
    "default-relationships": Search(),
    "administrativeView": Search(aside=(WITHDRAWN, UNLISTED)),
    "undiscoverable": Search(aside=(UNLISTED,), status=UNLISTED),
}
# Ascending and descending.
_SORTS = {
    "score": ("relevance", "relevance"),
    "dc.title": ("title", "-dc.title"),
    "dc.date.issued": ("oldest", "date"),
    "dc.date.accessioned": ("first added", "added"),
    SAVED: ("first saved", "saved"),
}

BoxSearch = Callable[[str, str], Search]  # given an item's UUID and <entity type>.<box>


@dataclass(frozen=True)
class Question:
    search: Search
    paging: Paging
    configuration: str
    filters: list[tuple[str, str, str]]  # name, value and operator
    places: list[Node]  # the communities and collections that are hits; they come first


def question_in(gate: Gate, args: Arguments, of_box: BoxSearch) -> Question:
    name, paging = args.get("configuration") or "default", paging_in(args)
    if name.startswith(RELATION):
        search = of_box(uuid_in(args, "scope"), name.removeprefix(RELATION))
    else:
        search = replace(_configured(gate, name), scope=_scope(gate, args))
    if len(query := args.get("query", "").strip()) > LONGEST_QUERY:
        raise Refused(f"query: use at most {LONGEST_QUERY} characters.")
    text, states = lifted(query)
    filters = [
        (key.removeprefix("f."), *value.rpartition(",")[::2])
        for key, value in args.items(multi=True)
        if key.startswith("f.")
    ]
    conditions = [*filters, *states]
    if len(conditions) > MOST_FILTERS:
        raise Refused(f"Use at most {MOST_FILTERS} filters.")
    wants_all = bool(search.aside)
    for condition in conditions:
        search = filtered(gate.site, search, *condition)
    search = replace(search, text=text, sort=_sort(gate, paging), facets=(), charts=())
    if (wants_all or search.saved) and is_behind(gate):  # a copy would silently lack items
        raise Refused("The search index is catching up. Please ask again shortly.", 503)
    kinds = _kinds(args)
    with_places = not (conditions or search.filters or search.chosen or search.status)
    places = matching_places(gate, search, kinds) if with_places and search.only is None else []
    search = search if ITEM in kinds else replace(search, only=frozenset())
    return Question(search, paging, name, filters, places)


def sort_names(gate: Gate) -> dict[str, tuple[str, str]]:
    fields = (one.removeprefix("-") for one in search_options(gate.site).sorts if "." in one)
    return _SORTS | {field: (field, f"-{field}") for field in fields if field not in _SORTS}


def require_depth(gate: Gate, paging: Paging) -> None:
    if paging.start >= DEEPEST_HIT and not may_somewhere(gate.viewer, MANAGE_ACCESS):
        raise Refused(
            f"page: only the first {DEEPEST_HIT} can be paged through. Narrow the search, or sort"
            f" by {SAVED} and go on with the query {SAVED}:[time TO *]."
        )


def hits_of(gate: Gate, question: Question, search: Search) -> tuple[list[Node], Results]:
    """One page. The items follow the places, so they may come from two pages of the search."""
    paging = question.paging
    require_depth(gate, paging)
    places = question.places[paging.start : paging.start + paging.size]
    before, skipped = divmod(max(paging.start - len(question.places), 0), paging.size)
    search = replace(search, page=before + 1, size=paging.size)
    results = find(gate, search)
    more = find(gate, replace(search, page=before + 2, facets=())).items if skipped else []
    items = [*results.items[skipped:], *more][: paging.size - len(places)]
    return places, replace(results, items=items)


def _configured(gate: Gate, name: str) -> Search:
    if search := _CONFIGURATIONS.get(name):
        if search.aside:
            require_somewhere(gate.viewer, MANAGE_ACCESS)
        return search
    entities = {entity.lower(): entity for entity in gate.site.schema.entities}
    if name.lower() in entities:
        return Search(chosen=(("entity", entities[name.lower()]),), latest=True)
    known = ", ".join([*_CONFIGURATIONS, *entities, f"{RELATION}<entity type>.<box>"])
    raise Refused(f"configuration: “{name}” is not one of {known}.")


def _scope(gate: Gate, args: Arguments) -> str:
    scope = args.get("scope", "") and uuid_in(args, "scope")
    if scope and scope not in gate.site.tree.nodes:
        raise NotFound("scope: there is no such community or collection.")
    return scope


def _sort(gate: Gate, paging: Paging) -> str:
    sorts = sort_names(gate) | dict.fromkeys(("default", ""), _SORTS["score"])
    paging.require_sort(*filter(None, sorts))
    return sorts[paging.sort][paging.backwards]


def _kinds(args: Arguments) -> set[str]:
    kinds = {kind.lower() for kind in listed_in(args, "dsoType")} or {ITEM}
    if not kinds <= {*KINDS, "all"}:
        raise Refused(f"dsoType: use all, {', '.join(KINDS)}.")
    return set(KINDS) if "all" in kinds else kinds
