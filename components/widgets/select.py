"""Inputs that pick one value from a list. A long list is searched instead of drawn."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from solander.addon import N_, Choice, Suggestion, Typed, Value, Widget, _, ngettext, widget

MOST_SUGGESTED = 12
MOST_BROWSED = 100


@widget("select", label=N_("Select"))
class Select(Widget):
    """Without its value list it is a text input."""

    template = "components/widgets/select.html"
    example = "en"
    example_list = "common_iso_languages"

    @property
    def choices(self) -> Mapping[str, str]:
        return self.listed.labels

    @property
    def is_closed(self) -> bool:
        return True

    def read(self, typed: Typed) -> Typed:
        # The authority named the entry that was chosen before, and would go on giving its label.
        choice = self.listed.named(typed.text)
        if choice is None:
            return replace(typed, authority="")
        named = self.listed.by_id.get(typed.authority.partition(":")[2])
        choice = named if named and named.value == choice.value else choice
        return replace(typed, text=choice.value, authority=self.authority(choice))

    def authority(self, choice: Choice) -> str:
        return f"{self.listed.name}:{choice.id}" if self.spec.vocabulary and choice.id else ""

    def check(self, typed: Typed) -> str:
        known = not (self.is_closed and self.choices) or typed.text in self.choices
        return "" if known else _("Choose one from the list.")

    def show(self, value: Value) -> str:
        return self.choices.get(value.text, value.text)

    def suggest(self, text: str) -> list[Suggestion]:
        found, total = self.listed.search(text, MOST_SUGGESTED)
        return [*map(self.suggestion, found), *_more(total - len(found))]

    def suggestion(self, choice: Choice) -> Suggestion:
        above = " › ".join(choice.value.split("::")[:-1])
        authority = f"{self.listed.name}:{choice.id}" if choice.id else ""
        return Suggestion(authority, choice.value, above or choice.note, self.listed.label(choice))


def _more(count: int) -> list[Suggestion]:
    note = ngettext(
        "%(count)d more. Type to narrow it down.",
        "%(count)d more. Type to narrow them down.",
        count,
    )
    return [Suggestion("", "", note)] if count > 0 else []


@widget("radio", label=N_("Radio buttons"))
class Radio(Select):
    template = "components/widgets/radio.html"
    example = "Dataset"
    example_list = "product-coar-types"

    @property
    def labels_itself(self) -> bool:
        return bool(self.listed) and not self.listed.is_long


@widget("searchable-select", label=N_("Searchable select"))
class SearchableSelect(Select):
    template = "components/widgets/search.html"


@widget("vocabulary", label=N_("Vocabulary"))
class Vocabulary(Select):
    """Searches a tree, or walks down it. An open one takes other words too."""

    template = "components/widgets/search.html"
    example = "Natural sciences::Earth and environmental sciences"
    example_list = "fields_of_research"

    @property
    def is_closed(self) -> bool:
        return self.spec.closed

    def show(self, value: Value) -> str:
        return " › ".join(self._path(value.text)) or value.text

    def _path(self, text: str) -> list[str]:
        choice, labels = self.listed.by_value.get(text), list[str]()
        while choice and len(labels) < 20:
            labels.insert(0, self.listed.label(choice))
            choice = self.listed.by_id.get(choice.parent)
        return labels

    def browse(self, branch: str) -> list[Suggestion]:
        tree, here = self.listed.children, self.listed.by_id.get(branch)
        below = tree.get(branch if here else "", [])
        back = [Suggestion("", "", "", self.listed.label(here), here.parent)] if here else []
        entries = (
            replace(
                self.suggestion(one),
                detail=one.note,
                branch=one.id if one.id and one.id in tree else None,
            )
            for one in below[:MOST_BROWSED]
        )
        return [*back, *entries, *_more(len(below) - MOST_BROWSED)]


@widget("entity", label=N_("Entity type"))
class EntityType(Select):
    example = "Publication"
    example_list = ""

    @cached_property
    def choices(self) -> dict[str, str]:
        return {name: self.scene.labels.entity(name) for name in self.scene.site.schema.entities}
