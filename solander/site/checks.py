"""What must hold before a document is published."""

from collections.abc import Callable
from typing import Any

from solander.errors import Report
from solander.messages import _

from .current import Site
from .documents import Documents
from .fields import Schema, is_entity_name, is_field_name
from .layout.types import Layout
from .queries import FACETS, Filter, StoredQuery
from .settings import settings


def check_documents(site: Site, documents: Documents, report: Report) -> None:
    """`site` already holds the documents."""
    for key, document in documents.items():
        if document is not None and key.kind in _CHECKS:
            _CHECKS[key.kind](document, f"{key.kind} {key.name}", site, report)


def _check_settings(values: dict[str, Any], _where: str, _site: Site, report: Report) -> None:
    # A key that nothing declares is kept: its add-on may be switched off.
    for key in values.keys() & settings.keys():
        try:
            settings[key].read(values[key])
        except ValueError as error:
            report.error(key, str(error))
    prefix = values.get("handle.prefix", "1")
    if not str(prefix).replace(".", "").isalnum():
        report.error("handle.prefix", _("A prefix has only letters, digits and dots."))


def _check_schema(schema: Schema, where: str, _site: Site, report: Report) -> None:
    for name in schema.fields:
        if not is_field_name(name):
            report.error(where, _("“%(name)s” is not a field name like dc.title.", name=name))
    for name in schema.entities:
        if not is_entity_name(name):
            report.error(where, _("“%(name)s” cannot name an entity type.", name=name))


def _check_layout(layout: Layout, where: str, _site: Site, report: Report) -> None:
    boxes = {box.name for box in layout.boxes}
    if len({name.lower() for name in boxes}) < len(layout.boxes):
        report.error(where, _("Two boxes have the same name."))
    if len({(tab.subtype, tab.name) for tab in layout.tabs}) < len(layout.tabs):
        report.error(where, _("Two tabs have the same name."))
    for tab in layout.tabs:
        for name in sorted(set(tab.boxes) - boxes):
            report.error(f"{where}, tab {tab.name}", _("There is no box “%(name)s”.", name=name))


def _check_query(query: StoredQuery, where: str, _site: Site, report: Report) -> None:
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


_CHECKS: dict[str, Callable[[Any, str, Site, Report], None]] = {
    "settings": _check_settings,
    "fields": _check_schema,
    "layout": _check_layout,
    "query": _check_query,
}
