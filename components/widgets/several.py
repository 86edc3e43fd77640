"""Inputs that gather several values, which then stand in rows that can be moved."""

import re

from solander.addon import N_, Choice, Option, Typed, widget

from .select import MOST_BROWSED, Select


class Gatherer(Select):
    single = "select"

    @property
    def labels_itself(self) -> bool:
        return True

    def available(self, text: str, chosen: list[str]) -> tuple[list[Choice], int]:
        most = MOST_BROWSED if self.listed.is_long else len(self.listed)
        return self.listed.search(text, most, set(chosen))


@widget("checkboxes", label=N_("Checkboxes"))
class Checkboxes(Gatherer):
    template = "components/widgets/ticked.html"
    picker = "components/widgets/checkboxes.html"
    example = "Dataset"
    example_list = "product-coar-types"


@widget("two-list", label=N_("Two-list picker"))
class TwoLists(Gatherer):
    template = "components/widgets/chosen.html"
    picker = "components/widgets/two_list.html"


@widget(
    "tags",
    label=N_("Tags"),
    options=[
        Option("separators", ",;،؛、，；", N_("Each of these ends a tag"), label=N_("Separators")),
    ],
)
class Tags(Select):
    """With a list it suggests, and if it is closed it takes nothing else."""

    template = "components/widgets/tag.html"
    picker = "components/widgets/tags.html"
    single = "text"
    has_language = True
    example = "salt marsh"
    example_list = ""

    @property
    def is_closed(self) -> bool:
        return self.spec.closed

    def read(self, typed: Typed) -> Typed:
        return super().read(typed) if self.listed else typed

    def split(self, text: str) -> list[str]:
        if self.listed.named(text):
            return [text]
        return re.split(f"[\n{re.escape(self.option('separators'))}]", text)
