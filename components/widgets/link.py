"""Inputs for a value with an authority."""

import re
from functools import cached_property

from solander.addon import N_, Suggestion, Typed, Widget, _, is_web_address, suggest_links, widget


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w{2,}", text.casefold()))


@widget("link", label=N_("Link to a person, project or organisation"))
class Link(Widget):
    """A name, with suggestions of the people, projects or other things that it could link to."""

    template = "components/widgets/link.html"
    example = "Okafor, Amara"

    @cached_property
    def _stored(self) -> dict[str | None, str]:
        return {value.authority: value.text for value in self.scene.item.values(self.field)}

    def read(self, typed: Typed) -> Typed:
        """A respelled name keeps its link. One typed over it, with no word in common, does not."""
        before = self._stored.get(typed.authority, "")
        if (
            not typed.authority
            or before.strip() == typed.text
            or _words(before) & _words(typed.text)
        ):
            return typed
        names = (item.title for item in self.scene.gate.items([typed.authority]))
        same = all(name == typed.text or _words(name) & _words(typed.text) for name in names)
        return typed if same else Typed(typed.text, typed.language)

    def suggest(self, text: str) -> list[Suggestion]:
        return suggest_links(self.scene.gate, self.field, text, ("Person", "Project", "OrgUnit"))


@widget("name", label=N_("Name"))
class Name(Link):
    """Family and given names, stored as "Family, Given"."""

    template = "components/widgets/name.html"

    def check(self, typed: Typed) -> str:
        return _("Give the family name too.") if typed.text.startswith(",") else ""


@widget("address", label=N_("Text with a web address"))
class TextWithAddress(Widget):
    template = "components/widgets/address.html"
    edits_authority = True

    def check(self, typed: Typed) -> str:
        if not typed.authority or is_web_address(typed.authority):
            return ""
        return _("The address must begin with http:// or https://.")
