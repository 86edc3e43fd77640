"""Asking for a copy of a closed file, answering, and fetching it."""

from flask import Blueprint, Response, flash, redirect, request
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from werkzeug.exceptions import BadRequest
from wtforms import EmailField, StringField, TextAreaField

from solander.access import Gate
from solander.access.functions import ANSWER_REQUESTS, may_somewhere
from solander.content import copies
from solander.messages import N_, _
from solander.registry.hooks import hook
from solander.ui import urls
from solander.ui.listing import page_number
from solander.ui.page import ACCOUNT_LINKS, Link, Page

from .attempts import client, faults_in
from .files import send
from .forms import required, status_of
from .item_page import page_of, scene_of
from .request import gate
from .shell import account_menu, render_page

blueprint = Blueprint("copies", __name__)

_LONG = {"rows": 5, "maxlength": copies.LONGEST_MESSAGE}


class RequestForm(FlaskForm):  # type: ignore[misc]
    name = StringField(N_("Your name"), [required])
    email = EmailField(N_("Email address"), [required], description=N_("The answer is sent here."))
    message = TextAreaField(
        N_("Message"), description=N_("Optional. Say what you need it for."), render_kw=_LONG
    )


class AnswerForm(FlaskForm):  # type: ignore[misc]
    message = TextAreaField(
        N_("Message"), description=N_("Optional. It is mailed with your answer."), render_kw=_LONG
    )


@hook(ACCOUNT_LINKS.name)
def offer(gate: Gate, links: list[Link]) -> None:
    if gate.site.setting("files.request_copy") and may_somewhere(gate.viewer, ANSWER_REQUESTS):
        links.append(Link(_("Requests for a copy"), "/requests", "download"))


@blueprint.route("/items/<key:uuid>/files/<int:number>/request", methods=["GET", "POST"])
def ask(uuid: str, number: int) -> ResponseReturnValue:
    viewer, scene = gate().viewer, scene_of(uuid)
    if readable := scene.item.file(number):
        if readable.name == "request" and request.method != "POST":  # this is its own URL
            return send(*gate().open_file(scene.item, number))
        return redirect(urls.file(uuid, readable), 303)
    file = copies.closed_file(scene.item, number)
    form = RequestForm(name=viewer.name if viewer.name != viewer.email else "")
    if viewer.signed_in:
        del form.email
    if form.validate_on_submit():
        with faults_in(form):
            given = {key: form.data.get(key) or "" for key in ("name", "email", "message")}
            copies.request_copy(viewer, uuid, number, client=client(), **given)
            return redirect(f"{request.path}?sent=1", 303)
    sent = "sent" in request.args and not form.errors
    page = page_of(scene, _("Your request is sent") if sent else _("Request a copy"))
    html = render_page("copies/ask.html", page, scene=scene, file=file, form=form, sent=sent)
    return html, status_of(form)


@blueprint.get("/requests")
def index() -> str:
    answered = request.args.get("state") == "answered"
    found = copies.requests_for(gate(), page_number(request.args), answered=answered)
    page = Page(_("Requests for a copy"), menus=[account_menu()])
    return render_page("copies/index.html", page, found=found, answered=answered)


@blueprint.route("/requests/<key:uuid>", methods=["GET", "POST"])
def answer(uuid: str) -> ResponseReturnValue:
    asked, form = copies.find_request(gate(), uuid), AnswerForm()
    if form.validate_on_submit():
        with faults_in(form):
            flash(_decide(request.form.get("do", ""), uuid, form.message.data or ""))
            return redirect("/requests", 303)
    page = Page(
        _("Request from %(name)s", name=asked.request.name),
        [Link(_("Requests for a copy"), "/requests")],
        [account_menu()],
    )
    return render_page("copies/answer.html", page, asked=asked, form=form), status_of(form)


def _decide(action: str, uuid: str, message: str) -> str:
    if action == "revoke":
        copies.revoke(gate().viewer, uuid)
        return _("The link no longer works.")
    if action not in ("approve", "decline"):
        raise BadRequest
    copies.answer(gate().viewer, uuid, approve=action == "approve", message=message)
    return _("Your answer is on its way.")


@blueprint.get("/copies/<token>")
def fetch(token: str) -> Response:
    response = send(*copies.fetch_copy(token))
    response.headers["Cache-Control"] = "private, no-store"
    response.headers["Referrer-Policy"] = "no-referrer"
    response.headers["X-Robots-Tag"] = "noindex"
    return response
