"""Inputs whose rows are not simply the values of one field."""

from functools import cached_property
from typing import ClassVar

from solander.addon import N_, Option, Shelf, Typed, Widget, _, qualified_fields, widget


@widget("qualifier", label=N_("Qualifier with value"))
class Qualifier(Widget):
    """The depositor picks the field, as dc.identifier.isbn, from the qualifiers in its list."""

    template = "components/widgets/qualifier.html"
    single = "code"
    example = "2049-3630"
    example_list = "identifier_kinds"

    @cached_property
    def qualifiers(self) -> dict[str, str]:
        known = qualified_fields(Shelf(self.scene.site, self.scene.item.collection), self.spec)
        return {
            name: self.listed.labels[name]
            for name, field in known.items()
            if not self.only or field in self.only
        }


@widget(
    "file",
    label=N_("File"),
    options=[
        Option("bundle", "ORIGINAL", N_("Where the files go"), label=N_("Bundle")),
        Option("endings", (), N_("Such as pdf, odt. Empty for any."), label=N_("File types")),
    ],
)
class Attachment(Widget):
    """Its rows are files of the deposit. Its field, if it has one, gets their names."""

    template = "components/widgets/chosen.html"
    picker = "components/widgets/file.html"
    single = "code"
    example = "approval.pdf"

    @property
    def labels_itself(self) -> bool:
        return True

    @property
    def endings(self) -> tuple[str, ...]:
        return tuple(f".{one.lower().lstrip('.')}" for one in self.option("endings"))

    def check(self, typed: Typed) -> str:
        if not self.endings or typed.text.lower().endswith(self.endings):
            return ""
        return _(
            "Remove this, and add a file that ends in %(endings)s.", endings=", ".join(self.endings)
        )


@widget("hidden", label=N_("Hidden"))
class Hidden(Widget):
    """Writes its default. It is not on the page, so nobody can send another value."""

    template = "components/widgets/hidden.html"
    single = "text"


@widget("group", label=N_("Nested group"))
class Group(Widget):
    """The form draws its members, each with its own widget, in rows that move as one."""

    template = "components/widgets/text.html"
    single = "text"
    example_members: ClassVar = {
        N_("Author"): "Okafor, Amara",
        N_("Affiliation"): "Tidal Institute",
    }
