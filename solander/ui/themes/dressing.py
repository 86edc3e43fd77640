"""Turns a theme into what a page needs of it."""

from dataclasses import dataclass, replace
from functools import cached_property
from urllib.parse import quote, unquote

import nh3
from markupsafe import Markup

from solander.site.deposit.types import Text
from solander.site.themes.files import IMAGES, suffix
from solander.site.themes.resolution import Stack, Themes

from ..assets import Asset, asset_of, asset_url
from ..language import current_language, primary
from ..markup import SCHEMES
from .look import Look

STYLESHEET = "_theme.css"  # no file can have this name
_TAGS = "a abbr address b br cite code div em hr i img li ol p q small span strong sub sup ul"


@dataclass(eq=False)
class Outfit:
    """A theme, and where its files are served."""

    stack: Stack
    prefix: str

    @cached_property
    def base(self) -> str:
        return f"{self.prefix}/{self.stack.digest}/"

    def url(self, name: str) -> str:
        """Empty if the theme has no such file."""
        return self.base + quote(name) if name in self.stack.files else ""

    @cached_property
    def stylesheet(self) -> Asset:
        from solander.site.themes.css import Stylesheet

        return asset_of("text/css", Stylesheet(self.stack, self.base).text.encode(errors="replace"))

    @cached_property
    def logo(self) -> str:
        return self._first(self.stack.theme.logo, "logo.svg")

    @cached_property
    def favicon(self) -> str:
        return self._first(self.stack.theme.favicon, "favicon.ico", self.logo)

    def _first(self, *names: str | None) -> str:
        return next((name for name in names if name and name in self.stack.files), "")

    def marks(self, site_name: str) -> Look:
        """Only what says whose site this is."""
        logo, favicon = (self.url(n) or asset_url("logo.svg") for n in (self.logo, self.favicon))
        return Look(worded(self.stack.theme.title) or site_name, logo, favicon)

    def look(self, site_name: str, design: "Outfit") -> Look:
        """The words and pictures are this theme's, also where a reader chose another design."""
        theme, stack = self.stack.theme, design.stack
        scripts = (name for name in stack.files if suffix(name) == ".js" and "/" not in name)
        return replace(
            self.marks(site_name),
            stylesheets=(design.base + STYLESHEET,) if stack.layers else (),
            scripts=tuple(map(design.url, scripts)),
            header=self._content(theme.header),
            footer=self._content(theme.footer),
            sidebar=stack.theme.sidebar or "start",
            crumbs=stack.theme.crumbs or "header",
            second_language=theme.second_language or "",
            xslt=stack.xslt,
            file_url=design.url,
        )

    def _content(self, text: Text | None) -> Markup | None:
        if not (source := worded(text)):
            return None
        from markdown_it import MarkdownIt

        return Markup(
            nh3.clean(
                MarkdownIt("commonmark").render(source),
                tags=set(_TAGS.split()),
                attributes={
                    "a": {"href"},
                    "abbr": {"title"},
                    "img": {"src", "alt", "width", "height"},
                    "*": {"lang", "dir", "class"},
                },
                attribute_filter=self._own_picture,
                url_schemes={*SCHEMES, "tel"},
            )
        )

    def _own_picture(self, _tag: str, attribute: str, value: str) -> str | None:
        if attribute != "src":
            return value
        name = unquote(value)
        return (suffix(name) in IMAGES and self.url(name)) or None


def published(themes: Themes, name: str) -> Outfit:
    key = (Outfit, name)
    if not isinstance(outfit := themes.memo.get(key), Outfit):
        outfit = themes.memo[key] = Outfit(themes.stack(name), f"/assets/themes/{name}")
    return outfit


def drafted(themes: Themes, name: str) -> Outfit:
    return Outfit(themes.stack(name), f"/admin/themes/{name}/draft")


def worded(text: Text | None) -> str:
    if not isinstance(text, dict):
        return text or ""
    code = current_language().interface
    return next((text[one] for one in (code, primary(code), "", *text) if text.get(one)), "")
