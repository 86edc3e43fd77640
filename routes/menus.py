"""The menus of a page."""

from solander.access import Gate
from solander.access.functions import CREATE, may_somewhere
from solander.messages import _
from solander.ui import urls
from solander.ui.labels import labels_for
from solander.ui.language import current_language
from solander.ui.page import AdminPage, Link, Menu, Page, admin_pages

_NO_MENU = Menu("", ())
_MAIN_KINDS = ("Publication", "Product", "Person", "Project", "OrgUnit")


def menus_of(gate: Gate, page: Page, path: str) -> dict[str, list[Menu]]:
    side = (*page.menus, _browse_menu(gate), _deposit_menu(gate), _admin_menu(gate))
    return {"top": [], "user": [], "side": [menu for menu in side if menu.links], "footer": []}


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
