"""What must hold of a stored query."""

from solander.errors import Report
from solander.messages import _

from .current import Site
from .queries import FACETS, Filter, StoredQuery


def check_query(query: StoredQuery, where: str, _site: Site, report: Report) -> None:
    for name in query.facets:
        if name not in FACETS:
            report.error(where, _("There is no facet “%(name)s”.", name=name))
    _check_filters(query.filters, where, report)


def _check_filters(filters: tuple[Filter, ...], where: str, report: Report) -> None:
    for number, one in enumerate(filters, 1):
        place = f"{where}, filter {number}"
        if not one.fields or sum(map(bool, (one.equals, one.links_to, one.links_to_any))) != 1:
            report.error(place, _("A filter needs a field and exactly one thing to match."))
        _check_filters(one.links_to_any, place, report)
