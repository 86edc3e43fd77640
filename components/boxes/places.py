"""The boxes of the home page, and of community and collection pages."""

from functools import cached_property

from solander.addon import (
    CREATE,
    MANAGE_TREE,
    N_,
    PLACE_PAGES,
    Box,
    Listing,
    Node,
    Option,
    Search,
    box,
    count_in,
    find,
    may,
    urls,
)

SIZE = Option(
    "size", 20, N_("How many items a page lists."), label=N_("Page size"), least=1, most=100
)
RECENT = Option(
    "recent",
    False,
    N_("Lists only the latest additions, with a link to all."),
    label=N_("Recently added"),
)


class PlaceBox(Box):
    @property
    def scope(self) -> str:
        return self.item.uuid


@box("SEARCH", label=N_("Search form"), pages=PLACE_PAGES)
class SearchBox(PlaceBox):
    template = "components/boxes/search.html"


@box("CHILDREN", label=N_("Communities and collections"), pages=PLACE_PAGES)
class ChildrenBox(PlaceBox):
    template = "components/boxes/children.html"

    @property
    def nodes(self) -> list[Node]:
        return self.scene.site.tree.children(self.scope or None)

    def has_content(self) -> bool:
        return bool(self.nodes)

    def counts(self) -> dict[str, int]:
        return count_in(self.scene.gate, (node.uuid for node in self.nodes))


@box("KINDS", label=N_("Counts by kind of item"), pages=PLACE_PAGES)
class KindsBox(PlaceBox):
    template = "components/boxes/kinds.html"

    @cached_property
    def kinds(self) -> list[tuple[str, str, int]]:
        """The label, the search and the count of the commonest."""
        found = find(self.scene.gate, Search(scope=self.scope, facets=("entity",), size=1))
        label = self.scene.labels.entity
        return [
            (label(one.value, plural=True), urls.kind(one.value, self.scope), one.count)
            for one in found.facets.get("entity", [])[:6]
        ]

    def has_content(self) -> bool:
        return bool(self.kinds)


@box("ITEMS", label=N_("Items"), pages=PLACE_PAGES, options=[SIZE, RECENT], example={"size": 3})
class ItemsBox(PlaceBox):
    template = "components/boxes/items.html"

    @property
    def may_fill(self) -> bool:
        node = self.scene.node
        return may(
            self.scene.gate.viewer, CREATE if node and node.is_collection else MANAGE_TREE, node
        )

    def listing(self) -> Listing:
        search = Search(scope=self.scope, size=self.option("size"), brief=True)
        if self.option("recent"):
            return Listing(self.scene.gate, search, self.url, type(self.params)(), ("added",))
        return Listing(self.scene.gate, search, self.url, self.params, ("date", "title", "added"))
