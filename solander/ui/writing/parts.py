"""A parsed body, and the boxes and elements in it."""

from collections.abc import Mapping
from dataclasses import dataclass

from markupsafe import Markup, escape

from .html import Element, parse, write


class Tree:
    def __init__(self, body: str) -> None:
        self._root = parse(body)

    def html(self) -> Markup:
        return write(self._root, inner=True)

    def find(self, xpath: str, variables: Mapping[str, str]) -> list["Part"]:
        found = self._root.xpath(xpath, **variables)  # type: ignore[arg-type,unused-ignore]
        if not isinstance(found, list) or not all(isinstance(one, Element) for one in found):
            raise TypeError(f"{xpath!r} selects something other than elements.")
        return [Part(one) for one in found if one not in (self._root, self._root.getparent())]


@dataclass(frozen=True)
class Part:
    """One element of a body. A plain `str` that it is given is escaped; `Markup` is not."""

    element: Element  # lxml's, for whatever is not offered here

    @property
    def name(self) -> str:
        """Of a box."""
        return self.element.get("data-box", "")

    @property
    def text(self) -> str:
        return " ".join("".join(self.element.itertext()).split())

    @property
    def html(self) -> Markup:
        return write(self.element)

    def set(self, attribute: str, value: str | None) -> None:
        """None removes it."""
        if value is None:
            self.element.attrib.pop(attribute, None)
        else:
            self.element.set(attribute, value)

    def prepend(self, markup: str) -> None:
        text, self.element.text = self.element.text, None
        _add_text(self.element, _insert(self.element, 0, markup), text)

    def append(self, markup: str) -> None:
        _insert(self.element, len(self.element), markup)

    def before(self, markup: str) -> None:
        _insert(*self._position(), markup)

    def after(self, markup: str) -> None:
        parent, index = self._position()
        tail, self.element.tail = self.element.tail, None
        _add_text(parent, _insert(parent, index + 1, markup), tail)

    def replace(self, markup: str) -> None:
        self.before(markup)
        self.remove()

    def remove(self) -> None:
        parent, index = self._position()
        _add_text(parent, index, self.element.tail)
        parent.remove(self.element)

    def _position(self) -> tuple[Element, int]:
        if (parent := self.element.getparent()) is None:
            raise ValueError("This part has been removed.")
        return parent, parent.index(self.element)


def _insert(parent: Element, index: int, markup: str) -> int:
    """Returns the index after what it has put in."""
    if not isinstance(markup, str):
        raise TypeError(f"{markup!r:.200} is neither text nor Markup.")
    new = parse(escape(markup))
    _add_text(parent, index, new.text)
    parent[index:index] = children = list(new)
    return index + len(children)


def _add_text(parent: Element, index: int, text: str | None) -> None:
    """Before the child at that index."""
    if text and index:
        parent[index - 1].tail = (parent[index - 1].tail or "") + text
    elif text:
        parent.text = (parent.text or "") + text
