"""Forgotten passwords, invitations and registration. Only a POST uses a link up."""

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from wtforms import EmailField, PasswordField, StringField

from solander.content.accounts import enrolment
from solander.content.mail.links import DeadLink
from solander.content.people import SHORTEST_PASSWORD
from solander.messages import N_, _
from solander.ui.page import Page

from .account import begin_session
from .attempts import client, faults_in
from .forms import required, status_of
from .shell import render_page

blueprint = Blueprint("enrolment", __name__)


class AddressForm(FlaskForm):  # type: ignore[misc]
    email = EmailField(N_("Email address"), [required])


class PasswordForm(FlaskForm):  # type: ignore[misc]
    password = PasswordField(N_("New password"), [required])


class RegistrationForm(PasswordForm):
    name = StringField(N_("Your name"), [required])


@blueprint.errorhandler(DeadLink)
def dead_link(error: DeadLink) -> ResponseReturnValue:
    again = "/register" if request.path.startswith("/register/") else "/forgot"
    page = Page(_("This link does not work"))
    return render_page("own/dead_link.html", page, message=str(error), again=again), 404


@blueprint.route("/forgot", methods=["GET", "POST"])
def forgot() -> ResponseReturnValue:
    enrolment.require_passwords()
    form = AddressForm()
    if form.validate_on_submit():
        with faults_in(form):
            enrolment.ask_for_reset(form.email.data or "", client())
            return redirect("/forgot?sent=1", 303)
    return _ask(form, _("Forgot your password?"), registering=False)


@blueprint.route("/register", methods=["GET", "POST"])
def ask_to_register() -> ResponseReturnValue:
    enrolment.require_registration()
    form = AddressForm()
    if form.validate_on_submit():
        with faults_in(form):
            enrolment.ask_to_register(form.email.data or "", client())
            return redirect("/register?sent=1", 303)
    return _ask(form, _("Make an account"), registering=True)


@blueprint.route("/password/<token>", methods=["GET", "POST"])
def choose_password(token: str) -> ResponseReturnValue:
    (email, has_password), form = enrolment.link_holder(token), PasswordForm()
    if form.validate_on_submit():
        with faults_in(form):
            return _enter(enrolment.choose_password(token, form.password.data or ""))
    return _choose(form, _("Choose a new password") if has_password else _("Welcome"), email)


@blueprint.route("/register/<token>", methods=["GET", "POST"])
def register(token: str) -> ResponseReturnValue:
    email, form = enrolment.registrant(token), RegistrationForm()
    if form.validate_on_submit():
        with faults_in(form):
            return _enter(enrolment.register(token, form.name.data or "", form.password.data or ""))
    return _choose(form, _("Finish making your account"), email)


def _ask(form: AddressForm, title: str, *, registering: bool) -> ResponseReturnValue:
    sent = "sent" in request.args and not form.errors
    page = Page(_("Check your mail") if sent else title)
    html = render_page("own/ask.html", page, form=form, sent=sent, registering=registering)
    return html, status_of(form)


def _choose(form: PasswordForm, title: str, email: str) -> ResponseReturnValue:
    context = {"form": form, "email": email, "shortest": SHORTEST_PASSWORD}
    return render_page("own/choose.html", Page(title), **context), status_of(form)


def _enter(session_key: str) -> ResponseReturnValue:
    begin_session(session_key)
    flash(_("Your password is set, and you are signed in."))
    return redirect("/account", 303)
