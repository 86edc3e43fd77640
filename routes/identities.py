"""The identities from elsewhere with which the viewer can sign in."""

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from wtforms import PasswordField, StringField

from solander.access import Gate
from solander.access.methods import (
    Identity,
    Method,
    PasswordMethod,
    RedirectMethod,
    SignInFailed,
    enabled_methods,
)
from solander.access.signin import Throttled
from solander.content.admission import check_password, noting_failure
from solander.content.identities import identities_of, link_identity, unlink_identity
from solander.errors import Conflict, NotFound
from solander.messages import N_, _
from solander.registry.hooks import hook
from solander.ui.page import Link, Page

from .account import IDENTITIES, begin_trip, refusal
from .forms import required, status_of
from .request import gate, in_person
from .shell import account_menu, render_page

blueprint = Blueprint("identities", __name__, url_prefix=IDENTITIES)


class LinkForm(FlaskForm):  # type: ignore[misc]
    name = StringField(N_("User name"), [required])
    password = PasswordField(N_("Password"), [required])


@hook("account_links")
def add_link(gate: Gate, links: list[Link]) -> None:
    if _linkable(gate) or identities_of(gate.viewer):
        links.append(Link(_("Linked identities"), IDENTITIES, "link"))


@blueprint.get("")
def index() -> ResponseReturnValue:
    in_person()
    return _page()


@blueprint.post("/link/<method>")
def link(method: str) -> ResponseReturnValue:
    viewer, chosen = in_person(), _linkable(gate()).get(method)
    form, address = LinkForm(prefix=method), request.remote_addr or ""
    try:
        if isinstance(chosen, RedirectMethod):
            return _send_on(chosen, begin_trip(chosen, IDENTITIES, viewer.uuid))
        if not isinstance(chosen, PasswordMethod):
            raise NotFound(_("There is no such way of signing in."))
        if not form.validate_on_submit():
            return _page(forms={method: form}), status_of(form)
        name, password = form.name.data or "", form.password.data or ""
        _method, identity = check_password([chosen], name, password, address)
        assert isinstance(identity, Identity)
        with noting_failure(chosen, address):
            link_identity(viewer, chosen, identity)
    except (SignInFailed, Throttled) as error:
        return _page(str(error), {method: form}), *refusal(error)
    flash(_("The identity is linked to your account."))
    return redirect(IDENTITIES, 303)


@blueprint.post("/<int:number>/unlink")
def unlink(number: int) -> ResponseReturnValue:
    try:
        unlink_identity(in_person(), number)
    except Conflict as error:
        return _page(str(error)), 409
    flash(_("The identity is no longer linked."))
    return redirect(IDENTITIES, 303)


def _linkable(gate: Gate) -> dict[str, Method]:
    return {one.name: one for one in enabled_methods(gate.site, Method) if one.outside}


def _send_on(method: RedirectMethod, url: str) -> ResponseReturnValue:
    """By a page: after a form, the policy's form-action would block a redirect to another site."""
    page = Page(_("Continue to %(provider)s", provider=method.label))
    return render_page("signin/onward.html", page, url=url), {"Refresh": f"0; url={url}"}


def _page(problem: str = "", forms: dict[str, LinkForm] | None = None) -> str:
    methods = _linkable(gate())
    blank = {
        name: LinkForm(None, prefix=name)
        for name, method in methods.items()
        if isinstance(method, PasswordMethod)
    }
    return render_page(
        "signin/identities.html",
        Page(_("Linked identities"), menus=[account_menu()]),
        identities=identities_of(gate().viewer),
        methods=methods,
        forms={name: (forms or {}).get(name, form) for name, form in blank.items()},
        problem=problem,
    )
