"""The CSS custom properties that restyle a piece of HTML, read from the stylesheets themselves."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote

from lxml import html

from ..assets import asset, static_files
from .selectors import Selector, matches, parse, specificity


class Rule(NamedTuple):
    selector: Selector
    declarations: dict[str, str]


def custom_properties(markup: str) -> list[str]:
    """Those that take effect when they are set on an element around it."""
    root = html.fragment_fromstring(str(markup), create_parent="div")
    sheets = (asset("site.css").plain.decode(), *_own_sheets(root))
    rules = sorted(
        (rule for sheet in sheets for rule in _rules(sheet)),
        key=lambda rule: specificity(rule.selector),
    )
    used, set_inside = set(), set()
    # Lists repeat themselves, and one element of each place and kind is enough.
    for element in {_place(one): one for one in root.iterdescendants("*")}.values():
        for name, value in _style(element, rules).items():
            used.update(re.findall(r"var\(\s*(--[\w-]+)", value))
            set_inside.add(name)
    return sorted(used - set_inside)


def _place(element: html.HtmlElement) -> tuple[object, ...]:
    path = ((one.tag, one.get("class"), *one.attrib) for one in (element, *element.iterancestors()))
    return (element.getprevious() is None, *path)


def _style(element: html.HtmlElement, rules: list[Rule]) -> dict[str, str]:
    style: dict[str, str] = {}
    for rule in (rule for rule in rules if matches(element, rule.selector)):
        for name, value in rule.declarations.items():
            style = {old: kept for old, kept in style.items() if not _overrides(name, old)}
            style[name] = value
    return style


def _overrides(new: str, old: str) -> bool:
    """A shorthand ends its longhands; and in a shorthand, a variable is usually the colour."""
    return (old.startswith(f"{new}-") and old != "border-radius") or new == f"{old}-color"


def _own_sheets(root: html.HtmlElement) -> Iterator[str]:
    """Those that the component loads with `needs`."""
    for link in root.iter("link"):
        found = static_files.get(unquote(link.get("href", "").split("/", 4)[-1]))
        if found and found.path.is_file():
            yield found.path.read_text(encoding="utf-8", errors="replace")


@lru_cache(maxsize=32)
def _rules(sheet: str) -> list[Rule]:
    """Those at the top level: what is nested, in @media for one, holds only sometimes."""
    rules: list[Rule] = []
    heads: list[str] = []
    for text, brace in re.findall(r"([^{}]*)([{}])", re.sub(r"(?s)/\*.*?\*/", "", sheet)):
        if brace == "{":
            heads.append(text.rpartition(";")[2].strip())
        elif heads and (head := heads.pop()) and not heads and head[0] != "@":
            declarations = dict(re.findall(r"([\w-]+)\s*:([^;]*)", text))
            rules += [Rule(selector, declarations) for selector in parse(head)]
    return rules
