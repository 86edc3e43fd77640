"""The processes and the steps of one scope, and making a new process."""

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from wtforms import SelectField, StringField

from solander.access import Gate
from solander.access.functions import EDIT_FORMS, may
from solander.content.configuration import save_draft
from solander.messages import N_, _
from solander.registry.hooks import hook
from solander.site.deposit.process_differences import type_label
from solander.site.deposit.types import Process
from solander.site.drafts import mark_of
from solander.store.tree import Node
from solander.ui.page import Link, Page, admin_page

from ...forms import required, status_of, tidy
from ...request import gate
from ...shell import render_page
from ..drafting import drafted
from ..forms.desk import free_name, words
from ..forms.scope import Scope, only_form_designers
from .desk import PROCESSES, rows_of, url_of

blueprint = Blueprint("processes", __name__, url_prefix=PROCESSES)
blueprint.before_request(only_form_designers)
admin_page(
    N_("Deposit processes"),
    PROCESSES,
    "versions",
    EDIT_FORMS,
    N_("The steps of a deposit, and each collection's process, form and review."),
    order=34,
)


class NewProcess(FlaskForm):  # type: ignore[misc]
    label = StringField(N_("Name"), [required], filters=[tidy])
    model = SelectField(N_("Start with"))


@blueprint.route("", methods=["GET", "POST"])
def index() -> ResponseReturnValue:
    scope = Scope()
    processes, form = (
        rows_of(scope, "process"),
        NewProcess(model=request.args.get("copy") or scope.shelf.process_name()),
    )
    form.model.choices = [
        *(
            (row.name, _("The steps of %(name)s", name=words(row.document.label) or row.name))
            for row in processes
        ),
        ("", _("No steps")),
    ]
    if form.validate_on_submit():
        model = scope.shelf.process(form.model.data) if form.model.data else None
        key = scope.key(
            "process", name := free_name(scope, "process", label := form.label.data or "")
        )
        process = Process(label, model.steps if model else ())
        save_draft(gate().viewer, key, process, mark_of(scope.shelf.site, key))
        flash(_("The process is in the draft. Deposit settings say where it applies."))
        return redirect(url_of(scope, "process", name), 303)
    return render_page(
        "admin/processes/index.html",
        Page(_("Deposit processes")),
        scope=scope,
        form=form,
        processes=processes,
        steps=rows_of(scope, "step"),
        changed=drafted(),
        words=words,
        type_label=type_label,
    ), status_of(form)


@hook("place_links")
def link_from_place(gate: Gate, node: Node | None, links: list[Link]) -> None:
    if node and may(gate.viewer, EDIT_FORMS, node):
        url = f"{PROCESSES}/mapping?place={node.uuid}"
        links.append(Link(_("Deposit settings"), url, "settings"))
