"""One process: its steps, in order."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from msgspec.structs import replace

from solander.content.configuration import save_draft
from solander.messages import N_, _
from solander.site.deposit.differences import SCOPES
from solander.site.deposit.process_differences import type_label
from solander.site.deposit.shelf import Shelf
from solander.site.deposit.types import StepSpec
from solander.site.documents import Key, shipped
from solander.store.database import writing
from solander.ui.deposit.steps import steps
from solander.ui.page import Link, Page

from ...request import gate
from ..forms.desk import free_name, words
from ..forms.scope import only_form_designers
from ..forms.texts import Translated
from ..layouts.commands import command, typed
from .desk import PROCESSES, Bench, onward, url_of
from .preview import progress_bar

blueprint = Blueprint("process", __name__, url_prefix=f"{PROCESSES}/process")
blueprint.before_request(only_form_designers)

FIRST = "collection"  # the type of step that every deposit begins with


class ProcessForm(FlaskForm):  # type: ignore[misc]
    label = Translated(N_("Name"))


def title_of(shelf: Shelf, name: str) -> str:
    step = shelf.step(name)
    return (words(step.heading) or type_label(step.type)) if step else name


@blueprint.route("/<name>", methods=["GET", "POST"])
def edit(name: str) -> ResponseReturnValue:
    desk = Bench("process", name)
    process, shelf, scope = desk.document, desk.shelf, desk.scope
    form = ProcessForm(label=process.label, **desk.form_source)
    if "do" in request.form:
        if not desk.is_stale and (answer := _obey(desk)):
            return answer
    elif desk.accepts(form) and desk.save(replace(process, label=form.label.text)):
        return onward(desk.action, _("Saved in the draft."))
    rows = [
        (at, one, shelf.step(one), title_of(shelf, one), url_of(scope, "step", one, process=name))
        for at, one in enumerate(process.steps)
        if not _is_first(shelf, one)
    ]
    return desk.show(
        "admin/processes/process.html",
        Page(words(process.label) or name, [Link(_("Deposit processes"), scope.url(PROCESSES))]),
        form=form,
        rows=rows,
        shared={one: title_of(shelf, one) for one in _unused(desk)},
        types={one: type_label(one) for one in steps if one != FIRST},
        audiences=SCOPES,
        bars=[progress_bar(shelf, name, reviewing=one) for one in (False, True)],
    )


def _is_first(shelf: Shelf, name: str) -> bool:
    return getattr(shelf.step(name), "type", "") == FIRST


def _unused(desk: Bench) -> list[str]:
    names = desk.shelf.names("step")
    return [
        one for one in names if one not in desk.document.steps and not _is_first(desk.shelf, one)
    ]


def _obey(desk: Bench) -> ResponseReturnValue | None:
    verb, subject, argument = command()
    if verb == "drop":
        return desk.drop(desk.scope.url(PROCESSES))
    if verb == "add":
        return _add(desk)
    order = list(desk.document.steps)
    # The page does not show where a process names the choice of collection.
    shown = [at for at, name in enumerate(order) if not _is_first(desk.shelf, name)]
    names = [order[at] for at in shown]
    try:
        name = names.pop(old := [str(at) for at in shown].index(subject))
        title = title_of(desk.shelf, name)
        if verb == "remove":
            said, focus = _("“%(name)s” is taken out.", name=title), "steps"
        else:
            new = _target(verb, old, argument, len(names))
            names.insert(new, name)
            said = _("“%(name)s” is now step %(at)d.", name=title, at=new + 2)
            focus = f"step-{len(order) - len(names) + new}-{argument if verb == 'step' else 'open'}"
    except (LookupError, ValueError):
        desk.error, desk.error_at = _("There is no such step."), "steps"
        return None
    first = [name for name in order if _is_first(desk.shelf, name)]
    saved = desk.save(replace(desk.document, steps=(*first, *names)))
    return onward(desk.action, said, focus) if saved else None


def _target(verb: str, old: int, argument: str, last: int) -> int:
    """Dragging says “move 3 0-5”."""
    new = (
        int(argument.partition("-")[2]) if verb == "move" else old + {"up": -1, "down": 1}[argument]
    )
    return min(max(new, 0), last)


def _add(desk: Bench) -> ResponseReturnValue | None:
    kind, _colon, name = typed("step").partition(":")
    fresh = _new_step(name) if kind == "type" and name in steps and name != FIRST else None
    if fresh:
        name = free_name(desk.scope, "step", name)
    elif kind != "shared" or name not in _unused(desk):
        desk.error, desk.error_at = _("Choose a step to add."), "add"
        return None
    order = list(desk.document.steps)
    last = desk.shelf.step(order[-1]) if order else None
    at = len(order) - bool(last and last.type == "complete")
    order.insert(at, name)
    with writing():
        if not desk.save(replace(desk.document, steps=tuple(order))):
            return None
        if fresh:
            save_draft(gate().viewer, desk.scope.key("step", name), fresh, None)
    return onward(desk.action, _("The step is added."), f"step-{at}-open")


def _new_step(kind: str) -> StepSpec:
    usual: StepSpec | None = shipped(Key("step", kind))
    return usual if usual and usual.type == kind else StepSpec(kind, steps[kind].label)
