"""A page of a form as the draft has it, drawn by the step that depositors get. Nothing is saved."""

from dataclasses import dataclass
from uuid import uuid4

from flask import Blueprint, request
from werkzeug.datastructures import MultiDict

from solander.access import Gate
from solander.errors import NotFound
from solander.messages import _
from solander.site import current_site
from solander.site.conditions import compared_with_field
from solander.site.deposit.shelf import DEPOSIT_KINDS
from solander.site.deposit.types import Block, Form, FormPage, StepSpec
from solander.site.deposit.uses import inputs_of
from solander.site.drafts import drafts
from solander.store.deposits import Deposit, Work
from solander.store.records import ENTITY_FIELD, Record, Value
from solander.ui.deposit.journey import Journey
from solander.ui.deposit.steps import Problem, steps
from solander.ui.language import current_language
from solander.ui.templates import render

from ...request import gate
from .desk import DesignerDesk
from .scope import Scope, only_form_designers

PREVIEW = "/admin/form-preview"
TYPE_FIELD = "dc.type"
_ALONE = "preview"  # the name under which the one page is shown

blueprint = Blueprint("form_preview", __name__)
blueprint.before_request(only_form_designers)


@dataclass(frozen=True)
class Preview:
    url: str
    types: list[str]  # that make a difference to it


def preview_of(desk: DesignerDesk) -> Preview:
    """A field is shown in the form from which it was opened, else alone."""
    name = desk.name if desk.kind == "form" else desk.kept["form"]
    form = desk.shelf.form(name)
    shown = {**desk.kept, "form": name} if form else {**desk.kept, "form": "", "field": desk.name}
    inputs = inputs_of(desk.shelf, form.inputs if form else [desk.name]).values()
    blocks = (b for page in (form.pages if form else ()) for top in page.blocks for b in top.walk())
    conditions = [*(one.condition for one in inputs), *(block.condition for block in blocks)]
    types = {kind for one in inputs for kind in one.types} | {desk.kept["type"]}
    types |= {kind for one in conditions for kind in compared_with_field(one, TYPE_FIELD)}
    return Preview(desk.scope.url(PREVIEW, **shown), sorted(types - {""}, key=str.casefold))


class Rehearsal(Journey):
    def save(self) -> None:
        pass


def _rehearsal(scope: Scope, form: Form) -> Rehearsal:
    """Only the draft's deposit documents count: its layouts could reveal linked items' fields."""
    drafted = {key: one.document for key, one in drafts().items() if key.kind in DEPOSIT_KINDS}
    site = current_site().with_documents({**drafted, scope.key("form", _ALONE): form})
    metadata = {ENTITY_FIELD: (Value(scope.shelf.entity),)}
    if kind := request.args.get("type"):
        bound = (one for one in inputs_of(scope.shelf, form.inputs).values() if kind in one.types)
        metadata |= dict.fromkeys((TYPE_FIELD, *(one.type_field for one in bound)), (Value(kind),))
    viewer, work = gate().viewer, Work(Record(metadata, collection=scope.place))
    reviewing = request.args.get("as") == "reviewer"
    deposit = Deposit(
        str(uuid4()), "" if reviewing else viewer.uuid, "review" if reviewing else "draft", work
    )
    return Rehearsal(Gate(viewer, site), deposit)


def _one_page(scope: Scope) -> Form:
    if scope.shelf.input(field := request.args.get("field", "")):
        return Form(pages=(FormPage(blocks=(Block(input=field),)),))
    if (form := scope.shelf.form(request.args.get("form", ""))) is None:
        raise NotFound(_("There is no such form or field."))
    numbered = {str(number): page for number, page in enumerate(form.pages, 1)}
    page = numbered.get(request.args.get("page", "")) or numbered.get("1") or FormPage()
    rules = tuple(rule for rule in form.rules if rule.input in ("", *page.inputs))
    return Form(form.label, (page,), rules)


@blueprint.route(PREVIEW, methods=["GET", "POST"])
def preview() -> str:
    """Its buttons work, and Check tries the validators and rules on what was typed."""
    scope = Scope()
    journey = _rehearsal(scope, _one_page(scope))
    spec = StepSpec("describe", _("Describe"), options={"form": _ALONE})
    step = steps[spec.type].cls(journey, spec.type, spec)
    problems: list[Problem] = []
    if headings := step.pages():
        step.before(0)
        if request.method == "POST":
            step.read(0, request.form, MultiDict())
        if command := request.form.get("do"):
            step.act(0, command)
        elif "check" in request.form:
            problems += step.problems(0)
    return render(
        "admin/forms/previewed.html",
        language=current_language(),
        heading=headings[0] if headings else "",
        body=step.draw(0, problems) if headings else "",
        problems=problems,
        here=request.full_path,
        checked="check" in request.form,
    )
