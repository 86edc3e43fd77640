"""The viewer's API tokens."""

from flask import Blueprint, flash, redirect
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from wtforms import SelectField, StringField

from solander.access.tokens import create_token, revoke_token, tokens_of
from solander.errors import Invalid
from solander.messages import N_, _, ngettext
from solander.registry.hooks import hook
from solander.store.database import now
from solander.ui.page import Link, Page

from .forms import required, show_faults, status_of, tidy
from .request import in_person
from .shell import account_menu, render_page

TOKENS = "/account/tokens"
blueprint = Blueprint("tokens", __name__, url_prefix=TOKENS)


def _lifetimes() -> list[tuple[str, str]]:
    limited = [
        (str(days), ngettext("After %(count)d day", "After %(count)d days", days))
        for days in (7, 30, 90, 365)
    ]
    return [*limited, ("0", _("Never"))]


class TokenForm(FlaskForm):  # type: ignore[misc]
    name = StringField(N_("Name"), [required], filters=[tidy])
    days = SelectField(N_("Expires"), choices=_lifetimes, default="90")


@hook("account_links")
def add_link(links: list[Link]) -> None:
    links.append(Link(_("API tokens"), TOKENS, "lock"))


@blueprint.route("", methods=["GET", "POST"])
def index() -> ResponseReturnValue:
    viewer, form, created = in_person(), TokenForm(), ""
    if form.validate_on_submit():
        try:
            # Shown in this answer, since a redirect would have to keep it somewhere.
            created = create_token(viewer, form.name.data or "", int(form.days.data))
            form = TokenForm(None)
        except Invalid as error:
            show_faults(form, error)
    html = render_page(
        "signin/tokens.html",
        Page(_("API tokens"), menus=[account_menu()]),
        form=form,
        created=created,
        tokens=tokens_of(viewer),
        now=now(),
    )
    return html, status_of(form), {"Cache-Control": "no-store"}


@blueprint.post("/<key:token>/revoke")
def revoke(token: str) -> ResponseReturnValue:
    revoke_token(in_person(), token)
    flash(_("The token is revoked."))
    return redirect(TOKENS, 303)
