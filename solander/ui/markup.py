"""Small pieces of HTML. A plain `str` is always escaped; `Markup` never is."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache

import nh3
from markupsafe import Markup, escape

from .assets import asset_url

_INLINE = "a abbr b br cite code em i mark q s small span strong sub sup u"
_BLOCKS = "blockquote dd dl dt hr li ol p pre table tbody td th thead tr ul"
_MATHS = "math mfrac mi mn mo mover mroot mrow msqrt msub msubsup msup mtext munder munderover"
_HAS_TAG = re.compile(r"<[a-zA-Z/!]|&#?\w+;")
_WEB = re.compile(r"(https?|ftp)://", re.IGNORECASE)


def tag(name: str, /, *children: object, **attributes: object) -> Markup:
    """`class_` gives class, `data_x` data-x. An attribute that is None or empty is left out."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(value)}"'
        for key, value in attributes.items()
        if value is not None and value != ""
    )
    return Markup(f"<{name}{written}>{''.join(map(escape, children))}</{name}>")


def join(parts: Iterable[object], between: str = "") -> Markup:
    return Markup(str(escape(between)).join(map(escape, parts)))


@lru_cache(maxsize=256)
def icon(name: str) -> Markup:
    use = tag("use", href=f"{asset_url('icons.svg')}#{name}")
    return tag("svg", use, class_="icon", aria_hidden="true")


@cache
def _cleaner() -> nh3.Cleaner:
    # No images: nothing is loaded from another host.
    return nh3.Cleaner(
        tags=set(f"{_INLINE} {_BLOCKS} {_MATHS}".split()),
        attributes={"a": {"href"}, "abbr": {"title"}, "*": {"lang", "dir"}},
        url_schemes={"http", "https", "ftp", "mailto"},
        link_rel="nofollow noopener noreferrer",
    )


def has_markup(text: str) -> bool:
    return _HAS_TAG.search(text) is not None


def sanitised(html: str) -> Markup:
    return Markup(_cleaner().clean(html)) if has_markup(html) else escape(html)


def is_web_address(text: str) -> bool:
    return _WEB.match(text) is not None


def web_address(text: str) -> str:
    """Never another scheme, so never `javascript:`."""
    return text if is_web_address(text) else f"http://{text.removeprefix('//')}"
