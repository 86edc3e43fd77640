"""Inputs for a value with an authority."""

from solander.addon import Suggestion, Typed, Widget, _, is_web_address, suggest_links, widget


@widget("link")
class Link(Widget):
    """A name, with suggestions of the people, projects or other things that it could link to."""

    template = "components/widgets/link.html"

    def suggest(self, text: str) -> list[Suggestion]:
        return suggest_links(self.scene.gate, self.field, text)


@widget("address")
class TextWithAddress(Widget):
    template = "components/widgets/address.html"
    edits_authority = True

    def check(self, typed: Typed) -> str:
        if not typed.authority or is_web_address(typed.authority):
            return ""
        return _("The address must begin with http:// or https://.")
