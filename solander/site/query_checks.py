"""What must hold of a stored query."""

from collections.abc import Iterator

from solander.errors import Report
from solander.messages import _

from .current import Site
from .fields import is_field_name
from .queries import BY_FIELD, FACETS, LONGEST_KEY, SORTS, Filter, StoredQuery

DEEPEST = 6  # filters within filters

# The part that is at fault ("facets", or "filter 2.1" for the first within the second), and why.
Problem = tuple[str, str]


def check_query(query: StoredQuery, where: str, _site: Site, report: Report) -> None:
    for part, message in problems_of(query):
        report.error(f"{where}, {part}" if part.startswith("filter") else where, message)


def problems_of(query: StoredQuery) -> Iterator[Problem]:
    for name in query.facets:
        if name not in FACETS and not is_field_name(name):
            yield "facets", _("There is no facet “%(name)s”.", name=name)
    for name in query.sorts:
        if name not in SORTS and not is_field_name(name.removeprefix("-")):
            yield "sorts", _("There is no order “%(name)s”.", name=name)
    yield from (("highlight", message) for message in _misspelled(query.highlight))
    yield from _problems_in(query.filters, ())


def is_field_pattern(name: str) -> bool:
    """A field, or one like dc.subject* that stands for all its qualifiers too."""
    stem = name.removesuffix("*")
    return is_field_name(stem) and (stem == name or stem.count(".") == 1)


def _problems_in(filters: tuple[Filter, ...], above: tuple[int, ...]) -> Iterator[Problem]:
    for number, one in enumerate(filters, 1):
        path = (*above, number)
        part = "filter " + ".".join(map(str, path))
        if len(path) > DEEPEST:
            yield part, _("Filters can lie at most %(number)d deep.", number=DEEPEST)
            return
        yield from ((part, message) for message in _problems_with(one))
        yield from _problems_in(one.inner, path)


def _problems_with(one: Filter) -> Iterator[str]:
    if len(one.ways) != 1:
        yield _("A filter needs exactly one thing to match.")
    elif one.ways[0] in BY_FIELD and not one.fields:
        yield _("This kind of filter needs a field.")
    elif one.ways[0] not in BY_FIELD and one.fields:
        yield _("This kind of filter takes no field.")
    if len(one.equals) > LONGEST_KEY:
        yield _("An exact text can have at most %(number)d characters.", number=LONGEST_KEY)
    yield from _misspelled(one.fields)


def _misspelled(fields: tuple[str, ...]) -> Iterator[str]:
    for name in fields:
        if not is_field_pattern(name):
            yield _("“%(name)s” is not a field name like dc.title.", name=name)
