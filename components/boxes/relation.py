"""RELATION: the items that a stored query finds for this one."""

from collections.abc import Set
from functools import cached_property

from solander.addon import N_, Box, Listing, Option, Search, StoredQuery, Subject, box, count

QUERY = Option("query", "", N_("The stored query. If empty, the one named <entity type>.<box>."))


@box(
    "RELATION",
    label=N_("Related items"),
    options=[QUERY],
    example={"query": "Person.researchoutputs"},
)
class RelationBox(Box):
    template = "components/boxes/relation.html"

    @cached_property
    def query(self) -> StoredQuery | None:
        return self.scene.site.query(self.option("query") or f"{self.item.entity}.{self.spec.name}")

    def search(self, query: StoredQuery) -> Search:
        return Search(
            filters=query.filters, this=self.item.uuid, facets=query.facets, size=query.page_size
        )

    def has_content(self) -> bool:
        return self.query is not None and count(self.scene.gate, self.search(self.query)) > 0

    def depends_on(self, changed: Set[Subject]) -> bool:
        return False

    def listing(self, query: StoredQuery) -> Listing:
        return Listing(self.scene.gate, self.search(query), self.url, self.params, query.sorts)
