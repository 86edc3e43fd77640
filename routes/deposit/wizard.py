"""The pages of a deposit. Whatever button sends one, it is saved first."""

import hashlib
import re
from itertools import pairwise

import msgspec
from flask import Blueprint, flash, make_response, redirect, request
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import RequestEntityTooLarge

from solander.access.deposits import may_change, open_deposit
from solander.content.deposits.submitting import submit
from solander.errors import Conflict, Invalid
from solander.messages import _
from solander.ui.deposit.journey import Journey, Stop
from solander.ui.deposit.seals import is_overtaken, read_page, seal_for
from solander.ui.deposit.steps import Problem
from solander.ui.deposit.wizard import Wizard
from solander.ui.page import Link, Page

from ..errors import http_error, our_error, stale_form
from ..request import gate, is_partial
from ..shell import render_page
from .wizard_parking import drop_parked, park, take_parked

blueprint = Blueprint("wizard", __name__)

PAGE = "/deposit/<key:uuid>/<name>/<int:page>"
STAMP = "wizard-stamp"  # a note: which of the browser's copies arrived last


@blueprint.errorhandler(CSRFError)
def _without_token(error: CSRFError) -> ResponseReturnValue:
    return park() or stale_form(error)


@blueprint.errorhandler(RequestEntityTooLarge)
def _too_large(error: RequestEntityTooLarge) -> ResponseReturnValue:
    """Without a session little may be sent, and a page with a file is more than that."""
    try:
        return (not gate().viewer.signed_in and park()) or http_error(error)
    except RequestEntityTooLarge:
        return http_error(error)


@blueprint.errorhandler(Conflict)
def _handed_in(error: Conflict) -> ResponseReturnValue:
    """The first of two clicks has submitted it. Only a script must hear that nothing was saved."""
    if request.form.get("go") == "autosave":
        return our_error(error)
    return _go(f"/deposits/{(request.view_args or {})['uuid']}")


@blueprint.get("/deposit/<key:uuid>")
def resume(uuid: str) -> ResponseReturnValue:
    return _go(_open(uuid).resume().url)


@blueprint.get(PAGE)
def show(uuid: str, name: str, page: int) -> ResponseReturnValue:
    wizard = _open(uuid)
    stop = wizard.arrive(f"{name}/{page}")
    wizard.journey.save()
    if stop is None:
        return _go(wizard.resume().url)
    return _draw(wizard, stop, wizard.problems(stop) if "check" in request.args else [])


@blueprint.post(PAGE)
def send(uuid: str, name: str, page: int) -> ResponseReturnValue:
    if not gate().viewer.signed_in and (parked := park()):
        return parked
    wizard, go = _open(uuid), request.form.get("go", "" if "do" in request.form else "next")
    key = f"{name}/{page}"
    if go != "autosave" and is_overtaken(wizard.journey, key, request.form, request.files):
        return _go((wizard.find(key) or wizard.resume()).url)
    stop = read_page(wizard, key, request.form, request.files)
    if re.fullmatch(r"\w{1,40}", stamp := request.form.get(STAMP, "")):
        wizard.journey.note(STAMP, stamp)
    wizard.journey.save()
    drop_parked(uuid, key)
    return _obey(wizard, stop, go)


def _obey(wizard: Wizard, stop: Stop | None, go: str) -> ResponseReturnValue:
    if go == "autosave":
        return {"state": _state(wizard.journey), "problems": [one.text for one in wizard.mishaps]}
    if stop and (wizard.mishaps or not go):
        return _again(wizard, stop, [])
    if go == "leave":
        flash(_("Your changes are saved. You can carry on at any time."))
        return _go(
            f"/deposits/{wizard.journey.deposit.uuid}" if wizard.journey.reviewing else "/deposits"
        )
    if go == "collection":
        return _go(f"{wizard.journey.url}/collection")
    if stop is None:
        flash(_("The steps of this deposit have changed. All that you had entered is kept."))
        return _go(wizard.resume().url)
    if go in ("next", "finish"):
        return _forward(wizard, stop, finish=go == "finish")
    return _go(_chosen(wizard, stop, go).url)


def _open(uuid: str) -> Wizard:
    deposit = open_deposit(gate().viewer, uuid)
    if not may_change(gate().viewer, deposit):
        raise Conflict(_("This deposit can no longer be changed here."))
    wizard = Wizard(Journey(gate(), deposit))
    take_parked(wizard)
    return wizard


def _chosen(wizard: Wizard, stop: Stop, go: str) -> Stop:
    stops = wizard.open_stops(wizard.stops())
    if go == "back":
        pairs = pairwise(stops)
        return next((before for before, one in pairs if one.key == stop.key), stop)
    return next((one for one in stops if go == f"to:{one.key}"), stop)


def _forward(wizard: Wizard, stop: Stop, *, finish: bool) -> ResponseReturnValue:
    """Only a button that said so submits, even if its page has since become the last."""
    if problems := wizard.problems(stop):
        return _again(wizard, stop, problems)
    wizard.after(stop)
    following = None if wizard.mishaps else wizard.advance(stop.key)
    wizard.journey.save()
    if wizard.mishaps:
        return _again(wizard, stop, [])
    if following or not finish:
        return _go((following or stop).url)
    return _finish(wizard, stop)


def _finish(wizard: Wizard, last: Stop) -> ResponseReturnValue:
    journey, undone = wizard.journey, wizard.conclude()
    journey.save()
    if wizard.mishaps:
        return _again(wizard, undone or last, [])
    if undone:
        return _go(f"{undone.url}?check")
    if not journey.reviewing:
        try:
            submit(gate().viewer, journey.deposit.uuid)
        except Invalid as error:
            return _again(wizard, last, [Problem("", str(fault)) for fault in error.faults])
    return _go(f"/deposits/{journey.deposit.uuid}")


def _go(url: str) -> ResponseReturnValue:
    return ("", {"HX-Redirect": url}) if is_partial() else redirect(url, 303)


def _again(wizard: Wizard, stop: Stop, problems: list[Problem]) -> ResponseReturnValue:
    wizard.prepare(stop)
    wizard.journey.save()
    return _draw(wizard, stop, problems)


def _draw(wizard: Wizard, stop: Stop, problems: list[Problem]) -> ResponseReturnValue:
    journey, stops = wizard.journey, wizard.stops()
    body = wizard.draw(stop, problems)
    problems = list(dict.fromkeys([*wizard.mishaps, *problems]))
    title = _("Problem: %(page)s", page=stop.title) if problems else stop.title
    up = (
        Link(_("Review"), f"/deposits/{journey.deposit.uuid}")
        if journey.reviewing
        else Link(_("My deposits"), "/deposits")
    )
    html = render_page(
        "deposit/wizard_form.html" if is_partial() else "deposit/wizard.html",
        Page(title, [up], scope=journey.gate.site.tree.nodes.get(journey.record.collection)),
        journey=journey,
        stop=stop,
        stops=stops,
        reachable={one.key for one in wizard.open_stops(stops)},
        sent_back="check" in request.args,
        body=body,
        problems=problems,
        seal=seal_for(journey, stop.key).signed(),
        state=_state(journey),
    )
    response = make_response(html, 422 if problems and request.method == "POST" else 200)
    response.headers["Cache-Control"] = "no-store"  # Back must show what is saved now
    return response


def _state(journey: Journey) -> str:
    """Tells a browser whether the deposit has changed since it made its copy of a page."""
    notes = {k: text for k, text in journey.work.notes.items() if not k.startswith("wizard-")}
    content = msgspec.json.encode((journey.record.metadata, notes), order="sorted")
    return hashlib.sha256(content).hexdigest()[:16]
