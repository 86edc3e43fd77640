"""Stored queries, and the facets and sorts that they can offer."""

import re
from collections.abc import Iterable, Iterator
from typing import Annotated, Literal

from msgspec import Meta, Struct

from solander.messages import N_

THIS_ITEM = "{0}"
LARGEST_PAGE = 100
LONGEST_KEY = 200  # characters of a value that can be matched whole

_NAME = re.compile(r"[\w@][\w@.:() -]{0,199}")

Sort = str  # one of SORTS, or a field; with a leading "-", that field from Z to A
SORTS: dict[Sort, str] = {
    "relevance": N_("Best match"),
    "date": N_("Newest first"),
    "oldest": N_("Oldest first"),
    "title": N_("Title"),
    "added": N_("Recently added"),
}


class Facet(Struct, frozen=True):
    label: str
    fields: tuple[str, ...] = ()  # a trailing * takes in every qualifier


# A query can also offer any one field as a facet.
FACETS = {
    "entity": Facet(N_("Kind")),
    "type": Facet(N_("Type"), ("dc.type",)),
    "year": Facet(N_("Year"), ("dc.date.issued",)),
    "author": Facet(N_("Author"), ("dc.contributor.author", "dc.creator")),
    "editor": Facet(N_("Editor"), ("dc.contributor.editor",)),
    "organization": Facet(
        N_("Organisation"), ("oairecerif.author.affiliation", "oairecerif.editor.affiliation")
    ),
    "subject": Facet(N_("Subject"), ("dc.subject*",)),
    "funding": Facet(N_("Funding"), ("dc.relation.funding",)),
    "files": Facet(N_("Has a file")),
    "language": Facet(N_("Language"), ("dc.language.iso", "dc.language")),
    "collection": Facet(N_("Collection")),
}


Chart = Literal["year", "type"]
CHARTS: dict[Chart, str] = {"year": N_("By year"), "type": N_("By type")}


class Filter(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """Give one way to match. With those of BY_FIELD, a match in any of the fields counts."""

    fields: tuple[str, ...] = ()  # a trailing * takes in every qualifier
    equals: str = ""
    links_to: str = ""  # a UUID or other authority, or {0} for the page's item
    links_to_any: tuple["Filter", ...] = ()  # a join: to any item that these filters find
    filled: bool = False
    words: str = ""  # anywhere, as in a search
    within: str = ""  # the UUID of a community or collection, or {0} for the page's
    any_of: tuple["Filter", ...] = ()
    unread: str = ""  # what an import did not understand: the query then finds nothing
    negate: bool = False

    @property
    def ways(self) -> list[str]:
        return [way for way in WAYS if getattr(self, way)]

    @property
    def inner(self) -> tuple["Filter", ...]:
        return self.links_to_any or self.any_of


WAYS = {
    "equals": N_("A field is exactly"),
    "links_to": N_("A field links to"),
    "links_to_any": N_("A field links to any item where"),
    "filled": N_("A field has a value"),
    "words": N_("Has the words"),
    "within": N_("Is in the place"),
    "any_of": N_("At least one of these"),
    "unread": N_("Not understood: finds nothing"),
}
BY_FIELD = ("equals", "links_to", "links_to_any", "filled")


class StoredQuery(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    filters: tuple[Filter, ...] = ()
    facets: tuple[str, ...] = ()
    sorts: Annotated[tuple[Sort, ...], Meta(min_length=1)] = ("date", "oldest", "title")
    page_size: Annotated[int, Meta(ge=1, le=LARGEST_PAGE)] = 10
    searchable: bool = False  # readers get a form to search within the hits
    highlight: tuple[str, ...] = ()  # the fields in which the words that were sought are marked
    charts: tuple[Chart, ...] = ()


def every_filter(filters: Iterable[Filter]) -> Iterator[Filter]:
    for one in filters:
        yield one
        yield from every_filter(one.inner)


def is_query_name(name: str) -> bool:
    return _NAME.fullmatch(name) is not None


def query_name(page: str, box: str, chosen: object = "") -> str:
    """The query of a box on the pages of an entity type: the chosen one, or else its namesake."""
    return str(chosen or f"{page}.{box}")
