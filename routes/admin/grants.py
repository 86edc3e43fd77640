"""Who holds which profile, and where."""

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from wtforms import SelectField, StringField

from solander.access import Gate
from solander.access.contexts import ITEM, PLACE, contexts
from solander.access.delegation import grantable_profiles, may_grant, oversees
from solander.access.functions import MANAGE_ACCESS, may, require_somewhere
from solander.access.grants import context_name, group_names, holder_name, profile_name
from solander.content.grants import grant, revoke
from solander.errors import Forbidden, Invalid
from solander.messages import N_, _, pgettext
from solander.search import suggest
from solander.site.fields import ANY_ITEM
from solander.store.grants import SIGNED_IN, StoredGrant, all_grants
from solander.store.identifiers import resolve
from solander.store.records import as_uuid
from solander.ui.listing import page_number
from solander.ui.page import Link, Page, admin_page

from ..forms import required, show_faults, status_of, tidy
from ..request import gate
from ..shell import render_page

URL = "/admin/grants"
PAGE_SIZE = 25

blueprint = Blueprint("grants", __name__, url_prefix=URL)
admin_page(N_("Grants"), URL, "lock", MANAGE_ACCESS, N_("Who may do what, and where."), order=42)


class GrantForm(FlaskForm):  # type: ignore[misc]
    holder = StringField(
        N_("To"),
        [required],
        [tidy],
        description=N_("A person's email address, or the name of a group."),
    )
    profile = SelectField(N_("Profile"), validate_choice=False)
    context = SelectField(N_("For"), validate_choice=False)
    place = SelectField(N_("Community or collection"), validate_choice=False)
    item = StringField(
        N_("Item or organisation unit"),
        filters=[tidy],
        description=N_("Its title, its handle or the address of its page."),
    )

    def offer(self, gate: Gate) -> None:
        viewer, tree = gate.viewer, gate.site.tree
        places = [node.uuid for node in tree.below() if may(viewer, MANAGE_ACCESS, node)]
        names = (
            contexts if may(viewer, MANAGE_ACCESS) else [*[PLACE.name] * bool(places), ITEM.name]
        )
        self.profile.choices = [
            (n, pgettext("profile", p.label)) for n, p in grantable_profiles(viewer).items()
        ]
        self.context.choices = [(name, _(contexts[name].label)) for name in names]
        self.place.choices = [(uuid, tree.full_name(uuid)) for uuid in places]

    def argument(self, gate: Gate) -> str:
        known = contexts.get(self.context.data or "")
        about = known.about if known else ""
        if about == "item":
            return _find_item(gate, self.item.data or "")
        return (self.place.data or "") if about else ""


def _find_item(gate: Gate, text: str) -> str:
    if found := as_uuid(text[-36:]) or resolve(text.rpartition("/handle/")[2]):
        return found
    hits = suggest(gate, text, [ANY_ITEM]) if text else []
    hits = [hit for hit in hits if hit.title.casefold() == text.casefold()] or hits
    return hits[0].uuid if len(hits) == 1 else ""


@blueprint.before_request
def only_managers() -> None:
    require_somewhere(gate().viewer, MANAGE_ACCESS)


@blueprint.get("")
def index() -> str:
    params = {
        n: request.args[n] for n in ("query", "holder", "place", "item") if request.args.get(n)
    }
    rows, number = _rows(params), page_number(request.args)
    return render_page(
        "admin/rights/grants.html",
        Page(_("Grants")),
        rows=rows[(number - 1) * PAGE_SIZE : number * PAGE_SIZE],
        total=len(rows),
        number=number,
        more=len(rows) > number * PAGE_SIZE,
        params=params,
    )


def _rows(params: dict[str, str]) -> list[tuple[str, str, str, str]]:
    """Each with its UUID, if the viewer may take it back."""
    viewer, words = gate().viewer, params.get("query", "").casefold().split()
    about = params.get("place") or params.get("item")
    rows = [
        (*_names(one), one.uuid if may_grant(viewer, one) else "")
        for one in all_grants()
        if params.get("holder") in (None, one.holder)
        and about in (None, one.argument)
        and oversees(viewer, one)
    ]
    return sorted(row for row in rows if all(w in " ".join(row[:3]).casefold() for w in words))


def _names(one: StoredGrant) -> tuple[str, str, str]:
    return holder_name(one.holder), profile_name(gate(), one), context_name(gate(), one)


@blueprint.route("/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    given = {name: request.args.get(name, "") for name in ("holder", "place", "item")}
    form = GrantForm(context=ITEM.name if given["item"] else PLACE.name, profile="editor", **given)
    form.offer(gate())
    everyone = holder_name(SIGNED_IN)
    if form.validate_on_submit():
        holder = SIGNED_IN if form.holder.data == everyone else form.holder.data or ""
        try:
            grant(
                gate().viewer,
                holder,
                form.profile.data or "",
                form.context.data or "",
                form.argument(gate()),
            )
            flash(_("The profile has been granted. It applies at once."))
            return redirect(URL, 303)
        except Invalid as error:
            show_faults(form, error)
        except Forbidden as refusal:
            form.form_errors.append(str(refusal))
            return _form_page(form, everyone), 403
    return _form_page(form, everyone), status_of(form)


def _form_page(form: GrantForm, everyone: str) -> str:
    return render_page(
        "admin/rights/grant.html",
        Page(_("Grant a profile"), [Link(_("Grants"), URL)]),
        form=form,
        holders=[everyone, *group_names()],
        contexts=contexts,
    )


@blueprint.post("/<key:uuid>/revoke")
def take_back(uuid: str) -> ResponseReturnValue:
    revoke(gate().viewer, uuid)
    flash(_("The grant has been taken back."))
    return redirect(URL, 303)
