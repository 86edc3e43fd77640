"""Signing in and out, and creating the first administrator."""

import secrets
import time
from urllib.parse import urlencode

from flask import Blueprint, flash, g, redirect, request, session
from flask.typing import ResponseReturnValue
from flask_login import login_user, logout_user
from flask_wtf import FlaskForm
from wtforms import EmailField, PasswordField, StringField

from solander.access.audit import SIGN_IN, audit
from solander.access.methods import (
    PasswordMethod,
    RedirectMethod,
    SignInFailed,
    Trip,
    Unavailable,
    enabled_methods,
)
from solander.access.sessions import close_session, open_session
from solander.access.signin import WINDOW, Throttled
from solander.content.admission import admit, check_password, noting_failure
from solander.content.identities import link_identity
from solander.content.people import SHORTEST_PASSWORD, add_first_administrator, require_first_run
from solander.errors import Invalid, NotFound, SolanderError
from solander.messages import N_, _
from solander.site.settings import settings
from solander.ui.origin import site_origin
from solander.ui.page import Page

from .forms import local_path, required, show_faults, status_of
from .request import TICKET, gate, load_user
from .shell import render_page

blueprint = Blueprint("account", __name__)

IDENTITIES = "/account/identities"
REGISTRATION = "accounts.self_registration"
PARKED = "parked"
LONGEST_TRIP = 30 * 60
LONGEST_TARGET = 1500  # it travels in the cookie


class SignInForm(FlaskForm):  # type: ignore[misc]
    email = EmailField(N_("Email address"), [required])
    password = PasswordField(N_("Password"), [required])


class DirectoryForm(FlaskForm):  # type: ignore[misc]
    email = StringField(N_("User name or email address"), [required])
    password = PasswordField(N_("Password"), [required])


class FirstRunForm(SignInForm):
    name = StringField(N_("Your name"))


def begin_session(session_key: str) -> None:
    """Signs this browser in to the account that has this key.

    The CSRF token carries over, so that a form left open in another tab can still be saved.
    So does the key to deposit pages that were sent after the last session had expired.
    """
    kept = {name: session[name] for name in ("csrf_token", "_flashes", PARKED) if name in session}
    _end_session()
    session.update(kept, **{TICKET: open_session()})
    if user := load_user(session_key):
        login_user(user)


def _end_session() -> None:
    if ticket := session.get(TICKET):
        close_session(ticket)
    logout_user()
    session.clear()


@blueprint.route("/login", methods=["GET", "POST"])
def login() -> ResponseReturnValue:
    form, target, address = _form(), _target(), request.remote_addr or ""
    methods = enabled_methods(gate().site, PasswordMethod)
    if not (methods and form.validate_on_submit()):
        return _login_page(form, target), status_of(form)
    try:
        method, proof = check_password(methods, form.email.data, form.password.data, address)
        with noting_failure(method, address):
            begin_session(admit(method, proof, address))
    except (SignInFailed, Throttled) as error:
        return _login_page(form, target, str(error)), *refusal(error)
    return redirect(target, 303)


@blueprint.get("/login/<method>")
def leave(method: str) -> ResponseReturnValue:
    """A link and not a form, so that the policy's form-action lets the browser go."""
    try:
        return redirect(begin_trip(_provider(method), _target()))
    except SignInFailed as error:
        return _login_page(_form(), _target(), str(error)), *refusal(error)


def begin_trip(method: RedirectMethod, target: str, account: str = "") -> str:
    """Where to send the browser. With an `account`, the identity will be linked to it."""
    with noting_failure(method, request.remote_addr or ""):
        trip = Trip(_callback(method), secrets.token_urlsafe(), {})
        url = method.begin(trip)
    session["trip"] = {
        "method": method.name,
        "state": trip.state,
        "kept": trip.kept,
        "target": target if len(target) <= LONGEST_TARGET else "/",
        "account": account,
        "until": time.time() + LONGEST_TRIP,
    }
    return url


@blueprint.get("/login/<method>/return")
def come_back(method: str) -> ResponseReturnValue:
    provider, address = _provider(method), request.remote_addr or ""
    if not _is_awaited(method):
        problem = _("This sign-in has expired, or began in another browser. Please try again.")
        return _login_page(_form(), "/", problem), 400
    begun = session.pop("trip")
    try:
        with noting_failure(provider, address):
            identity = provider.finish(Trip(_callback(provider), begun["state"], begun["kept"]))
            if begun["account"]:
                link_identity(gate().viewer, provider, identity)
                flash(_("The identity is linked to your account."))
            else:
                begin_session(admit(provider, identity, address))
    except SignInFailed as error:
        if begun["account"]:
            raise
        return _login_page(_form(), begun["target"], str(error)), *refusal(error)
    return redirect(begun["target"], 303)


def _is_awaited(method: str) -> bool:
    begun, state = session.get("trip"), request.args.get("state", "")
    return bool(
        begun
        and begun["method"] == method
        and secrets.compare_digest(begun["state"].encode(), state.encode())
        and begun["until"] > time.time()
        and begun["account"] in ("", gate().viewer.uuid)
    )


@blueprint.post("/logout")
def logout() -> ResponseReturnValue:
    viewer = gate().viewer
    if viewer.signed_in and not g.get("by_token"):
        audit(viewer, SIGN_IN, N_("Signed out"), viewer.uuid, request.remote_addr or "")
    _end_session()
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
            if user := load_user(key):
                audit(user.viewer, SIGN_IN, N_("Signed in"), user.viewer.uuid, "setup")
            flash(_("Your account is ready."))
            return redirect("/admin", 303)
    page = Page(_("Create the administrator"))
    return render_page(
        "pages/first_run.html", page, form=form, shortest=SHORTEST_PASSWORD
    ), status_of(form)


def refusal(error: SolanderError) -> tuple[int, dict[str, str]]:
    if isinstance(error, Throttled):
        return 429, {"Retry-After": str(WINDOW)}
    return 503 if isinstance(error, Unavailable) else 422, {}


def _target() -> str:
    return local_path(request.args.get("next"), "/")


def _provider(name: str) -> RedirectMethod:
    for method in enabled_methods(gate().site, RedirectMethod):
        if method.name == name:
            return method
    raise NotFound(_("There is no such way of signing in."))


def _callback(method: RedirectMethod) -> str:
    if origin := site_origin(gate().site):
        return f"{origin}/login/{method.name}/return"
    raise Unavailable("site.url is not set")


def _form() -> FlaskForm:
    methods = enabled_methods(gate().site, PasswordMethod)
    return DirectoryForm() if any(method.outside for method in methods) else SignInForm()


def _login_page(form: FlaskForm, target: str, problem: str = "") -> str:
    site = gate().site
    query = "" if target == "/" else "?" + urlencode({"next": target})
    return render_page(
        "pages/login.html",
        Page(_("Sign in")),
        form=form,
        problem=problem,
        parked=PARKED in session,
        action=f"/login{query}",
        providers=[
            (method.label, f"/login/{method.name}{query}")
            for method in enabled_methods(site, RedirectMethod)
        ],
        by_password=bool(enabled_methods(site, PasswordMethod)),
        own_passwords="password" in site.setting("signin.methods"),
        may_register=REGISTRATION in settings and site.setting(REGISTRATION),
    )
