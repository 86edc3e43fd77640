"""Where processes, forms and review apply: one place's settings, and all of them at a glance."""

from typing import NamedTuple

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue
from msgspec.structs import replace

from solander.content.configuration import own_drafts
from solander.content.processes import may_set_review
from solander.errors import NotFound
from solander.messages import _
from solander.site.deposit.mappings import (
    SITE_MAPPING,
    Chain,
    Inherited,
    is_for_handle,
    node_of,
    source_name,
    usual_types,
)
from solander.site.deposit.process_differences import MAPPED, stage_words
from solander.site.deposit.shelf import MAPPING, Shelf
from solander.site.deposit.types import DepositMapping, Stage
from solander.site.documents import Key
from solander.site.drafts import mark_of
from solander.store.records import DEFAULT_ENTITY
from solander.ui.page import Link, Page

from ...request import gate
from ...shell import render_page
from ..drafting import Desk, drafted, is_mine
from ..forms.scope import Scope, only_form_designers
from .desk import PROCESSES, Bench, onward, url_of
from .mapping_form import MappingForm, offered

blueprint = Blueprint("mappings", __name__, url_prefix=PROCESSES)
blueprint.before_request(only_form_designers)

MOST_SUGGESTED = 300


class Fact(NamedTuple):
    what: str
    value: str
    source: str
    own: bool


@blueprint.route("/mapping", methods=["GET", "POST"])
def edit() -> ResponseReturnValue:
    desk = Bench("mapping", MAPPING)
    shelf, scope = desk.shelf, desk.scope
    mapping = desk.site.document(desk.key) or DepositMapping()
    reviews = may_set_review(gate().viewer, desk.site, desk.key)
    form = MappingForm.of(mapping, shelf, reviews=reviews, **desk.form_source)
    if desk.accepts(form):
        mapping, focus = _after_button(form.read(), request.form.get("then", ""))
        if desk.save(None if scope.place and mapping == DepositMapping() else mapping):
            return onward(desk.action, _("Saved in the draft."), focus)
    types = shelf.value_list(shelf.mapped("types") or "")
    above = _facts(shelf, Chain(desk.site, scope.place, without=desk.key), desk.key)
    return desk.show(
        "admin/processes/mapping.html",
        Page(
            _("Deposit settings"),
            [Link(_("Deposit processes"), scope.url(PROCESSES))],
            scope=desk.site.tree.nodes.get(scope.place),
        ),
        form=form,
        facts=_facts(shelf, Chain(desk.site, scope.place), desk.key).values(),
        above=above if scope.place else {},
        suggestions=types.choices[:MOST_SUGGESTED] if types else (),
        process_url=shelf.process() and url_of(scope, "process", shelf.process_name()),
    )


def _after_button(mapping: DepositMapping, button: str) -> tuple[DepositMapping, str]:
    """Every button saves the form. This is what else it does, and what gets the focus."""
    verb, _space, subject = button.partition(" ")
    stages, types, entities = mapping.review, mapping.forms_by_type, mapping.processes_by_entity
    if verb == "add-type":
        return mapping, f"type_{len(types)}"
    if verb == "remove-type":
        types = {name: form for name, form in types.items() if name != subject}
        return replace(mapping, forms_by_type=types), f"type_{len(types)}"
    if verb == "remove-entity":
        entities = {name: process for name, process in entities.items() if name != subject}
        return replace(mapping, processes_by_entity=entities), "entity"
    if stages and verb == "add-stage":
        return replace(mapping, review=(*stages, Stage())), f"stage-{len(stages)}"
    if stages and verb in ("up", "down", "remove") and subject in map(str, range(len(stages))):
        rest = list(stages)
        stage, focus = rest.pop(at := int(subject)), "review"
        if verb != "remove":
            rest.insert(at := min(max(at + (1 if verb == "down" else -1), 0), len(rest)), stage)
            focus = f"stage-{at}-{verb}"
        return replace(mapping, review=tuple(rest)), focus
    return mapping, "save"


def _facts(shelf: Shelf, chain: Chain, own: Key) -> dict[str, Fact]:
    forms = offered(shelf, "form")

    def fact(what: str, value: str, found: Inherited) -> Fact:
        source = source_name(shelf.site, found.source) if found.source else ""
        return Fact(what, value, source, found.source == own)

    found = {part: chain.part(part) for part in MAPPED} | {
        "process": chain.process(chain.part("entity").value or "")
    }
    process, form, asks, types, entity = (found[part].value for part in MAPPED)
    entity = entity or DEFAULT_ENTITY
    by_type = shelf.mapped("forms_by_type")
    values = {
        "process": offered(shelf, "process").get(process, process) or _("None"),
        "form": forms.get(form, form) or _("None"),
        "ask_type": _("Yes") if asks else _("No"),
        "types": types or (_("The types that have a form") if by_type else usual_types(entity)),
        "entity": _(shelf.site.schema.entity(entity).label or entity),
    }
    facts = {part: fact(_(label), values[part], found[part]) for part, label in MAPPED.items()}
    for name, one in chain.forms_by_type().items():
        what = _("Form for “%(name)s”", name=name)
        facts[f"type {name}"] = fact(what, forms.get(one.value, one.value), one)
    review = chain.part("review")
    stages = "\n".join(map(stage_words, review.value or ())) or _("Publish at once")
    return facts | {"review": fact(_("Review"), stages, review)}


@blueprint.route("/mappings", methods=["GET", "POST"])
def overview() -> ResponseReturnValue:
    scope, desk = Scope(), None
    site = scope.shelf.site
    if request.method == "POST":
        key = Key("mapping", request.form.get("delete", ""))
        if key == SITE_MAPPING:
            raise NotFound(_("There is no such mapping."))
        if (desk := Desk(key)).save(None):
            flash(_("It is deleted in the draft."))
            return redirect(scope.url(PROCESSES, "mappings"), 303)
    changed, rows = own_drafts(gate().viewer), []
    order = {node.uuid: at for at, node in enumerate(site.tree.below(), 1)}
    for key in (Key("mapping", name) for name in site.names("mapping")):
        node = node_of(site, key)
        place = node.uuid if node else ""
        if scope.place and scope.place not in (one.uuid for one in site.tree.path(place)):
            continue
        waiting = not node and key != SITE_MAPPING
        rows.append(
            {
                "order": order.get(place, 0),
                "name": key.name,
                "title": source_name(site, key) if key != SITE_MAPPING else _("The whole site"),
                "url": "" if waiting else url_of(scope, "mapping", "", place=place),
                "says": _says(site.document(key)),
                "waiting": waiting,
                "drafted": key in changed,
                "mark": (waiting or is_for_handle(key)) and is_mine(key) and mark_of(site, key),
            }
        )
    page = Page(_("All deposit settings"), [Link(_("Deposit processes"), scope.url(PROCESSES))])
    context = {"scope": scope, "desk": desk, "rows": rows, "changed": drafted()}
    return render_page("admin/processes/mappings.html", page, **context), 409 if desk else 200


def _says(mapping: DepositMapping) -> list[tuple[str, str]]:
    """Only what this mapping sets itself."""
    stages = mapping.review
    parts = [
        (_("Process"), mapping.process),
        *((_("Process for %(name)s", name=n), to) for n, to in mapping.processes_by_entity.items()),
        (_("Form"), mapping.form),
        *((_("Form for “%(name)s”", name=name), to) for name, to in mapping.forms_by_type.items()),
        (_("Ask for the type"), {True: _("Yes"), False: _("No"), None: ""}[mapping.ask_type]),
        (_("List of types"), mapping.types),
        (_("Entity type"), mapping.entity),
        (_("Review stages"), "" if stages is None else str(len(stages))),
    ]
    return [pair for pair in parts if pair[1]]
