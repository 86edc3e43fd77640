"""The settings of a field."""

from typing import Any, Self

from flask_wtf import FlaskForm
from msgspec.structs import asdict, replace
from wtforms import BooleanField, SelectField, StringField, TextAreaField, ValidationError

from solander.content.validation import clean_text
from solander.messages import N_, _
from solander.site.deposit.differences import ELSEWHERE, SCOPES
from solander.site.deposit.offers import qualified_fields
from solander.site.deposit.types import Check, Input
from solander.site.deposit.validators import validators
from solander.ui.editor.widgets import widgets
from solander.ui.language import is_language_tag

from ...forms import tidy
from ...options import option_values, with_options
from ..layouts.forms import PartForm, kept, text
from .desk import DesignerDesk
from .texts import Translated

_AS_THEY_ARE = (
    *("metadata", "widget", "language", "language_list", "required", "repeatable", "default"),
    *("choices", "vocabulary", "closed", "scope", "elsewhere", "condition", "style"),
)
_UNKNOWN_FIELD = N_("Name a field of the metadata registry, such as dc.subject.")


def _language(_form: FlaskForm, field: Any) -> None:
    if field.data and field.data != field.object_data and not is_language_tag(field.data):
        raise ValidationError(_("Give a language code, such as en or pt_BR."))


def _exact(text: str | None) -> str:
    """Spaces inside a pattern count."""
    return clean_text(text or "").strip()


class InputForm(FlaskForm):  # type: ignore[misc]
    label = Translated(N_("Label"), N_("Words, or a message key."))
    hint = Translated(N_("Hint"), N_("It may hold links and emphasis in HTML."), lines=3)
    metadata = text(N_("Metadata field"))
    widget = SelectField(N_("Widget"), description=N_("Its own options appear once it is saved."))
    required = BooleanField(N_("Required"))
    warning = Translated(N_("Warning when it is left empty"))
    repeatable = BooleanField(N_("Repeatable"))
    default = text(N_("Default value"))
    choices = SelectField(N_("Value list"))
    vocabulary = SelectField(N_("Vocabulary"))
    closed = BooleanField(N_("Closed: only the vocabulary's entries are taken"))
    language = text(N_("Language of its values"), N_("A code such as en, or nothing."), _language)
    language_list = SelectField(N_("The depositor picks the language from"))
    scope = SelectField(N_("Who fills it in"))
    elsewhere = SelectField(N_("The others"))
    types = TextAreaField(
        N_("Only for these types"),
        description=N_("One on each line. Empty for all types."),
        render_kw={"rows": 3},
    )
    type_field = text(N_("The field that holds the type"))
    condition = PartForm.condition
    style = text(N_("Style"), N_("CSS classes, such as col-4 for its width in a row."))

    @classmethod
    def of(cls, desk: DesignerDesk) -> Self:
        one: Input = desk.document
        declared = widgets[one.widget].options if one.widget in widgets else ()
        kind, options = with_options(cls, declared, one.options, desk.site)
        for number, check in enumerate((*one.checks, Check("")), 1):  # and a blank one to fill in
            _add_check(kind, number, check)
        data = asdict(one) | options | {"types": "\n".join(one.types)}
        form: Self = kind(data=data, **desk.form_source)
        form.widget.choices = kept(desk.widgets, one.widget)
        form.scope.choices = [(name, _(label)) for name, label in SCOPES.items()]
        form.elsewhere.choices = [(name, _(label)) for name, label in ELSEWHERE.items()]
        lists = {"": _("None")} | {name: name for name in desk.shelf.names("list")}
        for part in ("choices", "vocabulary", "language_list"):
            form[part].choices = kept(lists, getattr(one, part))
        return form

    @property
    def checks(self) -> list[tuple[Any, ...]]:
        """The validator, the argument and the message of each."""
        names = [field.name for field in self if field.name.endswith("_validator")]
        starts = (name.removesuffix("validator") for name in names)
        return [
            tuple(self[s + part] for part in ("validator", "argument", "message")) for s in starts
        ]

    def applied(self, desk: DesignerDesk) -> Input:
        old: Input = desk.document
        new = replace(
            old,
            **{part: self[part].data for part in _AS_THEY_ARE},
            **{part: self[part].text for part in ("label", "hint", "warning")},
            types=tuple(
                dict.fromkeys(filter(None, map(tidy, (self.types.data or "").splitlines())))
            ),
            type_field=self.type_field.data or Input().type_field,
            checks=tuple(self._check(*fields) for fields in self.checks if fields[0].data),
            options=option_values(self, old.options) if self.widget.data == old.widget else {},
            members=old.members if self.widget.data == "group" else (),
        )
        known = desk.site.schema.fields
        optional = new.widget in ("group", "file") and not new.metadata
        qualified = new.widget == "qualifier" and qualified_fields(desk.shelf, new)
        if not (optional or qualified or new.metadata in known):
            self.metadata.errors = [_(_UNKNOWN_FIELD)]
        if new.type_field not in known:
            self.type_field.errors = [_(_UNKNOWN_FIELD)]
        return new

    @staticmethod
    def _check(name: Any, argument: Any, message: Any) -> Check:
        if (found := validators.get(name.data)) and (problem := found.problem_with(argument.data)):
            argument.errors = [problem]
        return Check(name.data, argument.data, message.text)


def _add_check(form: type[InputForm], number: int, check: Check) -> None:
    labels = {"": _("None")} | {name: _(one.label) for name, one in validators.items()}
    fields = {
        "validator": SelectField(
            N_("Validator"), choices=kept(labels, check.name), default=check.name
        ),
        "argument": StringField(
            N_("Its limit or pattern"), default=check.argument, filters=[_exact]
        ),
        "message": Translated(N_("Message, in place of its own"), default=check.message),
    }
    for part, field in fields.items():
        setattr(form, f"check{number}_{part}", field)
