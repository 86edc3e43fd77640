"""A page before it is written: meta, body and options."""

from dataclasses import dataclass

from markupsafe import Markup

from solander.access import Viewer
from solander.store.tree import Node

from .language import Language
from .page import Link, Menu


@dataclass
class Meta:
    title: str
    language: Language
    viewer: Viewer
    place: Node | None
    crumbs: list[Link]
    path: str
    head: Markup


@dataclass
class Options:
    menus: dict[str, list[Menu]]  # top, user, side and footer
    search: Markup


@dataclass
class Document:
    meta: Meta
    body: Markup
    options: Options
