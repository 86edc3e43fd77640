"""The audit log's page."""

from datetime import date

from flask import Blueprint, request
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from wtforms import SelectField, StringField

from solander.access.audit import CONFIGURATION, CONTENT, RIGHTS, SIGN_IN
from solander.access.audit_log import Extract, Filter, read_log
from solander.access.functions import MANAGE_PEOPLE, VIEW_AUDIT, may, require
from solander.errors import invalid
from solander.messages import N_, _
from solander.ui.page import Page, admin_page

from ..attempts import faults_in
from ..forms import status_of, tidy
from ..request import gate
from ..shell import render_page

blueprint = Blueprint("audit", __name__)
admin_page(
    N_("Audit log"),
    "/admin/audit",
    "history",
    VIEW_AUDIT,
    N_("Who signed in, and who changed rights, content or configuration."),
    order=69,
)

AREAS = {
    SIGN_IN: N_("Signing in"),
    RIGHTS: N_("Rights"),
    CONTENT: N_("Content"),
    CONFIGURATION: N_("Configuration"),
}


class FilterForm(FlaskForm):  # type: ignore[misc]
    class Meta:
        csrf = False  # it changes nothing

    area = SelectField(N_("Area"), default="", filters=[tidy])
    actor = StringField(N_("Done by"), description=N_("An address or a name"), filters=[tidy])
    subject = StringField(
        N_("Done to"), description=N_("An address, a group, a URL or a UUID"), filters=[tidy]
    )
    first = StringField(N_("From"), filters=[tidy])
    last = StringField(N_("Until"), filters=[tidy])


@blueprint.get("/admin/audit")
def log() -> ResponseReturnValue:
    require(gate().viewer, VIEW_AUDIT)
    form, extract = FilterForm(request.args), Extract([], newer=False, older=False)
    form.area.choices = [("", _("All")), *((area, _(label)) for area, label in AREAS.items())]
    if form.validate():
        with faults_in(form):
            extract = read_log(
                gate(), _wanted(form.data), before=_key("before"), after=_key("after")
            )
    html = render_page(
        "admin/audit.html",
        Page(_("Audit log")),
        form=form,
        extract=extract,
        areas=AREAS,
        params={name: value for name, value in form.data.items() if value},
        manages_people=may(gate().viewer, MANAGE_PEOPLE),
    )
    return html, status_of(form)


def _wanted(given: dict[str, str]) -> Filter:
    first, last = _day("first", given["first"]), _day("last", given["last"])
    if first and last and last < first:
        raise invalid("last", _("The last day comes before the first."))
    return Filter(given["area"], given["actor"], given["subject"], first, last)


def _day(field: str, text: str) -> date | None:
    try:
        return date.fromisoformat(text) if text else None
    except ValueError as error:
        raise invalid(field, _("Give a day such as 2025-03-31.")) from error


def _key(name: str) -> int:
    text = request.args.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 18 else 0
