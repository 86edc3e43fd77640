"""CITATION: the item's citation in six styles, each drawn when it is chosen, and its exports."""

from solander.addon import N_, Box, box, citation_panel, is_work


@box("CITATION", label=N_("Citation"))
class CitationBox(Box):
    def has_content(self) -> bool:
        return bool(self.item.title) and is_work(self.item)

    def draw(self) -> str:
        return citation_panel(self.scene)
