"""COLLECTIONS: the collection that owns the item, and those that it is mapped into."""

from collections.abc import Set

from solander.addon import N_, Box, Node, Option, Subject, _, box

OPTIONS = [
    Option("labelStyle", "", N_("CSS classes for the labels."), label=N_("Style of the labels")),
    Option("valueStyle", "", N_("CSS classes for the names."), label=N_("Style of the names")),
    Option("inline", False, N_("Puts the names on one line."), label=N_("On one line")),
]


@box("COLLECTIONS", label=N_("Collections"), options=OPTIONS, example={"inline": True})
class CollectionsBox(Box):
    template = "components/boxes/collections.html"

    def has_content(self) -> bool:
        return self.item.collection in self.scene.site.tree.nodes

    def depends_on(self, changed: Set[Subject]) -> bool:
        return False

    def groups(self) -> list[tuple[str, list[Node]]]:
        nodes = self.scene.site.tree.nodes
        mapped = [nodes[uuid] for uuid in self.item.mapped if uuid in nodes]
        owning = [(_("Belongs to"), [nodes[self.item.collection]])]
        return [*owning, (_("Also in"), mapped)] if mapped else owning
