"""Resources, and how they are written as HAL: with links, embedded resources and pages."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from solander.store.collation import alphabetical

from .parameters import Embeds, Paging, Refused

MOST_RESOURCES = 10_000  # in one answer

Json = dict[str, Any]
Pairs = Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Resource:
    path: str  # below the API's root
    body: Json
    # Each is served at <path>/<name>, and is worked out only if it is asked for.
    related: Mapping[str, Callable[[], "Resource | Many | None"]] = field(default_factory=dict)
    links: Mapping[str, str] = field(default_factory=dict)  # paths that cannot be embedded
    always: tuple[str, ...] = ()  # the related ones that are embedded unasked


@dataclass(frozen=True)
class Many:
    name: str
    entries: Sequence[Any]
    shape: Callable[[Any], Resource]
    title: Callable[[Any], str] | None = None  # if they can be sorted

    def cut(self, paging: Paging) -> list[Resource]:
        paging.require_sort(*(("dc.title", "name") if self.title else ()))
        entries = self.entries
        if paging.sort and self.title:
            entries = alphabetical(entries, self.title)[:: -1 if paging.backwards else 1]
        return [self.shape(one) for one in entries[paging.start : paging.start + paging.size]]


class Writer:
    """Writes one answer."""

    def __init__(self, root: str) -> None:
        self._root, self._written = root, 0

    def link(self, path: str, query: Pairs = ()) -> Json:
        address = f"{self._root}/{path}".removesuffix("/")
        return {"href": f"{address}?{urlencode(query, safe=',/')}" if query else address}

    def one(self, resource: Resource, embeds: Embeds) -> Json:
        self._written += 1
        if self._written > MOST_RESOURCES:
            raise Refused(
                f"embed: the answer would hold more than {MOST_RESOURCES} resources."
                " Ask for a smaller size, or embed less."
            )
        paths = {name: f"{resource.path}/{name}" for name in resource.related}
        links = {**paths, **resource.links, "self": resource.path}
        written = {**resource.body, "_links": {name: self.link(to) for name, to in links.items()}}
        embedded = {
            name: self._embedded(related(), paths[name], below)
            for name, related in resource.related.items()
            if (below := embeds.below(name) or (Embeds() if name in resource.always else None))
        }
        return written | {"_embedded": embedded} if embedded else written

    def _embedded(self, found: Resource | Many | None, path: str, embeds: Embeds) -> Json | None:
        if isinstance(found, Many):
            return self.many(found, embeds, Paging(size=embeds.size), path)
        return self.one(found, embeds) if found else None

    def many(
        self, many: Many, embeds: Embeds, paging: Paging, path: str, query: Pairs = ()
    ) -> Json:
        entries = [self.one(resource, embeds) for resource in many.cut(paging)]
        return self.page(many.name, entries, len(many.entries), paging, path, query)

    def page(
        self, name: str, entries: list[Json], total: int, paging: Paging, path: str, query: Pairs
    ) -> Json:
        number, pages = paging.number, -(-total // paging.size)
        near = {"first": 0, "prev": number - 1, "next": number + 1, "last": pages - 1}
        links = {
            relation: self.turned(path, query, to, paging.size)
            for relation, to in near.items()
            if pages > 1 and 0 <= to < pages
        }
        return {
            "_embedded": {name: entries},
            "_links": links | {"self": self.link(path, query)},
            "page": {
                "size": paging.size,
                "totalElements": total,
                "totalPages": pages,
                "number": number,
            },
        }

    def turned(self, path: str, query: Pairs, number: int, size: int) -> Json:
        """The link to another page of the same list."""
        return self.link(path, [*unpaged(query), ("page", str(number)), ("size", str(size))])


def unpaged(query: Pairs) -> list[tuple[str, str]]:
    return [pair for pair in query if pair[0] not in ("page", "size")]
