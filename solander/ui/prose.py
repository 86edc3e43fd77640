"""Text that an administrator typed, as safe HTML with holes for placeholders.

Each placeholder passes through Markdown and the sanitiser as a plain word. Values go in only after
both, so nothing ever reads them as markup.
"""

import html
import re
import secrets
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import quote

from markupsafe import Markup

from .markup import SCHEMES, sanitised_page

_PLACEHOLDER = re.compile(r"(?<!\\)\{\{\s*([\w.-]+)\s*(?:\|([^{}]*))?\}\}")
_MARK = f"x{secrets.token_hex(8)}x"
_HOLE = re.compile(rf"{_MARK}(\d+)x")
# The sanitiser writes all tags in this one way, and escapes < in text and " in attributes.
_TAG = re.compile(r'<(/?)([a-z0-9]+)((?: [\w-]+="[^"]*")*)>')
_ATTRIBUTE = re.compile(r' ([\w-]+)="([^"]*)"')
_SCHEME = re.compile(r"([a-z][a-z0-9+.-]*):", re.IGNORECASE)


class Address(str):
    """A URL of our own making, which a link target takes as it is."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Prose:
    parts: tuple[tuple[str, bool], ...]  # HTML with holes; or, marked True, a link's target
    placeholders: tuple[tuple[str, str], ...]  # the name, and what stands in for no value

    def fill(self, value_of: Callable[[str], str]) -> Markup:
        values = [value_of(name) or fallback for name, fallback in self.placeholders]
        return Markup(
            "".join(
                _href(part, values)
                if is_target
                else _HOLE.sub(lambda hole: html.escape(values[int(hole[1])]), part)
                for part, is_target in self.parts
            )
        )


def placeholders_in(text: str) -> list[str]:
    return [found[1] for found in _PLACEHOLDER.finditer(text)]


@lru_cache(maxsize=512)
def compile_prose(text: str, *, markdown: bool, top: int) -> Prose:
    """`top` is the level that its highest headings get."""
    placeholders: list[tuple[str, str]] = []

    def hole(found: re.Match[str]) -> str:
        placeholders.append((found[1], (found[2] or "").strip()))
        return f"{_MARK}{len(placeholders) - 1}x"

    text = _PLACEHOLDER.sub(hole, text)
    clean = _outlined(sanitised_page(_from_markdown(text) if markdown else text), top)
    return Prose(tuple(_parts(clean)), tuple(placeholders))


@lru_cache(maxsize=128)
def markdown_text(text: str, *, top: int) -> Markup:
    """For a text that has no placeholders."""
    return Markup(_outlined(sanitised_page(_from_markdown(text)), top))


def _from_markdown(text: str) -> str:
    from markdown_it import MarkdownIt

    return str(MarkdownIt("js-default").disable("image").render(text))


def _outlined(clean: str, top: int) -> str:
    """Renumbers the headings from `top` down, so that no level is skipped."""
    above: list[str] = []  # the headings that the present one lies under, as they were typed
    opened: list[int] = []

    def renumber(tag: re.Match[str]) -> str:
        closing, name, attributes = tag.groups()
        if not re.fullmatch("h[1-6]", name):
            return tag[0]
        if closing:
            return f"</h{opened.pop()}>"
        above[:] = [*(one for one in above if one < name), name]
        opened.append(min(top + len(above) - 1, 6))
        return f"<h{opened[-1]}{attributes}>"

    return _TAG.sub(renumber, clean)


def _parts(clean: str) -> Iterator[tuple[str, bool]]:
    done = 0
    for tag in _TAG.finditer(clean):
        for attribute in _ATTRIBUTE.finditer(clean, *tag.span(3)):
            if attribute[1] == "href" and _MARK in attribute[2]:
                yield clean[done : attribute.start()], False
                yield html.unescape(attribute[2]), True
                done = attribute.end()
    yield clean[done:], False


def _href(target: str, values: list[str]) -> str:
    def encoded(hole: re.Match[str]) -> str:
        value = values[int(hole[1])]
        return value if isinstance(value, Address) else quote(value, safe="@")

    target = _HOLE.sub(encoded, target)
    # An empty value can bring a scheme to the front, which the sanitiser did not see there.
    scheme = _SCHEME.match(re.sub(r"[\x00-\x20]", "", target))
    return "" if scheme and scheme[1].lower() not in SCHEMES else f' href="{html.escape(target)}"'
