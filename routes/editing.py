"""Editing a box in place, and the single-page form for a whole item."""

import json
from contextlib import suppress

from flask import Blueprint, Response, flash, make_response, redirect, request
from flask.typing import ResponseReturnValue

from solander.access import Viewer
from solander.access.deposits import needs_review
from solander.access.functions import CREATE, may, require, require_somewhere
from solander.errors import Forbidden, NotFound
from solander.messages import N_, _
from solander.store.records import DEFAULT_ENTITY, ENTITY_FIELD
from solander.ui import urls
from solander.ui.arrangement import Arrangement
from solander.ui.editor.form import EditForm
from solander.ui.editor.whole import box_form, item_form
from solander.ui.editor.widgets import widgets
from solander.ui.page import Page, admin_page
from solander.ui.refreshing import events_after_save, needs_reload
from solander.ui.scene import Scene
from solander.ui.templates import render

from .item_page import has_form, page_of, render_item, scene_of, scene_to_edit
from .looks import look_of
from .request import gate, is_partial
from .shell import crumbs_to, hooked_fragment, render_page

blueprint = Blueprint("editing", __name__)


def _adds_directly(viewer: Viewer) -> bool:
    nodes = gate().site.tree.collections()
    return viewer.admin or any(
        may(viewer, CREATE, n) and not needs_review(viewer, n.uuid) for n in nodes
    )


admin_page(N_("New item"), "/items/new", "add", CREATE, order=10, when=_adds_directly)


@blueprint.route("/items/<key:uuid>/boxes/<name>/edit", methods=["GET", "POST"])
def edit_box(uuid: str, name: str) -> ResponseReturnValue:
    arrangement = Arrangement(scene_to_edit(uuid))
    frame, tab = arrangement.box(name)
    if not frame.editable:
        raise NotFound(_("This box has nothing to edit."))
    form = box_form(frame)
    if _saved(form):
        return _after_saving_box(arrangement, name)
    holds_title = any(field is frame.scene.title_field for field in frame.spec.fields)
    frame.stand_in = render("editor/box.html", form=form, frame=frame, holds_title=holds_title)
    return frame.stand_in if is_partial() else render_item(
        arrangement, arrangement.open(tab)
    ), _status(form)


@blueprint.route("/items/<key:uuid>/edit", methods=["GET", "POST"])
def edit_item(uuid: str) -> ResponseReturnValue:
    scene = scene_of(uuid)
    if not has_form(scene.item):
        raise Forbidden
    return _whole_form(scene, page_of(scene, _("Edit item")), urls.item(uuid))


@blueprint.route("/items/new", methods=["GET", "POST"])
def new_item() -> ResponseReturnValue:
    require_somewhere(gate().viewer, CREATE)
    site = gate().site
    entity = request.form.get(f"{ENTITY_FIELD}-0") or request.args.get("entity", "")
    node = site.tree.nodes.get(request.args.get("collection", ""))
    if node:
        require(gate().viewer, CREATE, node)
    if not _adds_directly(gate().viewer) or (node and needs_review(gate().viewer, node.uuid)):
        return redirect(f"/deposit?collection={node.uuid}" if node else "/deposit", 303)
    item = gate().blank(
        entity if entity in site.schema.entities else DEFAULT_ENTITY, node.uuid if node else ""
    )
    page = Page(_("New item"), crumbs_to(item.collection), scope=node)
    return _whole_form(Scene(gate(), item), page, urls.node(node) if node else "/")


@blueprint.get("/suggestions/<field>/<row>")
def suggestions(field: str, row: str) -> str:
    """What the input for that field and row could link to or choose, while it is typed in."""
    if not gate().viewer.signed_in:
        raise Forbidden
    asked = request.args
    place = asked.get("place", "")
    blank = gate().blank(DEFAULT_ENTITY, place if place in gate().site.tree.nodes else "")
    cls = widgets.get(asked.get("widget", "")) or widgets["link"]
    widget = cls(Scene(gate(), blank), field, "", asked.get("list", ""), key=asked.get("key", ""))
    text = asked.get(f"{widget.key}-{row}", "").strip()
    found = widget.suggest(text) if text else None
    return render("editor/suggestions.html", suggestions=found, widget=widget, row=row)


def _whole_form(scene: Scene, page: Page, back: str) -> ResponseReturnValue:
    added = request.form.get("new-field", "").strip()
    form = item_form(
        scene, request.full_path.removesuffix("?"), [*request.form.getlist("set"), added]
    )
    if request.form.get("do") == "field":
        form.point_at(added)
    if uuid := _saved(form):
        flash(_("The item has been saved."))
        return _go_to(urls.item(uuid))
    if is_partial():
        return render("editor/item.html", form=form, back=back), _status(form)
    return render_page("items/edit.html", page, form=form, back=back), _status(form)


def _saved(form: EditForm) -> str | None:
    if request.method != "POST":
        return None
    form.read(request.form, request.files)
    if command := request.form.get("do"):
        form.act(command)
        return None
    return form.save()


def _status(form: EditForm) -> int:
    return 409 if form.has_rivals or form.reveals else 422 if form.problems() else 200


def _go_to(url: str) -> ResponseReturnValue:
    return ("", 200, {"HX-Redirect": url}) if is_partial() else redirect(url, 303)


def _after_saving_box(before: Arrangement, name: str) -> ResponseReturnValue:
    uuid = before.item.uuid
    after = Arrangement(Scene(gate(), gate().item(uuid)))
    with suppress(NotFound):  # the save may have hidden the box from its editor
        frame, tab = after.box(name)
        if not is_partial():
            flash(_("Your changes have been saved."))
            return redirect(
                urls.tab(after.scene.url, tab.name) if tab in after.tabs[1:] else urls.item(uuid),
                303,
            )
        if not needs_reload(before, after):
            frame.saved = frame.opened = True
            drawn, look = hooked_fragment(after.scene, frame.draw(), name), look_of(Page(""))
            response: Response = make_response(
                render("editor/saved.html", frame=frame, scene=after.scene, drawn=drawn, look=look)
            )
            response.headers["HX-Trigger"] = json.dumps(events_after_save(before, after, name))
            return response
    flash(_("Your changes have been saved."))
    return _go_to(urls.item(uuid))
