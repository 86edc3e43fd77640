"""What the WTForms of all routes share."""

from flask_wtf import FlaskForm
from wtforms import Field, ValidationError

from solander.errors import Invalid
from solander.messages import _


def required(_form: FlaskForm, field: Field) -> None:
    if not (field.data or "").strip():
        raise ValidationError(_("Fill this in."))


required.field_flags = {"required": True}  # type: ignore[attr-defined]


def show_faults(form: FlaskForm, error: Invalid) -> None:
    """Puts each fault beside the field that it names."""
    for fault in error.faults:
        if fault.where in form:
            form[fault.where].errors = [*form[fault.where].errors, fault.message]
        else:
            form.form_errors.append(str(fault))


def status_of(form: FlaskForm) -> int:
    return 422 if form.errors else 200
