"""What the shell around a page's body shows."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from markupsafe import Markup

from solander.access.functions import Function
from solander.registry import Registry
from solander.registry.hooks import Hook
from solander.store.tree import Node

from .templates import render


@dataclass(frozen=True, slots=True)
class Link:
    label: str
    url: str
    icon: str = ""


@dataclass(frozen=True, slots=True)
class Menu:
    label: str
    links: Sequence[Link]
    _drawn: dict[str, Markup] = field(default_factory=dict, compare=False)

    def draw(self, path: str) -> Markup:
        """A menu that many pages share is drawn only once for each place in it."""
        current = path if any(link.url == path for link in self.links) else ""
        if current not in self._drawn:
            self._drawn[current] = render("shell/menu.html", menu=self, current=current)
        return self._drawn[current]


@dataclass(frozen=True, slots=True)
class Page:
    title: str
    crumbs: Sequence[Link] = ()  # between the home page and this one
    menus: Sequence[Menu] = ()  # of the sidebar, above those that every page has
    scope: Node | None = None  # where in the tree it lies


ITEM_LINKS = Hook(
    "item_links", ("scene", "links"), "Add to or change the sidebar's links for an item."
)
ACCOUNT_LINKS = Hook("account_links", ("gate", "links"), "The same for the viewer's own account.")
PLACE_LINKS = Hook(
    "place_links",
    ("gate", "node", "links"),
    "The same for a community, a collection or (None) the site.",
)


@dataclass(frozen=True, slots=True)
class AdminPage:
    """An entry of the administration menu and of its overview."""

    label: str
    url: str
    icon: str
    function: Function
    help: str = ""
    order: int = 50


admin_pages: Registry[AdminPage] = Registry("administration page")


def admin_page(
    label: str, url: str, icon: str, function: Function, help: str = "", order: int = 50
) -> None:
    admin_pages.add(url, AdminPage(label, url, icon, function, help, order))
