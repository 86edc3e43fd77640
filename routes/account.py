"""Signing in and out, and creating the first administrator."""

from flask import Blueprint, flash, redirect, request, session
from flask.typing import ResponseReturnValue
from flask_login import login_user, logout_user
from flask_wtf import FlaskForm
from wtforms import EmailField, PasswordField, StringField

from solander.access.signin import WINDOW, Throttled, sign_in
from solander.content.people import SHORTEST_PASSWORD, add_first_administrator, require_first_run
from solander.errors import Invalid
from solander.messages import N_, _
from solander.ui.page import Page

from .forms import local_path, required, show_faults, status_of
from .request import load_user
from .shell import render_page

blueprint = Blueprint("account", __name__)


class SignInForm(FlaskForm):  # type: ignore[misc]
    email = EmailField(N_("Email address"), [required])
    password = PasswordField(N_("Password"), [required])


class FirstRunForm(SignInForm):
    name = StringField(N_("Your name"))


def begin_session(session_key: str) -> None:
    """Signs this browser in to the account that has this key."""
    session.pop("acting", None)
    login_user(load_user(session_key))


@blueprint.route("/login", methods=["GET", "POST"])
def login() -> ResponseReturnValue:
    form, page = SignInForm(), Page(_("Sign in"))
    if form.validate_on_submit():
        try:
            key = sign_in(
                form.email.data or "", form.password.data or "", request.remote_addr or ""
            )
        except Throttled as error:
            form.form_errors.append(str(error))
            return (
                render_page("pages/login.html", page, form=form),
                429,
                {"Retry-After": str(WINDOW)},
            )
        if key:
            begin_session(key)
            return redirect(local_path(request.args.get("next"), "/"), 303)
        form.form_errors.append(_("The email address or the password is wrong."))
    return render_page("pages/login.html", page, form=form), status_of(form)


@blueprint.post("/logout")
def logout() -> ResponseReturnValue:
    logout_user()
    session.clear()
    return redirect("/", 303)


@blueprint.route("/setup/<token>", methods=["GET", "POST"])
def first_run(token: str) -> ResponseReturnValue:
    require_first_run(token)
    form = FirstRunForm()
    if form.validate_on_submit():
        try:
            key = add_first_administrator(
                token, form.email.data or "", form.password.data or "", form.name.data or ""
            )
        except Invalid as error:
            show_faults(form, error)
        else:
            begin_session(key)
            flash(_("Your account is ready."))
            return redirect("/admin", 303)
    page = Page(_("Create the administrator"))
    return render_page(
        "pages/first_run.html", page, form=form, shortest=SHORTEST_PASSWORD
    ), status_of(form)
