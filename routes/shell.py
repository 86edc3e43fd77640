"""Puts a page's body into the shell: header, breadcrumbs, sidebar and footer."""

from urllib.parse import urlencode

from flask import get_flashed_messages, request
from markupsafe import Markup

from solander.access import Gate
from solander.access.grants import grant_name
from solander.messages import _
from solander.ui import urls
from solander.ui.document import Document, Meta, Options
from solander.ui.language import current_language
from solander.ui.page import ACCOUNT_LINKS, Link, Menu, Page
from solander.ui.templates import render

from .looks import look_of
from .menus import menus_of
from .menus import offered_pages as offered_pages
from .request import gate


def render_page(template: str, page: Page, /, **context: object) -> str:
    viewer, site, language = gate().viewer, gate().site, current_language()
    here = request.full_path.removesuffix("?") if request.method == "GET" else "/"
    look, menus = look_of(page), menus_of(gate(), page, here)
    shell = {
        "page": page,
        "site": site,
        "viewer": viewer,
        "language": language,
        "look": look,
        "menus": menus["side"],
        "path": here,
        "role": _role(gate()) if len(viewer.held) > 1 else "",
        "sign_in_url": "/login"
        if request.blueprint == "account"
        else f"/login?{urlencode({'next': here})}",
        "notices": get_flashed_messages() if viewer.signed_in else (),
    }

    def write_page(head: Markup, search: Markup, body: Markup) -> Markup:
        meta = Meta(page.title, language, viewer, page.scope, list(page.crumbs), here, head)
        document = Document(meta, body, Options(menus, search))
        return render("shell/frame.html", document=document, **shell)

    return render(template, write_page=write_page, **shell, **context)


def _role(gate: Gate) -> str:
    acting = gate.viewer.acting
    return grant_name(gate, acting[0].grant) if len(acting) == 1 else _("All my roles")


def crumbs_to(uuid: str | None) -> list[Link]:
    return [Link(node.name, urls.node(node)) for node in gate().site.tree.path(uuid or "")]


def account_menu() -> Menu:
    """For the pages about the viewer's own account."""
    links: list[Link] = []
    ACCOUNT_LINKS.call(gate=gate(), links=links)
    return Menu(_("Your account"), links)
