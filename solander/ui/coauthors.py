"""Who has written with a person. It is the same for every viewer: what the public can see."""

from collections import Counter
from dataclasses import dataclass

from solander.access import ANONYMOUS, Gate, VisibleItem
from solander.content.editions import REPLACED_BY
from solander.search import Search, find
from solander.site.queries import FACETS, Filter
from solander.store.records import LINKED, authorities

from .scene import Scene

AUTHORS = FACETS["author"].fields
MOST_WORKS = 200
MOST_PEOPLE = 200


@dataclass(frozen=True, slots=True)
class Coauthor:
    person: VisibleItem
    works: frozenset[str]  # those in common


@dataclass(frozen=True, slots=True)
class Network:
    coauthors: list[Coauthor]  # the closest first
    works: int  # how many were looked at
    total: int


def network_of(scene: Scene) -> Network:
    public, own = Gate(ANONYMOUS, scene.site), scene.item.uuid
    search = Search(filters=(Filter(AUTHORS, links_to=own),), sort="date", size=MOST_WORKS)
    found = find(public, search)
    uuids = {work.uuid for work in found.items}
    authors = {
        work.uuid: linked - {own}
        for work in found.items
        # A work counts once, however many versions it has.
        if own in (linked := _linked(work))
        and uuids.isdisjoint(authorities(work.metadata, REPLACED_BY))
    }
    counts = Counter(uuid for linked in authors.values() for uuid in sorted(linked))
    coauthors = [
        Coauthor(person, frozenset(work for work in authors if person.uuid in authors[work]))
        for person in public.items([uuid for uuid, _count in counts.most_common(MOST_PEOPLE)])
    ]
    coauthors.sort(key=lambda one: (-len(one.works), one.person.title.casefold()))
    return Network(coauthors, len(found.items), found.total)


def _linked(work: VisibleItem) -> set[str]:
    values = (value for field in AUTHORS for value in work.values(field))
    return {value.authority for value in values if value.authority and value.confidence >= LINKED}
