"""The settings about who reads what, among them the embargo's switch."""

from flask import Blueprint, flash, redirect
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm

from solander.access.delegation import may_set
from solander.access.functions import CONFIGURE, require
from solander.content.configuration import publish
from solander.errors import Invalid
from solander.messages import N_, _
from solander.site.documents import SETTINGS
from solander.site.settings import settings
from solander.store.given import given
from solander.ui.page import Page, admin_page

from ..forms import show_faults, status_of
from ..options import PREFIX, option_values, with_options
from ..request import gate
from ..shell import render_page

URL = "/admin/reading"
LABELS = {
    "embargo.enabled": N_("Offer embargoes"),
    "files.request_copy": N_("Let readers request a copy"),
    "site.timezone": N_("Time zone"),
    "metadata.levels": N_("Fields with a level for each value"),
    "metadata.trusted_group": N_("Trusted group"),
    "metadata.public_fields": N_("Fields of lists and previews"),
}

blueprint = Blueprint("reading", __name__)
admin_page(
    N_("Embargo and reading"),
    URL,
    "lock",
    CONFIGURE,
    N_("Embargoes, requests for a copy, and the levels of values."),
    44,
)


@blueprint.route(URL, methods=["GET", "POST"])
def reading() -> ResponseReturnValue:
    viewer, site = gate().viewer, gate().site
    require(viewer, CONFIGURE)
    stored = site.document(SETTINGS) or {}
    offered = [key for key in LABELS if may_set(viewer, key) and not given(key)]
    kind, data = with_options(FlaskForm, [settings[key] for key in offered], stored, site)
    form = kind(data=data)
    for key in offered:
        form[PREFIX + key].label.text = LABELS[key]
    if form.validate_on_submit():
        try:
            publish(viewer, {SETTINGS: option_values(form, stored)})
            flash(_("Your changes have been saved."))
            return redirect(URL, 303)
        except Invalid as error:
            show_faults(form, error)
    page = Page(_("Embargo and reading"))
    return render_page("admin/rights/reading.html", page, form=form), status_of(form)
