"""The list of layouts, and the ways into the editor."""

from urllib.parse import urlencode

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from msgspec.structs import replace
from wtforms import SelectField

from solander.access import Gate
from solander.access.delegation import may_change
from solander.access.functions import CONFIGURE, EDIT_LAYOUTS, may, may_somewhere
from solander.content.configuration import own_drafts, save_draft
from solander.messages import N_, _
from solander.registry.hooks import hook
from solander.site.differences import layout_name, page_name
from solander.site.documents import GENERIC_LAYOUT, Key
from solander.site.drafts import draft_site
from solander.site.pages import (
    COLLECTION_PAGE,
    COMMUNITY_PAGE,
    HOME,
    PLACE_PAGES,
    layout_key,
    page_and_place,
)
from solander.store.tree import Node
from solander.ui.page import Link, Page, admin_page
from solander.ui.scene import Scene

from ...forms import status_of
from ...request import gate
from ...shell import render_page
from ..drafting import is_mine, only_designers
from .desk import layout_url

blueprint = Blueprint("layouts", __name__)
blueprint.before_request(only_designers)
admin_page(
    N_("Layouts"),
    "/admin/layouts",
    "dataset",
    EDIT_LAYOUTS,
    N_("Arrange the tabs, boxes and fields of every kind of page."),
    20,
)


class OwnLayoutForm(FlaskForm):  # type: ignore[misc]
    page = SelectField(N_("For"))
    place = SelectField(N_("In"))


@blueprint.route("/admin/layouts", methods=["GET", "POST"])
def overview() -> ResponseReturnValue:
    site, changed = draft_site(), own_drafts(gate().viewer)
    entities = sorted(site.schema.entities, key=lambda name: page_name(site, name).casefold())
    form = OwnLayoutForm(page=request.args.get("page"), place=request.args.get("place"))
    form.page.choices = [
        (name, page_name(site, name)) for name in (*entities, COLLECTION_PAGE, COMMUNITY_PAGE)
    ]
    form.place.choices = [
        (node.uuid, site.tree.full_name(node.uuid))
        for node in site.tree.below()
        if may(gate().viewer, EDIT_LAYOUTS, node)
    ]
    if form.validate_on_submit():
        key = layout_key(form.page.data, form.place.data)
        if not site.is_own(key):
            inherited = site.page(form.page.data, "", form.place.data).layout
            save_draft(gate().viewer, key, replace(inherited, enabled=True), None)
        return redirect(layout_url(key.name), 303)

    def rows(*names: str) -> list[tuple[str, str, object, bool, bool]]:
        keys = [Key("layout", name) for name in names]
        return [
            (
                layout_name(site, k.name),
                layout_url(k.name),
                site.layout(k.name),
                site.is_own(k),
                k in changed,
            )
            for k in keys
            if is_mine(k)
        ]

    groups = {
        "items": rows(*entities, GENERIC_LAYOUT.name),
        "places": rows(*PLACE_PAGES),
        "own": rows(*(name for name in site.names("layout") if page_and_place(name)[1])),
    }
    html = render_page(
        "admin/layouts/overview.html",
        Page(_("Layouts")),
        form=form,
        changed=len(changed),
        configures=may(gate().viewer, CONFIGURE),
        **groups,
    )
    return html, status_of(form)


@hook("item_links")
def link_from_item(scene: Scene, links: list[Link]) -> None:
    item = scene.item
    if may_somewhere(scene.gate.viewer, EDIT_LAYOUTS) and item.entity in scene.site.schema.entities:
        tab = (request.view_args or {}).get("tab", "")
        shown = {"item": item.uuid, "subtype": item.layout.subtype, "tab": tab}
        links += _way_in(scene.gate, item.entity, item.collection, shown)


@hook("place_links")
def link_from_place(gate: Gate, node: Node | None, links: list[Link]) -> None:
    if may_somewhere(gate.viewer, EDIT_LAYOUTS):
        page, uuid = (f"@{node.kind}", node.uuid) if node else (HOME, "")
        links += _way_in(gate, page, uuid, {"item": uuid})


def _way_in(gate: Gate, page: str, place: str, shown: dict[str, str]) -> list[Link]:
    """To the layout that applies or, if that is not theirs, to giving the place its own."""
    name = gate.site.layers(page, place)[-1]
    if may_change(gate.viewer, gate.site, Key("layout", name)):
        url = layout_url(name, **shown)
    elif may_change(gate.viewer, gate.site, layout_key(page, place)):
        url = f"/admin/layouts?{urlencode({'page': page, 'place': place})}#own"
    else:
        return []
    return [Link(_("Change this layout"), url, "dataset")]
