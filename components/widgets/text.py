"""Inputs for text and dates."""

from solander.addon import Typed, Widget, _, widget


@widget("text")
class Text(Widget):
    template = "components/widgets/text.html"
    has_language = True


@widget("textarea")
class TextArea(Widget):
    template = "components/widgets/textarea.html"
    has_language = True


@widget("code")
class Code(Widget):
    """Text that is in no language: an address or an identifier."""

    template = "components/widgets/text.html"


@widget("date")
class Date(Widget):
    template = "components/widgets/date.html"

    def check(self, typed: Typed) -> str:
        if self.scene.language.date(typed.text) and len(typed.text.split("T")[0]) in (4, 7, 10):
            return ""
        return _("“%(text)s” is not a date. Write 2024, 2024-05 or 2024-05-31.", text=typed.text)
