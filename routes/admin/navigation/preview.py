"""Menus, pages and the notice as the draft has them."""

from flask import Blueprint, request

from solander.access import Gate
from solander.access.personas import persona
from solander.messages import _
from solander.site import current_site
from solander.site.drafts import drafts
from solander.ui import urls
from solander.ui.language import current_language
from solander.ui.navigation.menus import menus_for
from solander.ui.navigation.texts import reading_in
from solander.ui.page import Link, Menu, Page
from solander.ui.templates import render

from ...forms import local_path
from ...request import gate
from ..drafting import is_mine
from .desk import PAGES_URL, Scope, only_theme_editors
from .pages import NOTICE_URL, PageDesk, notice_desk, page_desk

blueprint = Blueprint("navigation_preview", __name__)
blueprint.before_request(only_theme_editors)


@blueprint.get("/admin/menu-preview")
def menus() -> str:
    """With only the viewer's own part of the draft."""
    scope, viewer = Scope(), gate().viewer
    mine = {k: one.document for k, one in drafts().items() if k.kind == "menu" and is_mine(k)}
    if who := request.args.get("as"):
        viewer = persona(viewer, who, "")
    home = urls.node(scope.node) if scope.node else "/"
    path = local_path(request.args.get("path"), home).partition("?")[0]
    example = Menu(_("This item"), [Link(_("Item page"), "#", "item")])
    site = current_site().with_documents(mine)
    found = menus_for(Gate(viewer, site), Page("", (), [example], scope.node), path)
    return render(
        "admin/navigation/previewed_menus.html",
        language=current_language(),
        document={"options": {"menus": found}},
        viewer=viewer,
        site=site,
        path=path,
    )


@blueprint.get(f"{PAGES_URL}/<slug>/preview")
def page(slug: str) -> str:
    return _text(page_desk(slug))


@blueprint.get(f"{NOTICE_URL}/preview")
def notice() -> str:
    return _text(notice_desk())


def _text(desk: PageDesk) -> str:
    return render(
        "admin/navigation/previewed_page.html",
        language=current_language(),
        reading=desk.code and reading_in(desk.site.document(desk.key), desk.code),
        is_notice=desk.is_notice,
    )
