"""Form fields made from what a component declares, so that an add-on needs no form of its own."""

from collections.abc import Mapping, Sequence
from typing import Any

from wtforms import (
    BooleanField,
    Field,
    SelectField,
    SelectMultipleField,
    StringField,
    TextAreaField,
    ValidationError,
)

from solander.content.validation import clean_text
from solander.messages import _
from solander.registry import Option, OptionValue
from solander.site import Site

PREFIX = "option_"


def with_options(
    form: type[Any], options: Sequence[Option], stored: Mapping[str, OptionValue], site: Site
) -> tuple[type[Any], dict[str, object]]:
    """A subclass with a field for each option, and the data to fill those with."""
    data = {
        PREFIX + option.name: _shown(option, stored.get(option.name, option.default), site)
        for option in options
    }
    fields = {
        PREFIX + option.name: _field(option, data[PREFIX + option.name], site) for option in options
    }
    return type(form.__name__, (form,), {**fields, "declared": tuple(options)}), data


def option_values(form: Any, stored: Mapping[str, OptionValue]) -> dict[str, OptionValue]:
    """Without those left at their default. One that nothing declares is kept."""
    values = dict(stored)
    for option in form.declared:
        value = _read(option, form[PREFIX + option.name].data)
        if value != option.default or option.name in stored:
            values[option.name] = value
    return values


def _read(option: Option, data: object) -> OptionValue:
    return option.read(clean_text(data) if isinstance(data, str) else "" if data is None else data)


def _shown(option: Option, value: OptionValue, site: Site) -> object:
    if isinstance(value, tuple):
        return list(value) if option.offered(site) is not None else ", ".join(value)
    return value if isinstance(value, bool) else str(value)


def _field(option: Option, shown: object, site: Site) -> Any:
    def valid(_form: object, field: Field) -> None:
        try:
            value = _read(option, field.data)
        except ValueError as error:
            raise ValidationError(str(error)) from error
        if problem := option.problem_with(value, site):
            raise ValidationError(problem)

    common: dict[str, Any] = {
        "label": option.label or option.name,
        "validators": [valid],
        "description": option.help,
    }
    if isinstance(option.default, bool):
        return BooleanField(**common)
    if (offered := option.offered(site)) is None:
        return (
            TextAreaField(render_kw={"rows": option.lines}, **common)
            if option.lines > 1
            else StringField(**common)
        )
    current = shown if isinstance(shown, list) else [shown]
    kept = [(str(one), str(one) or _("None")) for one in current if one not in offered]
    ordered = [*kept, *((key, _(label) if label else key) for key, label in offered.items())]
    return (SelectMultipleField if isinstance(option.default, tuple) else SelectField)(
        choices=ordered, **common
    )
