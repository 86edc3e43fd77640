"""The settings of a form, of a page or a block in it, and of its rules."""

from flask import Blueprint, redirect
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from msgspec.structs import replace
from wtforms import SelectField

from solander.errors import Conflict, NotFound
from solander.messages import N_, _
from solander.site.deposit.changes import path_text
from solander.site.deposit.differences import KIND_NAMES
from solander.site.deposit.types import Block, Form, RecordRule

from ...forms import required
from ..layouts.forms import PartForm, kept, readable, text
from .desk import FORMS
from .outline import FormDesk
from .preview import preview_of
from .scope import only_form_designers
from .texts import Translated

blueprint = Blueprint("form_parts", __name__, url_prefix=f"{FORMS}/<name>")
blueprint.before_request(only_form_designers)


class NameForm(FlaskForm):  # type: ignore[misc]
    label = Translated(N_("Name"), validators=[required])


class HeadingForm(FlaskForm):  # type: ignore[misc]
    text = Translated(N_("Heading"))
    condition = PartForm.condition


class TextForm(FlaskForm):  # type: ignore[misc]
    text = Translated(N_("Text"), lines=6)
    condition = PartForm.condition


class RuleForm(FlaskForm):  # type: ignore[misc]
    condition = text(
        N_("This must hold"),
        N_('Such as: not has("dc.date.issued") or value("dc.date.issued") <= today'),
        required,
        readable,
    )
    message = Translated(N_("Message when it does not"), validators=[required])
    input = SelectField(N_("The message stands at"))


def _gone(desk: FormDesk) -> Exception:
    return Conflict(desk.conflict) if desk.is_stale else NotFound(_("The form has no such part."))


def _show(desk: FormDesk, form: FlaskForm, kind: str, title: str) -> ResponseReturnValue:
    return desk.show("admin/forms/part.html", title, form=form, kind=kind, preview=preview_of(desk))


@blueprint.route("/settings", methods=["GET", "POST"])
def settings(name: str) -> ResponseReturnValue:
    desk = FormDesk(name)
    form = NameForm(label=desk.document.label or name, **desk.form_source)
    if desk.settle(form, lambda: replace(desk.document, label=form.label.text)):
        return redirect(desk.url(), 303)
    return _show(desk, form, desk.title, _("Rename the form"))


@blueprint.route("/parts/<spot>", methods=["GET", "POST"])
def part(name: str, spot: str) -> ResponseReturnValue:
    desk = FormDesk(name)
    path = next((path for path, _branch in desk.outline.walk() if path_text(path) == spot), None)
    if path is None:
        raise _gone(desk)
    branch, title = desk.outline.at(path), desk.part_title(path)
    old, desk.kept["page"] = branch.part, str(path[0] + 1)
    kind = TextForm if branch.kind in ("info", "html") else HeadingForm
    form = kind(obj=old, text=getattr(old, "heading", ""), **desk.form_source)
    if not isinstance(old, Block):
        del form.condition
    elif old.kind in ("input", "row", "tabs"):
        del form.text
    elif old.kind == "html":
        form.text.description = N_("Scripts, styles and pictures are left out when it is shown.")

    def applied() -> Form:
        if isinstance(old, Block):
            written = form.text.text if "text" in form else old.text
            branch.part = replace(old, text=written, condition=form.condition.data)
        else:
            branch.part = replace(old, heading=form.text.text)
        return desk.outline.form()

    if desk.settle(form, applied):
        return redirect(desk.url(focus=f"piece-{spot}-open"), 303)
    return _show(desk, form, _(KIND_NAMES[branch.kind]), title)


@blueprint.route("/rules/new", methods=["GET", "POST"])
@blueprint.route("/rules/<int(min=1, max=10000):number>", methods=["GET", "POST"])
def rule(name: str, number: int = 0) -> ResponseReturnValue:
    desk = FormDesk(name)
    rules = list(desk.document.rules)
    if number > len(rules):
        raise _gone(desk)
    old = rules[number - 1] if number else RecordRule("", "")
    form = RuleForm(obj=old, **desk.form_source)
    fields = {one: desk.field_title(one) for one in desk.document.inputs}
    form.input.choices = kept({"": _("The top of the page")} | fields, old.input)

    def applied() -> Form:
        at = slice(number - 1, number) if number else slice(len(rules), None)
        rules[at] = [RecordRule(form.condition.data, form.message.text, form.input.data)]
        changed: Form = replace(desk.document, rules=tuple(rules))
        return changed

    if desk.settle(form, applied):
        return redirect(desk.url(focus=f"rule-{number or len(rules)}"), 303)
    title = _("Rule %(number)d", number=number) if number else _("A new rule")
    return _show(desk, form, _("Rule over the whole record"), title)
