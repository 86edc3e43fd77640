"""Stored queries, and the facets and sorts that they can offer."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from solander.messages import N_

THIS_ITEM = "{0}"

Sort = Literal["relevance", "date", "oldest", "title", "added"]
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
}


class Filter(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """Items in which one of the fields matches. Give one of the three ways to match."""

    fields: tuple[str, ...]
    equals: str = ""
    links_to: str = ""  # a UUID, or {0} for the page's item
    links_to_any: tuple["Filter", ...] = ()  # a join: to any item that these filters find
    negate: bool = False


class StoredQuery(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    filters: tuple[Filter, ...] = ()
    facets: tuple[str, ...] = ()
    sorts: Annotated[tuple[Sort, ...], Meta(min_length=1)] = ("date", "oldest", "title")
    page_size: Annotated[int, Meta(ge=1, le=100)] = 10
