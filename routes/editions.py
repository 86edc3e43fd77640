"""Making a new version of an item."""

from flask import Blueprint, flash, redirect
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from wtforms import TextAreaField

from solander.content.editions import LONGEST_SUMMARY, create_edition, obstacle_to_edition
from solander.errors import Conflict, Invalid
from solander.messages import N_, _
from solander.registry.hooks import hook
from solander.ui import urls
from solander.ui.editions import editions, may_add_edition, newer_edition
from solander.ui.page import ITEM_LINKS, Link
from solander.ui.scene import Scene

from .forms import required, show_faults, status_of
from .item_page import page_of, scene_to_edit
from .shell import render_page

blueprint = Blueprint("editions", __name__, url_prefix="/items/<key:uuid>/versions")


class EditionForm(FlaskForm):  # type: ignore[misc]
    summary = TextAreaField(
        N_("Summary"),
        [required],
        description=N_("What is new in this version. Readers see it in the list of versions."),
        render_kw={"rows": 4, "maxlength": LONGEST_SUMMARY},
    )


@hook(ITEM_LINKS.name)
def offer(scene: Scene, links: list[Link]) -> None:
    if (newer := newer_edition(scene)) and newer.item:
        links.append(Link(_("Latest version"), urls.item(newer.item.uuid), "versions"))
    elif may_add_edition(scene):
        links.append(Link(_("New version"), f"{urls.item(scene.item.uuid)}/versions/new", "add"))


@blueprint.route("/new", methods=["GET", "POST"])
def new(uuid: str) -> ResponseReturnValue:
    scene, form, status = scene_to_edit(uuid), EditionForm(), 0
    if form.validate_on_submit():
        try:
            made = create_edition(scene.gate.viewer, uuid, form.summary.data or "")
        except Invalid as error:
            show_faults(form, error)
        except Conflict as error:
            form.form_errors.append(str(error))
            status = 409
        else:
            flash(_("The new version is published. Now change its details and files."))
            return redirect(urls.item(made), 303)
    elif not form.errors and (
        obstacle := obstacle_to_edition(scene.gate.viewer, scene.item, editions(scene))
    ):
        raise Conflict(obstacle)
    page = page_of(scene, _("New version"))
    html = render_page("items/new_edition.html", page, scene=scene, form=form)
    return html, status or status_of(form)
