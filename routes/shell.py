"""Puts a page's body into the shell: header, breadcrumbs, sidebar and footer."""

from urllib.parse import urlencode

from flask import get_flashed_messages, request

from solander.access import Gate
from solander.access.functions import CREATE, may_somewhere
from solander.access.grants import grant_name
from solander.messages import _
from solander.ui import urls
from solander.ui.labels import labels_for
from solander.ui.language import current_language
from solander.ui.page import ACCOUNT_LINKS, AdminPage, Link, Menu, Page, admin_pages
from solander.ui.templates import render

from .request import gate

_NO_MENU = Menu("", ())
_MAIN_KINDS = ("Publication", "Product", "Person", "Project", "OrgUnit")


def render_page(template: str, page: Page, /, **context: object) -> str:
    viewer, site = gate().viewer, gate().site
    here = request.full_path.removesuffix("?") if request.method == "GET" else "/"
    menus = (*page.menus, _browse_menu(gate()), _deposit_menu(gate()), _admin_menu(gate()))
    return render(
        template,
        page=page,
        site=site,
        viewer=viewer,
        language=current_language(),
        menus=[menu for menu in menus if menu.links],
        path=here,
        role=_role(gate()) if len(viewer.held) > 1 else "",
        sign_in_url="/login"
        if request.blueprint == "account"
        else f"/login?{urlencode({'next': here})}",
        notices=get_flashed_messages() if viewer.signed_in else (),
        **context,
    )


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


def _browse_menu(gate: Gate) -> Menu:
    site, language = gate.site, current_language()
    key = ("browse menu", language.interface)
    if key not in site.memo:
        labels = labels_for(site, language)
        kinds = [
            Link(labels.entity(name, plural=True), urls.kind(name), site.schema.entity(name).icon)
            for name in _MAIN_KINDS
            if name in site.schema.entities
        ]
        links = [
            Link(_("Communities"), "/communities", "community"),
            Link(_("All items"), "/search", "search"),
        ]
        site.memo[key] = Menu(_("Browse"), [*links, *kinds])
    menu: Menu = site.memo[key]
    return menu


def _deposit_menu(gate: Gate) -> Menu:
    if not (gate.viewer.signed_in and may_somewhere(gate.viewer, CREATE)):
        return _NO_MENU
    links = [Link(_("Deposit"), "/deposit", "add"), Link(_("My deposits"), "/deposits", "list")]
    return Menu(_("Your work"), links)


def _admin_menu(gate: Gate) -> Menu:
    if not gate.viewer.signed_in:
        return _NO_MENU
    return Menu(
        _("Administer"), [Link(_(one.label), one.url, one.icon) for one in offered_pages(gate)]
    )


def offered_pages(gate: Gate) -> list[AdminPage]:
    pages = (page for page in admin_pages.values() if page.offered_to(gate.viewer))
    return sorted(pages, key=lambda page: page.order)
