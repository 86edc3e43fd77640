"""Inputs for text, numbers and dates."""

import re

from solander.addon import N_, Option, Typed, Value, Widget, _, widget


@widget("text", label=N_("Text"))
class Text(Widget):
    template = "components/widgets/text.html"
    has_language = True
    example = "Salt marshes as coastal defence"


@widget("textarea", label=N_("Text area"))
class TextArea(Widget):
    template = "components/widgets/textarea.html"
    has_language = True


@widget("code", label=N_("Identifier or code"))
class Code(Widget):
    """Text that is in no language: an address or an identifier."""

    template = "components/widgets/text.html"


@widget("date", label=N_("Partial date"))
class Date(Widget):
    template = "components/widgets/date.html"

    def check(self, typed: Typed) -> str:
        if self.scene.language.date(typed.text) and len(typed.text.split("T")[0]) in (4, 7, 10):
            return ""
        return _("“%(text)s” is not a date. Write 2024, 2024-05 or 2024-05-31.", text=typed.text)

    def show(self, value: Value) -> str:
        return self.scene.language.date(value.text) or value.text


@widget(
    "number",
    label=N_("Number"),
    options=[
        Option("whole", False, N_("Whether it refuses fractions"), label=N_("Whole numbers only")),
        Option("unit", "", N_("Shown after the number, and not stored"), label=N_("Unit")),
    ],
)
class Number(Widget):
    """Not an <input type="number">, which would throw away what it cannot read."""

    template = "components/widgets/number.html"
    example = "212"

    def check(self, typed: Typed) -> str:
        if self.option("whole"):
            fits = re.fullmatch(r"[+-]?[0-9]+", typed.text)
            return "" if fits else _("Write a whole number, such as 12.")
        fits = re.fullmatch(r"[+-]?([0-9]+(\.[0-9]+)?|\.[0-9]+)", typed.text)
        return "" if fits else _("Write a number, such as 12 or 3.5.")

    def show(self, value: Value) -> str:
        return f"{value.text} {self.words(self.option('unit'))}".strip()


@widget("series", label=N_("Series with number"))
class Series(Widget):
    """Stored as "Series;Number", as DSpace has it."""

    template = "components/widgets/series.html"
    example = "Coastal Working Papers;12"

    def check(self, typed: Typed) -> str:
        return _("Give the name of the series too.") if typed.text.startswith(";") else ""

    def show(self, value: Value) -> str:
        return re.sub(r";(?=\S)", "; ", value.text)
