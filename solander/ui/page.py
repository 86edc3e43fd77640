"""What the shell around a page's body shows."""

from collections.abc import Sequence
from dataclasses import dataclass

from solander.store.tree import Node


@dataclass(frozen=True, slots=True)
class Link:
    label: str
    url: str
    icon: str = ""


@dataclass(frozen=True, slots=True)
class Menu:
    label: str
    links: Sequence[Link]


@dataclass(frozen=True, slots=True)
class Page:
    title: str
    crumbs: Sequence[Link] = ()  # between the home page and this one
    menus: Sequence[Menu] = ()  # of the sidebar, above those that every page has
    scope: Node | None = None  # where in the tree it lies
