"""One's own name and password."""

from flask import Blueprint, flash, redirect, request, session
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from wtforms import PasswordField, StringField

from solander.content.accounts.directory import person
from solander.content.accounts.enrolment import has_passwords
from solander.content.accounts.own import change_own_name, change_own_password
from solander.content.people import SHORTEST_PASSWORD
from solander.messages import N_, _
from solander.registry.hooks import hook
from solander.ui.page import ACCOUNT_LINKS, Link, Page

from .account import begin_session
from .attempts import client, faults_in
from .forms import required, status_of
from .request import gate, in_person
from .shell import account_menu, render_page

blueprint = Blueprint("own_account", __name__, url_prefix="/account")


class NameForm(FlaskForm):  # type: ignore[misc]
    name = StringField(N_("Your name"), description=N_("The site shows it beside your changes."))


class PasswordForm(FlaskForm):  # type: ignore[misc]
    current = PasswordField(N_("Current password"), [required])
    password = PasswordField(N_("New password"), [required])


@hook(ACCOUNT_LINKS.name)
def offer(links: list[Link]) -> None:
    links.insert(0, Link(_("Name and password"), "/account", "person"))


@blueprint.before_request
def only_in_person() -> None:
    if request.method == "POST" or not gate().viewer.signed_in:
        in_person()


def keep_session(session_key: str) -> None:
    """Carries this session over to the account's new key."""
    acting = session.get("acting")
    begin_session(session_key)
    if acting:
        session["acting"] = acting


@blueprint.route("", methods=["GET", "POST"])
def account() -> ResponseReturnValue:
    viewer = gate().viewer
    form = NameForm(obj=person(viewer, viewer.uuid))
    if form.validate_on_submit():
        with faults_in(form):
            change_own_name(viewer, form.name.data or "")
            flash(_("Your name is saved."))
            return redirect("/account", 303)
    return _page(form, PasswordForm(formdata=None)), status_of(form)


@blueprint.route("/password", methods=["GET", "POST"])
def password() -> ResponseReturnValue:
    viewer, form = gate().viewer, PasswordForm()
    if form.validate_on_submit():
        with faults_in(form):
            given = form.current.data or "", form.password.data or ""
            keep_session(change_own_password(viewer, *given, client()))
            flash(_("Your password is changed, and you are signed out everywhere else."))
            return redirect("/account", 303)
    return _page(NameForm(formdata=None, obj=person(viewer, viewer.uuid)), form), status_of(form)


def _page(name_form: NameForm, password_form: PasswordForm) -> str:
    return render_page(
        "own/account.html",
        Page(_("Your account"), menus=[account_menu()]),
        person=person(gate().viewer, gate().viewer.uuid),
        name_form=name_form,
        password_form=password_form,
        has_passwords=has_passwords(),
        shortest=SHORTEST_PASSWORD,
    )
