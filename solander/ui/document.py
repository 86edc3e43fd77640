"""A page before it is written: meta, body and options."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from markupsafe import Markup, escape

from solander.access import Viewer
from solander.messages import _
from solander.store.tree import Node

from .language import Language
from .page import Link, Menu

if TYPE_CHECKING:
    from .writing.parts import Part, Tree


@dataclass(slots=True)
class Meta:
    title: str
    language: Language
    viewer: Viewer
    place: Node | None
    crumbs: list[Link]
    path: str
    head: Markup


@dataclass(slots=True)
class Options:
    menus: dict[str, list[Menu]]  # top, user, side and footer
    search: Markup
    actions_label: str = ""  # of the side menu about this very page

    @property
    def actions(self) -> list[Link]:
        """What the viewer can do here. For listeners, whose menus are copies that hold lists."""
        self.actions_label = self.actions_label or _("This page")
        side = self.menus.setdefault("side", [])
        menu = next((one for one in side if one.label == self.actions_label), None)
        if menu is None:
            side.insert(0, menu := Menu(self.actions_label, []))
        assert isinstance(menu.links, list)
        return menu.links

    @actions.setter
    def actions(self, links: list[Link]) -> None:
        self.actions[:] = links


class Document:
    """The body stays text until someone asks for a part of it."""

    __slots__ = ("_body", "_tree", "is_fragment", "meta", "options")

    def __init__(
        self, meta: Meta, body: Markup, options: Options, *, is_fragment: bool = False
    ) -> None:
        self.meta, self.options, self.is_fragment = meta, options, is_fragment
        self._body = body
        self._tree: Tree | None = None

    @property
    def body(self) -> Markup:
        return self._body if self._tree is None else self._tree.html()

    @body.setter
    def body(self, markup: str) -> None:
        if not isinstance(markup, str):
            raise TypeError(f"The body must be text or Markup, not {markup!r:.200}.")
        if not self.is_fragment:  # what is added to a page must not come again with each tab
            self._body, self._tree = escape(markup), None

    def find(self, xpath: str, **variables: str) -> list["Part"]:
        """The elements of the body that an XPath expression selects, such as //h1."""
        if self._tree is None:
            from .writing.parts import Tree

            self._tree = Tree(self._body)
        return self._tree.find(xpath, variables)

    def boxes(self, name: str = "") -> list["Part"]:
        """All the boxes, or those of one name. A page without any is not parsed."""
        if self._tree is None and "data-box" not in self._body:
            return []
        return self.find("//*[@data-box][$name = '' or @data-box = $name]", name=name)
