"""A repository's sets as communities and collections."""

import re
from collections.abc import Iterable
from uuid import NAMESPACE_URL, uuid5

from solander.site import current_site
from solander.store.records import TITLE_FIELD, Value
from solander.store.tree import COLLECTION, COMMUNITY

from .copies import Copy
from .tree import parents_first

_DSPACE = re.compile(r"(?:com|col|hdl)_(\d[\w.-]*?)_([\w.-]+)", re.ASCII)


class Sets:
    """What has no other parent goes into a community that is named after the repository."""

    def __init__(
        self, url: str, home: str, names: dict[str, str], held: Iterable[tuple[str, ...]]
    ) -> None:
        self._url, self._names = url, names
        self._made: dict[tuple[str, str], Copy] = {}
        self._home, self._used = home, set[str]()
        # DSpace's sets are flat, but a record names all the communities above it.
        self._within: dict[str, set[str]] = {}
        for specs in held:
            self._used |= {*_narrowest(specs)}
            above = {spec for spec in specs if spec.startswith("com_") and spec in names}
            for spec in specs:
                self._within[spec] = self._within.get(spec, above) & above
        own = [spec for spec in names if _DSPACE.fullmatch(spec) and not spec.startswith("hdl_")]
        branches = {spec.rpartition(":")[0] for spec in names}
        for spec in own or names:
            if own and spec.startswith("com_"):
                self._place(COMMUNITY, spec, self._community_of(spec))
            elif own:
                self._place(COLLECTION, spec, self._community_of(spec) or self._branch(""))
            elif spec not in branches:
                self._place(COLLECTION, spec, self._branch(spec.rpartition(":")[0]))
            elif spec in self._used:
                self._place(COLLECTION, spec, self._branch(spec))
        self.places = parents_first(self._made.values())

    def collections(self, specs: tuple[str, ...]) -> tuple[str, ...]:
        places = (self._made.get((COLLECTION, spec)) for spec in _narrowest(specs))
        return tuple(dict.fromkeys(place.uuid for place in places if place))

    def _community_of(self, spec: str) -> str:
        """The deepest that holds all its records. Of two with the same, the older is above."""

        def depth(one: str) -> tuple[int, int, str]:
            return len(self._within.get(one, ())), len(one), one

        above = self._within.get(spec, set())
        if spec.startswith("com_"):
            above = {one for one in above if depth(one) < depth(spec)}
        return self._uuid(COMMUNITY, max(above, key=depth)) if above else ""

    def _branch(self, spec: str) -> str:
        """The community for the sets whose names begin with this one and a colon."""
        if (COMMUNITY, spec) not in self._made:
            self._place(COMMUNITY, spec, spec and self._branch(spec.rpartition(":")[0]))
        return self._made[COMMUNITY, spec].uuid

    def _place(self, kind: str, spec: str, parent: str) -> None:
        name = self._names.get(spec) or spec or self._home
        self._made[kind, spec] = Copy(
            self._uuid(kind, spec),
            _handle(spec),
            kind=kind,
            metadata={TITLE_FIELD: (Value(name),)},
            collections=(parent,) if parent else (),
        )

    def _uuid(self, kind: str, spec: str) -> str:
        """A place that is here already, as from a structure file, has the same handle and name."""
        own, nodes = (
            str(uuid5(NAMESPACE_URL, f"{self._url}#{kind}:{spec}")),
            current_site().tree.nodes,
        )
        if own in nodes or not (handle := _handle(spec)):
            return own
        alike = (node for node in nodes.values() if (node.kind, node.handle) == (kind, handle))
        return next((node.uuid for node in alike if self._names.get(spec) in node.names), own)


def _narrowest(specs: tuple[str, ...]) -> list[str]:
    return [spec for spec in specs if not any(one.startswith(f"{spec}:") for one in specs)]


def _handle(spec: str) -> str:
    return f"{found[1]}/{found[2]}" if (found := _DSPACE.fullmatch(spec)) else ""
