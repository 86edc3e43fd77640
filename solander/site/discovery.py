"""The site document that says what the search page offers."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from msgspec import Meta, Struct

from solander.errors import Report
from solander.messages import _

from .deposit.types import Text
from .fields import is_field_name
from .kinds import Key, Kind
from .queries import FACETS, LARGEST_PAGE, SORTS, Sort

if TYPE_CHECKING:
    from .current import Site

SEARCH = Key("search")
LARGEST_FACET = 50
MOST_FACETS = 20


class OfferedFacet(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    name: str  # one of FACETS, or a metadata field
    label: Text = ""  # if not the usual one
    size: Annotated[int, Meta(ge=1, le=LARGEST_FACET)] = 5  # values shown before "more"


class SearchOptions(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    facets: Annotated[tuple[OfferedFacet, ...], Meta(max_length=MOST_FACETS)] = ()
    # The first is the default, unless there are words: the best match then leads.
    sorts: Annotated[tuple[Sort, ...], Meta(min_length=1)] = ("date",)
    page_size: Annotated[int, Meta(ge=1, le=LARGEST_PAGE)] = 20


def search_options(site: "Site") -> SearchOptions:
    options: SearchOptions = site.document(SEARCH)
    return options


def problems_with(options: SearchOptions) -> Iterator[str]:
    names = [facet.name for facet in options.facets]
    for name in dict.fromkeys(names):
        if name not in FACETS and not is_field_name(name):
            yield _("There is no facet “%(name)s”.", name=name)
        if names.count(name) > 1:
            yield _("The facet “%(name)s” is there twice.", name=name)
    if len(names) > MOST_FACETS:
        yield _("There can be at most %(number)d facets.", number=MOST_FACETS)
    if not options.sorts:
        yield _("Choose at least one order.")
    for name in options.sorts:
        if name not in SORTS and not is_field_name(name.removeprefix("-")):
            yield _("There is no order “%(name)s”.", name=name)


def _check(name: str, options: SearchOptions | None, _site: "Site", report: Report) -> None:
    for problem in problems_with(options) if options else ():
        report.error(f"{SEARCH.kind} {name}", problem)


def _differences(_name: str, before: "Site", after: "Site") -> Iterator[str]:
    old, new = search_options(before), search_options(after)
    had = {facet.name: facet for facet in old.facets}
    names = [facet.name for facet in new.facets]
    if names != list(had):
        yield _("The facets are now: %(names)s.", names=", ".join(names) or _("(none)"))
    for facet in new.facets:
        if had.get(facet.name, facet) != facet:
            yield _("The facet “%(name)s” has another label or size.", name=facet.name)
    if new.sorts != old.sorts:
        yield _("The orders are now: %(names)s.", names=", ".join(new.sorts))
    if new.page_size != old.page_size:
        yield _("The page size is now %(number)d.", number=new.page_size)


KINDS: dict[str, Kind] = {
    SEARCH.kind: Kind(SearchOptions, lambda _name, _site: _("Search page"), _check, _differences)
}
