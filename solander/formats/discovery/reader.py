"""The RELATION.* configurations of a discovery.xml, as stored queries."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import TypeVar

from solander.errors import Report
from solander.messages import _
from solander.site.documents import Key, shipped
from solander.site.fields import is_field_name
from solander.site.queries import CHARTS, FACETS, LARGEST_PAGE, Filter, StoredQuery, is_query_name
from solander.site.query_checks import is_field_pattern, problems_of
from solander.store.records import ENTITY_FIELD

from ..xml import Element, parse_xml
from .beans import Beans, NotUnderstood
from .solr import IndexField, Translator

PREFIX = "RELATION."
USUAL = StoredQuery()
NAMED_SORTS = {
    "dc.title": "title",
    "dc.date.issued": "oldest",
    "-dc.date.issued": "date",
    "-dc.date.accessioned": "added",
}

Part = TypeVar("Part")


def read_discovery(data: bytes, source: str, report: Report) -> dict[str, StoredQuery]:
    beans, queries = Beans(parse_xml(data, source)), {}
    for key, entry in beans.entries():
        if not key.startswith(PREFIX):
            continue
        name, where = key.removeprefix(PREFIX), f"{source}, {key}"
        if not is_query_name(name):
            report.tolerate(where, _("This cannot name a query."), _("It is left out."))
            continue
        if name in queries:
            report.tolerate(where, _("It is there twice."), _("The later one is used."))
        queries[name] = Configuration(beans, name, entry, where, report).query()
    return queries


class Configuration:
    def __init__(self, beans: Beans, name: str, entry: Element, where: str, report: Report) -> None:
        self.beans, self.name, self.entry = beans, name, entry
        self.where, self.report = where, report

    @cached_property
    def bean(self) -> Element:
        held = self.beans.held(self.entry)
        if len(held) != 1 or isinstance(held[0], str):
            raise NotUnderstood(_("It names no configuration."))
        return held[0]

    def query(self) -> StoredQuery:
        try:
            texts = self.beans.texts(self.bean, "defaultFilterQueries")
        except NotUnderstood as error:
            return StoredQuery(self._unread(PREFIX + self.name, error))
        shown = self._each(self._facet, "sidebarFacets")
        sorts = self._each(self._sort, "searchSortConfiguration", "defaultSortField")
        sorts += self._each(self._sort, "searchSortConfiguration", "sortFields")
        return StoredQuery(
            filters=tuple(one for text in texts for one in self._filters(text)),
            facets=tuple(name for name, charted in shown if not charted),
            charts=tuple(name for name in CHARTS if (name, True) in shown),
            sorts=tuple(dict.fromkeys(sorts)) or USUAL.sorts,
            page_size=self._page_size(),
            searchable=True,
            highlight=self._each(self._marked, "hitHighlightingConfiguration", "metadataFields"),
        )

    def _filters(self, text: str) -> tuple[Filter, ...]:
        translator = Translator(self._index_field)
        try:
            filters = translator.filters(text)
            for _part, problem in problems_of(StoredQuery(filters)):
                raise NotUnderstood(problem)
        except NotUnderstood as error:
            return self._unread(text, error)
        for name in translator.narrowed:
            message = _("In DSpace, %(name)s also matches part of a value.", name=name)
            self.report.tolerate(self.where, message, _("Here only a whole value matches."))
        return filters

    def _unread(self, text: str, cause: NotUnderstood) -> tuple[Filter, ...]:
        """Left out, the filter would let more through; so might a shipped query of this name."""
        message = _("“%(text)s” was not understood. %(cause)s", text=text[:300], cause=cause)
        remedy = _("The query finds nothing until you change it under Stored queries.")
        self.report.tolerate(self.where, message, remedy)
        return (Filter(unread=text),)

    def _index_field(self, name: str) -> IndexField:
        """As its own search filters define it, else as those of the whole file do."""
        own: list[Element] = []
        with suppress(NotUnderstood):
            own = self.beans.beans(self.bean, "searchFilters")
        found = list(self._defining(name, own)) or list(
            self._defining(name, self.beans.root.iter("{*}bean"))
        )
        if fields := tuple(dict.fromkeys(field for one in found for field in self._fields(one))):
            return IndexField(fields, all(map(self._keeps_whole, found)))
        if name in ("entityType", "search.entitytype"):
            return IndexField((ENTITY_FIELD,))
        if is_field_name(name) and not name.startswith(("search.", "location.")):
            return IndexField((name,), whole=not name.endswith(".year"))
        raise NotUnderstood(_("No search filter says what “%(name)s” is made of.", name=name))

    def _defining(self, name: str, beans: Iterable[Element]) -> Iterator[Element]:
        for bean in beans:
            with suppress(NotUnderstood):  # such as a bean whose parent is in another file
                if self.beans.text(bean, "indexFieldName") == name:
                    yield bean

    def _fields(self, bean: Element) -> list[str]:
        return [field.replace(".*", "*") for field in self.beans.texts(bean, "metadataFields")]

    def _keeps_whole(self, bean: Element) -> bool:
        return not self.beans.text(bean, "splitter") and self.beans.text(bean, "type") != "date"

    def _each(self, read: Callable[[Element], Iterable[Part]], *path: str) -> tuple[Part, ...]:
        """What `read` makes of each bean of a property. One that it cannot carry is reported."""
        parts: list[Part] = []
        try:
            beans = self.beans.beans(self.bean, *path)
        except NotUnderstood as error:
            self._leave_out(path[0], error)
            return ()
        for bean in beans:
            try:
                parts += read(bean)
            except NotUnderstood as error:
                self._leave_out(path[0], error)
        return tuple(dict.fromkeys(parts))

    def _leave_out(self, part: str, cause: NotUnderstood) -> None:
        self.report.tolerate(f"{self.where}, {part}", str(cause), _("It is left out."))

    def _facet(self, bean: Element) -> Iterator[tuple[str, bool]]:
        """Each facet, and whether it is drawn as a chart."""
        index, fields = self.beans.text(bean, "indexFieldName"), self._fields(bean)
        graph = bool(self.beans.text(bean, "graphType"))
        for name in self._facet_names(index, fields):
            if graph and name not in CHARTS:
                message = _("There is no chart for “%(name)s”.", name=index)
                self.report.tolerate(self.where, message, _("It becomes a facet."))
            yield name, graph and name in CHARTS

    def _facet_names(self, index: str, fields: list[str]) -> list[str]:
        if index == "has_content_in_original_bundle":
            return ["files"]
        if fields == [ENTITY_FIELD]:
            return ["entity"]
        for name, facet in FACETS.items():
            if fields and fields[0] in facet.fields:
                if set(fields) != set(facet.fields):
                    message = _(
                        "The facet “%(name)s” counts %(ours)s here, in place of %(theirs)s.",
                        name=index,
                        ours=", ".join(facet.fields),
                        theirs=", ".join(fields),
                    )
                    self.report.warn(self.where, message)
                return [name]
        if not fields or not all(map(is_field_name, fields)):
            raise NotUnderstood(_("There is no facet “%(name)s”.", name=index))
        return fields

    def _sort(self, bean: Element) -> list[str]:
        if function := self.beans.text(bean, "function"):
            if not any(
                text.endswith("SelectedFor") for text in self.beans.texts(bean, "arguments")
            ):
                raise NotUnderstood(_("There is no order “%(name)s”.", name=function))
            # Pinned entries lead the first order. DSpace leaves the order of the rest open.
            return [(shipped(Key("query", self.name)) or USUAL).sorts[0]]
        field = self.beans.text(bean, "metadataField")
        if field in ("", "score"):
            return ["relevance"]
        if not is_field_name(field) or field.startswith("metric."):
            raise NotUnderstood(_("There is no order “%(name)s”.", name=field))
        descending = self.beans.text(bean, "defaultSortOrder").lower() == "desc"
        sort = f"-{field}" if descending else field
        return [NAMED_SORTS.get(sort, sort)]

    def _marked(self, bean: Element) -> list[str]:
        field = self.beans.text(bean, "field").replace(".*", "*")
        if not is_field_pattern(field):
            raise NotUnderstood(_("“%(name)s” is not a field name like dc.title.", name=field))
        return [field]

    def _page_size(self) -> int:
        try:
            text = self.beans.text(self.bean, "defaultRpp") or str(USUAL.page_size)
        except NotUnderstood as error:
            text = str(error)
        given = int(text) if text.isdecimal() and len(text) < 10 else 0
        size = min(given, LARGEST_PAGE) or USUAL.page_size
        if size != given:
            message = _("“%(text)s” cannot be the size of a page.", text=text)
            self.report.tolerate(self.where, message, _("Pages hold %(size)d.", size=size))
        return size
