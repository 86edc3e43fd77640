"""VERSIONING: an item's published versions, or only the notice that there is a newer one."""

from collections.abc import Set

from solander.addon import (
    N_,
    Box,
    Option,
    Subject,
    box,
    editions,
    may_add_edition,
    newer_edition,
    render,
)

NOTICE = Option(
    "notice",
    False,
    N_("Says only that there is a newer version, if there is. It suits the top of a page."),
    label=N_("Only the notice"),
)


@box("VERSIONING", label=N_("Versions"), options=[NOTICE], example={"notice": False})
class VersioningBox(Box):
    def has_content(self) -> bool:
        if len(editions(self.scene)) < 2:
            return False
        return not self.option("notice") or newer_edition(self.scene) is not None

    def depends_on(self, changed: Set[Subject]) -> bool:
        return "dc.identifier.doi" in changed

    def draw(self) -> str:
        only_notice = self.option("notice")
        return render(
            "components/boxes/versioning.html",
            box=self,
            newer=newer_edition(self.scene) if only_notice or not self._told_elsewhere() else None,
            editions=() if only_notice else editions(self.scene),
            may_add=not only_notice and may_add_edition(self.scene),
        )

    def _told_elsewhere(self) -> bool:
        layout = self.item.layout
        placed = (layout.boxes[name] for tab in layout.tabs.values() for name in tab.boxes)
        return any(one.type == self.spec.type and NOTICE.value_in(one.options) for one in placed)
