"""The form of each thing that can be done to the hits of a search."""

import re
from collections.abc import Mapping
from typing import ClassVar, Literal

from flask_wtf import FlaskForm
from wtforms import BooleanField, RadioField, SelectField, SelectMultipleField, StringField

from solander.access.functions import CREATE, EDIT, MOVE, WITHDRAW, Function
from solander.content.bulk.operations import Add, Operation, Relocate, Remove, Replace, Withdraw
from solander.content.bulk.replacing import Replacer
from solander.content.validation import clean_text
from solander.errors import invalid
from solander.messages import N_, _

from ...forms import required
from ...request import gate
from .desk import collections_for

LONGEST = 2000
_LANGUAGE = re.compile(r"[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8}){0,3}")
_LINE = {"maxlength": LONGEST, "dir": "auto", "autocomplete": "off"}

Fields = Mapping[str, list[tuple[str, str]]]  # choices, under their headings


class OperationForm(FlaskForm):  # type: ignore[misc]
    label: ClassVar[str]
    function: ClassVar[Function] = EDIT
    note: ClassVar[str] = ""

    def offer(self, fields: Fields) -> None:
        if "field" in self:
            self.field.choices = {heading: some for heading, some in fields.items() if some}

    def operation(self) -> Operation:
        """May raise Invalid."""
        raise NotImplementedError

    def title(self) -> str:
        """Of its batch."""
        return _(self.label)


class ReplaceForm(OperationForm):
    label = N_("Find and replace")
    old = StringField(N_("Find"), default="", render_kw=_LINE | {"required": True})
    new = StringField(
        N_("Replace with"),
        default="",
        description=N_("A value that becomes empty is removed."),
        render_kw=_LINE,
    )
    matching = RadioField(
        N_("Look for it"),
        default="part",
        choices=[
            ("part", N_("Anywhere in a value")),
            ("whole", N_("As the whole value")),
            ("pattern", N_("As a regular expression; \\1 in the replacement is its first group")),
        ],
    )
    any_case = BooleanField(N_("Ignore upper and lower case"))
    chosen = SelectMultipleField(N_("Fields"))

    def offer(self, fields: Fields) -> None:
        self.chosen.choices = [choice for some in fields.values() for choice in some]

    def operation(self) -> Operation:
        old, new = ((one.data or "")[:LONGEST] for one in (self.old, self.new))
        if not old:
            raise invalid("old", _("Fill this in."))
        if not self.chosen.data:
            raise invalid("chosen", _("Choose at least one field."))
        wanted = Replace(tuple(self.chosen.data), old, new, self.matching.data, self.any_case.data)
        Replacer(wanted)
        return wanted

    def title(self) -> str:
        return _("Replace “%(old)s” with “%(new)s”", old=self.old.data, new=self.new.data or "")


def _value(text: str | None) -> str:
    return clean_text(text or "")[:LONGEST]


class AddForm(OperationForm):
    label = N_("Add a value")
    note = N_("It comes after the field's other values. An item that has it stays as it is.")
    field = SelectField(N_("Field"), default="dc.subject")
    text = StringField(N_("Value"), [required], filters=[_value], render_kw=_LINE)
    language = StringField(
        N_("Language"),
        description=N_("A code such as en or pt_BR, or nothing."),
        filters=[_value],
    )

    def operation(self) -> Operation:
        if (language := self.language.data or "") and not _LANGUAGE.fullmatch(language):
            raise invalid("language", _("“%(text)s” is not a language code.", text=language))
        return Add(self.field.data, self.text.data or "", language)

    def title(self) -> str:
        return _("Add “%(text)s” to %(field)s", text=self.text.data, field=self.field.data)


class RemoveForm(OperationForm):
    label = N_("Remove a value")
    note = N_("What belongs to the value goes with it, such as an author's affiliation.")
    field = SelectField(N_("Field"), default="dc.subject")
    text = StringField(N_("Value"), [required], filters=[_value], render_kw=_LINE)
    any_case = BooleanField(N_("Ignore upper and lower case"))

    def operation(self) -> Operation:
        return Remove(self.field.data, self.text.data or "", self.any_case.data)

    def title(self) -> str:
        return _("Remove “%(text)s” from %(field)s", text=self.text.data, field=self.field.data)


class MoveForm(OperationForm):
    label, function = N_("Move"), MOVE
    note = N_("The collection becomes their home. Its rights and layouts then apply to them.")
    how: ClassVar[Literal["move", "map", "unmap"]] = "move"
    summary: ClassVar[str] = N_("Move to %(name)s")
    collection = SelectField(N_("Collection"), [required], default="")

    def offer(self, fields: Fields) -> None:
        tree = gate().site.tree
        anywhere = [(node.uuid, tree.full_name(node.uuid)) for node in tree.collections()]
        offered = anywhere if self.how == "unmap" else collections_for(CREATE)
        self.collection.choices = [("", _("Choose a collection.")), *offered]

    def operation(self) -> Operation:
        return Relocate(self.how, self.collection.data)

    def title(self) -> str:
        return _(self.summary, name=gate().site.tree.nodes[self.collection.data].name)


class MapForm(MoveForm):
    label, how, summary = N_("Map into a collection"), "map", N_("Map into %(name)s")
    note = N_("They stay where they are, and are listed in this collection too.")


class UnmapForm(MoveForm):
    label, how, summary = N_("Unmap"), "unmap", N_("Unmap from %(name)s")
    note = N_("This collection no longer lists them, unless it is their home.")


class WithdrawForm(OperationForm):
    label, function = N_("Withdraw"), WITHDRAW
    note = N_("They leave every list, and their addresses say that they were withdrawn.")

    def operation(self) -> Operation:
        return Withdraw()


class ReinstateForm(OperationForm):
    label, function = N_("Reinstate"), WITHDRAW
    note = N_("They come back as they were before they were withdrawn.")

    def operation(self) -> Operation:
        return Withdraw(False)


FORMS: dict[str, type[OperationForm]] = {
    "replace": ReplaceForm,
    "add": AddForm,
    "remove": RemoveForm,
    "move": MoveForm,
    "map": MapForm,
    "unmap": UnmapForm,
    "withdraw": WithdrawForm,
    "reinstate": ReinstateForm,
}
