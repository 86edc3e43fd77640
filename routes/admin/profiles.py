"""Editing profiles. Only administrators may: anyone else could add to their own."""

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from wtforms import HiddenField, SelectMultipleField, StringField

from solander.access.functions import ADMINISTER, functions, require
from solander.content.profiles import remove_profile, save_profile, times_granted
from solander.errors import Conflict, Invalid, NotFound
from solander.messages import N_, _, pgettext
from solander.site.documents import Key, shipped
from solander.site.drafts import mark_of
from solander.site.profiles import Profile
from solander.ui.page import Link, Page, admin_page

from ..forms import required, show_faults, status_of, tidy
from ..request import gate
from ..shell import render_page

URL = "/admin/profiles"

blueprint = Blueprint("profiles", __name__, url_prefix=URL)
admin_page(
    N_("Profiles"), URL, "list", ADMINISTER, N_("The sets of functions that can be granted."), 43
)


class ProfileForm(FlaskForm):  # type: ignore[misc]
    label = StringField(N_("Name"), [required], [tidy])
    functions = SelectMultipleField(N_("Functions"))
    mark = HiddenField()


@blueprint.before_request
def only_administrators() -> None:
    require(gate().viewer, ADMINISTER)


@blueprint.get("")
def index() -> str:
    site = gate().site
    rows = [(name, site.profile(name), times_granted(name)) for name in site.names("profile")]
    return render_page(
        "admin/rights/profiles.html", Page(_("Profiles")), rows=rows, functions=functions
    )


@blueprint.route("/new", methods=["GET", "POST"])
@blueprint.route("/edit/<name>", methods=["GET", "POST"])
def edit(name: str = "") -> ResponseReturnValue:
    site, key = gate().site, Key("profile", name)
    profile = site.profile(name) if name else Profile("")
    if profile is None:
        raise NotFound(_("There is no such profile."))
    form = ProfileForm(label=profile.label, functions=profile.functions, mark=mark_of(site, key))
    # Those of an add-on that is switched off stay.
    form.functions.choices = [
        *((one.name, _(one.label)) for one in functions.values()),
        *((one, one) for one in profile.functions if one not in functions),
    ]
    try:
        if form.validate_on_submit():
            _store(name, form)
            return redirect(URL, 303)
    except Invalid as error:
        show_faults(form, error)
    except Conflict as error:
        form.form_errors.append(str(error))
    page = Page(
        pgettext("profile", profile.label) if name else _("New profile"), [Link(_("Profiles"), URL)]
    )
    context = {"form": form, "own": site.is_own(key), "shipped": shipped(key) is not None}
    return render_page("admin/rights/profile.html", page, **context), status_of(form)


def _store(name: str, form: ProfileForm) -> None:
    if "remove" in request.form:
        remove_profile(gate().viewer, name)
    else:
        profile = Profile(form.label.data or "", tuple(form.functions.data or ()))
        save_profile(gate().viewer, name, profile, form.mark.data or "")
    flash(_("The profiles have changed. This applies at once."))
