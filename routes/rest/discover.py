"""Searches and their facets."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from flask import Response, request

from solander.errors import NotFound
from solander.formats.rest.filters import HAS_FILES, NAMES, OPERATORS, OURS
from solander.formats.rest.hal import Json, Resource, unpaged
from solander.formats.rest.items import Item
from solander.formats.rest.parameters import Paging, embeds_in
from solander.formats.rest.places import place_resource
from solander.formats.rest.searching import (
    Question,
    hits_of,
    question_in,
    require_depth,
    sort_names,
)
from solander.search import FacetCount, Results, Search, facet_values, find
from solander.search.documents import SPELLED_FIELDS, without_markup
from solander.search.syntax import parse, sought
from solander.site.discovery import search_options
from solander.site.queries import FACETS, LONGEST_KEY
from solander.ui.highlighting import LONGEST_READ, MOST_SNIPPETS, Highlighter

from ..request import gate
from .api import answer, api_blueprint, finder, hal, own_path, own_query, writer
from .layout import box_search

blueprint = api_blueprint("discover")

OBJECTS = "discover/search/objects"
_TYPES = {"year": "date", "files": "standard"}
_TRUTHS = {ours: theirs for theirs, ours in HAS_FILES.items()}


@blueprint.get("/discover")
def index() -> Response:
    links = {name: f"discover/{name}" for name in ("search", "facets")}
    return answer(Resource("discover", {"type": "discover"}, links=links))


@blueprint.get("/discover/search")
def options() -> Response:
    filters = [
        {
            "filter": NAMES.get(name, name),
            "hasFacets": name != "title",
            "type": _TYPES.get(name, "text"),
            "operators": [{"operator": one} for one in _operators(name)],
            "openByDefault": False,
        }
        for name in dict.fromkeys(("title", *FACETS, *_sizes()))
    ]
    sorts = [{"name": name} for name in sort_names(gate())]
    links = {"objects": OBJECTS, "facets": "discover/search/facets"}
    body = {"filters": filters, "sortOptions": sorts, "type": "discover"}
    return answer(Resource("discover/search", body, links=links))


@blueprint.get("/discover/search/objects")
def objects() -> Response:
    question, embeds, brief, out = _question(), embeds_in(request.args), finder().brief, writer()
    places, results = hits_of(gate(), question, _with_facets(question.search))
    found = [
        *(place_resource(gate(), node) for node in places),
        *(Item(gate(), item, brief=brief).resource() for item in results.items),
    ]
    typed = sought(parse(question.search.text, gate().site.schema.fields))
    marker = Highlighter("", SPELLED_FIELDS, typed=typed)
    hits = [
        {
            "hitHighlights": _highlights(marker, one),
            "type": "discover",
            "_links": {"indexableObject": out.link(one.path)},
            "_embedded": {"indexableObject": out.one(one, embeds)},
        }
        for one in found
    ]
    total = len(question.places) + results.total
    page = out.page("objects", hits, total, question.paging, OBJECTS, own_query())
    return hal(_told(question, {"searchResult": page, "facets": _facets(results)}))


@blueprint.get("/discover/search/facets")
def facets() -> Response:
    question = _question()
    results = find(gate(), replace(_with_facets(question.search), size=1, brief=True))
    return hal(_told(question, {"facets": _facets(results)}))


@blueprint.get("/discover/facets")
def facet_names() -> Response:
    listed = [
        _named(name, size) | {"_links": {"self": writer().link(_path(name), own_query())}}
        for name, size in _sizes().items()
    ]
    links = {"self": writer().link(own_path(), own_query())}
    return hal({"type": "discover", "_links": links, "_embedded": {"facets": listed}})


@blueprint.get("/discover/facets/<name>")
def facet(name: str) -> Response:
    name = OURS.get(name, name)
    if name not in FACETS and name not in _sizes():
        raise NotFound("There is no such facet. /discover/facets lists them.")
    question, typed = _question(), request.args.get("prefix", "")[:LONGEST_KEY]
    paging = question.paging
    require_depth(gate(), paging)
    most = paging.start + paging.size + 1
    counts = facet_values(gate(), question.search, name, typed=typed, most=most)
    values = _facet(name, counts[paging.start :], paging)
    return hal(_told(question, {}) | {"prefix": typed or None} | values)


def _highlights(marker: Highlighter, hit: Resource) -> Json | None:
    """Passages as HTML, of only those values that the answer holds anyway."""
    found = {}
    for field, values in hit.body["metadata"].items():
        if marker and marker.covers(field):
            texts = (without_markup(one["value"][:LONGEST_READ]) for one in values)
            passages = islice(
                filter(None, (marker.passage(field, t) for t in texts)), MOST_SNIPPETS
            )
            if marked := [str(one).replace("mark>", "em>") for one in passages]:
                found[field] = marked
    return found or None


def _question() -> Question:
    return question_in(gate(), request.args, box_search)


def _sizes() -> dict[str, int]:
    """Of the facets that the search page has."""
    return {one.name: one.size for one in search_options(gate().site).facets}


def _operators(name: str) -> Sequence[str]:
    return OPERATORS[:2] if name in ("files", "collection") else OPERATORS


def _with_facets(search: Search) -> Search:
    """One value more than is shown tells whether others follow."""
    sizes = tuple((name, size + 1) for name, size in _sizes().items())
    return replace(search, facets=tuple(_sizes()), facet_sizes=sizes)


def _told(question: Question, embedded: Json) -> Json:
    """With what was asked."""
    paging = question.paging
    order = {"by": paging.sort, "order": "DESC" if paging.backwards else "ASC"}
    applied = [
        {"filter": name, "operator": operator, "value": value, "label": value}
        for name, value, operator in question.filters
    ]
    return {
        "id": None,
        "scope": request.args.get("scope") or None,
        "query": request.args.get("query"),
        "appliedFilters": applied or None,
        "sort": order if paging.sort else None,
        "configuration": question.configuration,
        "type": "discover",
        "_links": {"self": writer().link(own_path(), own_query())},
        "_embedded": embedded,
    }


def _facets(results: Results) -> list[Json]:
    return [
        _facet(name, results.facets.get(name, []), Paging(size=size))
        for name, size in _sizes().items()
    ]


def _path(name: str) -> str:
    return f"discover/facets/{NAMES.get(name, name)}"


def _named(name: str, size: int) -> Json:
    return {
        "name": NAMES.get(name, name),
        "facetType": _TYPES.get(name, "text"),
        "facetLimit": size,
    }


def _facet(name: str, counts: list[FacetCount], paging: Paging) -> Json:
    """`counts` begin with this page's."""
    out, query, number = writer(), own_query(), paging.number
    near = {"self": True, "prev": number > 0, "next": len(counts) > paging.size}
    links = {
        relation: out.turned(_path(name), query, number + step, paging.size)
        for (relation, exists), step in zip(near.items(), (0, -1, 1), strict=True)
        if exists
    }
    search = [pair for pair in unpaged(query) if pair[0] != "prefix"]
    values = []
    for one in counts[: paging.size]:
        label, value = _spelled(name, one.value)
        chosen = (f"f.{NAMES.get(name, name)}", f"{value},equals")
        narrowed = out.link(OBJECTS, search if chosen in search else [*search, chosen])
        counted = {"label": label, "count": one.count, "authorityKey": None, "type": "discover"}
        values.append(counted | {"_links": {"search": narrowed}})
    page = {"number": number, "size": paging.size}
    listed = {"page": page, "_links": links, "_embedded": {"values": values}}
    return _named(name, paging.size) | listed


def _spelled(name: str, value: str) -> tuple[str, str]:
    """Its label, and what a filter for it says."""
    if name == "files":
        return _TRUTHS[value], _TRUTHS[value]
    if name == "collection" and (node := gate().site.tree.nodes.get(value)):
        return node.name, value
    return value, f"[{value} TO {value}]" if name == "year" else value
