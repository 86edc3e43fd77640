"""A stored query as it is being typed: it holds anything, so that nothing typed is lost."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count, takewhile
from typing import Any

from werkzeug.datastructures import MultiDict

from solander.messages import _
from solander.registry import Option
from solander.site.queries import BY_FIELD, CHARTS, LARGEST_PAGE, WAYS, Filter, StoredQuery
from solander.site.query_checks import DEEPEST, problems_of

NESTED = ("links_to_any", "any_of")
_SIZE = Option("page_size", 10, "", least=1, most=LARGEST_PAGE)


def _names(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(re.findall(r"[^\s,]+", text)))


@dataclass
class Row:
    """One filter. Its inputs are named by its path: 2.1 is the first within the second."""

    way: str = "equals"
    fields: str = ""
    value: str = ""
    negate: bool = False
    rows: list["Row"] = field(default_factory=list)

    @classmethod
    def of(cls, one: Filter) -> "Row":
        way = one.ways[0] if one.ways else "equals"
        value = getattr(one, way)
        text = value if isinstance(value, str) else ""
        return cls(way, ", ".join(one.fields), text, one.negate, [*map(cls.of, one.inner)])

    def filter(self) -> Filter:
        """Inputs that do not belong to the chosen way are ignored."""
        value: Any = self.way == "filled" or self.value.strip()
        if self.way in NESTED:
            value = tuple(row.filter() for row in self.rows)
        fields = _names(self.fields) if self.way in BY_FIELD else ()
        return Filter(fields, negate=self.negate, **{self.way: value})


def _sent_rows(data: MultiDict[str, str], above: str = "") -> list[Row]:
    if above.count(".") > DEEPEST:
        return []
    paths = takewhile(lambda path: f"way-{path}" in data, (f"{above}{n}" for n in count(1)))
    return [
        Row(
            data[f"way-{path}"] if data[f"way-{path}"] in WAYS else "equals",
            data.get(f"fields-{path}", ""),
            data.get(f"value-{path}", ""),
            f"negate-{path}" in data,
            _sent_rows(data, f"{path}."),
        )
        for path in paths
    ]


@dataclass
class QueryForm:
    rows: list[Row]
    facets: tuple[str, ...]
    sorts: tuple[str, ...]
    page_size: str
    searchable: bool
    highlight: str
    charts: tuple[str, ...]
    focus: str = ""  # the id of the control that the last button leads to

    @classmethod
    def of(cls, query: StoredQuery) -> "QueryForm":
        return cls(
            [*map(Row.of, query.filters)],
            query.facets,
            query.sorts,
            str(query.page_size),
            query.searchable,
            ", ".join(query.highlight),
            query.charts,
        )

    @classmethod
    def sent(cls, data: MultiDict[str, str]) -> "QueryForm":
        return cls(
            _sent_rows(data),
            _names(" ".join(data.getlist("facets"))),
            _names(" ".join(data.getlist("sorts"))),
            data.get("page_size", ""),
            "searchable" in data,
            data.get("highlight", ""),
            tuple(data.getlist("charts")),
        )

    def press(self, action: str, target: str) -> None:
        """Adds a filter within the one at the path `target`, or removes that one."""
        if action == "add" and (rows := self._within(target)) is not None:
            rows.append(Row())
            self.focus = f"filter-{target}{'.' if target else ''}{len(rows)}"
        elif action == "remove":
            above, _dot, number = target.rpartition(".")
            rows = self._within(above) or []
            rows[:] = [row for n, row in enumerate(rows, 1) if str(n) != number]
            self.focus = f"add-{above}"
        elif action == "more":
            self.focus = f"{target}-spare"

    def _within(self, path: str) -> list[Row] | None:
        rows = self.rows
        for step in path.split(".") if path else ():
            found = next((row for n, row in enumerate(rows, 1) if str(n) == step), None)
            if found is None:
                return None
            rows = found.rows
        return rows

    def query(self) -> StoredQuery:
        """Fit to be stored only if there are no problems."""
        size = self.page_size.strip()
        return StoredQuery(
            filters=tuple(row.filter() for row in self.rows),
            facets=self.facets,
            sorts=self.sorts,
            page_size=int(size) if size.isdecimal() and len(size) < 10 else 0,
            searchable=self.searchable,
            highlight=_names(self.highlight),
            charts=tuple(name for name in CHARTS if name in self.charts),
        )

    def problems(self) -> Iterator[tuple[str, str]]:
        """Each with the id of its control."""
        for part, message in problems_of(self.query()):
            if part.startswith("filter "):
                number = part.removeprefix("filter ")
                message = _("Filter %(number)s: %(problem)s", number=number, problem=message)
            yield part.replace(" ", "-"), message
        if not self.sorts:
            yield "sorts", _("Choose at least one order.")
        try:
            _SIZE.read(self.page_size)
        except ValueError as error:
            yield "page_size", str(error)
