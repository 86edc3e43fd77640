"""Who can see an item, and why."""

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from wtforms import RadioField, SelectMultipleField

from solander.access import ANONYMOUS, Viewer
from solander.access.explaining import explain
from solander.access.functions import MANAGE_ACCESS, require
from solander.access.grants import group_names
from solander.access.viewer import viewer_of
from solander.content.grants import find_holder, set_visibility
from solander.content.people import suggest_accounts
from solander.messages import N_, _
from solander.store.records import PUBLIC, RESTRICTED, UNLISTED

from .forms import status_of, tidy
from .item_page import page_of, scene_of
from .request import gate
from .shell import render_page

blueprint = Blueprint("item_access", __name__)

VISIBILITIES = {
    PUBLIC: N_("Public: everyone can find and read it."),
    UNLISTED: N_("Unlisted: anyone with its address can read it, but no search or list shows it."),
    RESTRICTED: N_("Restricted: only the groups ticked below, and those who work on it."),
}


class VisibilityForm(FlaskForm):  # type: ignore[misc]
    visibility = RadioField(N_("Who can read this item"), choices=list(VISIBILITIES.items()))
    readers = SelectMultipleField(N_("Groups"))


@blueprint.route("/items/<key:uuid>/access", methods=["GET", "POST"])
def access(uuid: str) -> ResponseReturnValue:
    scene = scene_of(uuid)
    item, viewer = scene.item, gate().viewer
    require(viewer, MANAGE_ACCESS, item)
    form = VisibilityForm(visibility=item.visibility, readers=item.readers)
    form.readers.choices = [(name, name) for name in dict.fromkeys([*group_names(), *item.readers])]
    if form.validate_on_submit():
        set_visibility(viewer, uuid, form.visibility.data, form.readers.data or ())
        flash(_("Your changes have been saved."))
        return redirect(request.path, 303)
    typed = tidy(request.args.get("person"))
    people = _people(typed) if typed else [ANONYMOUS]
    return render_page(
        "items/access.html",
        page_of(scene, _("Who can see this, and why?")),
        scene=scene,
        form=form,
        typed=typed,
        people=people,
        explanation=explain(gate(), uuid, people[0]) if len(people) == 1 else None,
    ), status_of(form)


def _people(text: str) -> list[Viewer]:
    exact = viewer_of(find_holder(gate().viewer, text) or "")
    return (
        [exact]
        if exact
        else list(filter(None, map(viewer_of, suggest_accounts(gate().viewer, text))))
    )
