"""Enough of CSS selectors to tell which rules reach an element at rest."""

import re
from collections.abc import Iterable
from functools import lru_cache

from lxml.html import HtmlElement

_BRACKETS = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
_TOKEN = re.compile(rf"\s*[>+~,]\s*|\s+|\[[^\]]*\]|[.#:]*[\w*-]+(?:{_BRACKETS})?")
_ATTRIBUTE = re.compile(r"""\[([\w-]+)(?:=["']?(.*?)["']?)?\]""")
_COMBINATORS = ("", ">", "+", "~")  # the first is a space

Selector = tuple[str, ...]


@lru_cache(maxsize=4096)
def parse(text: str) -> list[Selector]:
    selectors: list[list[str]] = [[]]
    for token in map(str.strip, _TOKEN.findall(text.strip())):
        if token == ",":
            selectors.append([])
        else:
            selectors[-1].append(token)
    return [tuple(tokens) for tokens in selectors if tokens]


def matches(element: HtmlElement, selector: Selector) -> bool:
    for place in reversed(range(len(selector))):
        token = selector[place]
        if token in _COMBINATORS:
            return any(matches(other, selector[:place]) for other in _related(element, token))
        if not _has(element, token):
            return False
    return True


def _related(element: HtmlElement, combinator: str) -> Iterable[HtmlElement]:
    upwards = combinator in ("", ">")
    others = list(element.iterancestors() if upwards else element.itersiblings("*", preceding=True))
    return others[:1] if combinator in (">", "+") else others


def _has(element: HtmlElement, token: str) -> bool:
    """States, pseudo-elements and whatever else is not known here match nothing."""
    if token[0] == ".":
        return token[1:] in element.get("class", "").split()
    if found := _ATTRIBUTE.fullmatch(token):
        return found[1] in element.attrib and found[2] in (None, element.get(found[1]))
    name, _bracket, inner = token.partition("(")
    if name in (":is", ":where", ":not"):
        return any(matches(element, one) for one in parse(inner[:-1])) != (name == ":not")
    if name in (":first-child", ":last-child"):
        return not list(element.itersiblings("*", preceding=name == ":first-child"))
    return token in ("*", element.tag)


def specificity(selector: Selector) -> int:
    return sum(map(_weight, selector))


def _weight(token: str) -> int:
    name, _bracket, inner = token.partition("(")
    if name in (*_COMBINATORS, "*", ":where"):
        return 0
    if name in (":is", ":not"):
        return max(map(specificity, parse(inner[:-1])), default=0)
    return 100 if token[0] in ".[:" else 1
