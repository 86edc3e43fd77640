"""The list of layouts, and the ways into the editor."""

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from msgspec.structs import replace
from wtforms import SelectField

from solander.access import Gate
from solander.access.functions import CONFIGURE, may
from solander.content.configuration import save_draft
from solander.messages import N_, _
from solander.registry.hooks import hook
from solander.site.differences import layout_name, page_name
from solander.site.documents import GENERIC_LAYOUT, Key
from solander.site.drafts import draft_site, drafts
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
from ..drafting import only_configurers
from .desk import layout_url

blueprint = Blueprint("layouts", __name__)
blueprint.before_request(only_configurers)
admin_page(
    N_("Layouts"),
    "/admin/layouts",
    "dataset",
    CONFIGURE,
    N_("Arrange the tabs, boxes and fields of every kind of page."),
    20,
)


class OwnLayoutForm(FlaskForm):  # type: ignore[misc]
    page = SelectField(N_("For"))
    place = SelectField(N_("In"))


@blueprint.route("/admin/layouts", methods=["GET", "POST"])
def overview() -> ResponseReturnValue:
    site, changed = draft_site(), drafts()
    entities = sorted(site.schema.entities, key=lambda name: page_name(site, name).casefold())
    form = OwnLayoutForm()
    form.page.choices = [
        (name, page_name(site, name)) for name in (*entities, COLLECTION_PAGE, COMMUNITY_PAGE)
    ]
    form.place.choices = [(node.uuid, site.tree.full_name(node.uuid)) for node in site.tree.below()]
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
        ]

    groups = {
        "items": rows(*entities, GENERIC_LAYOUT.name),
        "places": rows(*PLACE_PAGES),
        "own": rows(*(name for name in site.names("layout") if page_and_place(name)[1])),
    }
    html = render_page(
        "admin/layouts/overview.html", Page(_("Layouts")), form=form, changed=len(changed), **groups
    )
    return html, status_of(form)


@hook("item_links")
def link_from_item(scene: Scene, links: list[Link]) -> None:
    item = scene.item
    if may(scene.gate.viewer, CONFIGURE) and item.entity in scene.site.schema.entities:
        name = scene.site.layers(item.entity, item.collection)[-1]
        tab = (request.view_args or {}).get("tab", "")
        url = layout_url(name, item=item.uuid, subtype=item.layout.subtype, tab=tab)
        links.append(Link(_("Change this layout"), url, "dataset"))


@hook("place_links")
def link_from_place(gate: Gate, node: Node | None, links: list[Link]) -> None:
    if may(gate.viewer, CONFIGURE):
        uuid = node.uuid if node else ""
        name = gate.site.layers(f"@{node.kind}" if node else HOME, uuid)[-1]
        links.append(Link(_("Change this layout"), layout_url(name, item=uuid), "dataset"))
