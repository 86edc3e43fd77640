"""The trail: in the session for those who are signed in, and in the browser for all others."""

from typing import NamedTuple
from urllib.parse import quote, urlsplit

from flask import Blueprint, Response, after_this_request, redirect, request, session
from flask.typing import ResponseReturnValue

from solander.messages import _
from solander.site.menus.types import path_matches
from solander.ui.navigation import trail
from solander.ui.navigation.trail import Step
from solander.ui.page import Page

from . import looks, wording
from .forms import local_path
from .request import gate, is_partial

blueprint = Blueprint("trail", __name__)

KEPT = "trail"  # in the session, which signing in and out both empty


class Trail(NamedTuple):
    here: Step | None  # None on a page that is skipped
    earlier: list[Step]


@blueprint.app_template_global()
def follow_trail(page: Page, title: str) -> Trail:
    here = None if _is_skipped(page) else trail.step_to(_address(), title or _("Home"))
    if not gate().viewer.signed_in:
        return Trail(here, [])
    stored = [Step(*one) for one in session.get(KEPT, ())]
    steps = trail.as_left(stored, _referrer())
    if here is None:
        _keep(steps, stored)
        return Trail(None, steps)
    steps = trail.bounded([*trail.before(steps, here.url), here])
    _keep(steps, stored)
    return Trail(here, steps[:-1])


def _keep(steps: list[Step], stored: list[Step]) -> None:
    @after_this_request
    def keep(response: Response) -> Response:
        if response.status_code == 200 and steps != stored:
            session[KEPT] = [list(one) for one in trail.bounded(steps)]
        return response


def _is_skipped(page: Page) -> bool:
    """An address that takes a POST is a form's."""
    rule, excluded = request.url_rule, gate().site.setting("trail.exclude")
    return (
        page.transient
        or rule is None
        or "POST" in (rule.methods or ())
        or is_partial()
        or any(name in request.args for name in (looks.PREVIEW, wording.PREVIEW))
        or bool(excluded and path_matches(excluded, request.path))
    )


def _address() -> str:
    query = quote(request.query_string, safe="%&=+:,/")
    return local_path(quote(request.path, safe="/:@") + (query and f"?{query}"), "/")


def _referrer() -> str:
    try:
        parts = urlsplit(request.referrer or "")
    except ValueError:
        return ""
    address = parts._replace(scheme="", netloc="", fragment="").geturl()
    return local_path(address, "") if parts.netloc == request.host else ""


@blueprint.post("/trail/clear")
def clear() -> ResponseReturnValue:
    session.pop(KEPT, None)
    return redirect(local_path(request.form.get("back"), "/"), 303)
