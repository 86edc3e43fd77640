"""Two languages side by side.

The page is written in the reader's language as ever, and the second is added to its finished
HTML. So only text between tags gains it: never an attribute, a title, a mail or stored data.
"""

import html
import re
from collections.abc import Callable
from functools import cached_property
from gettext import NullTranslations
from typing import Any

from solander.site import Site
from solander.site.wording.texts import CONTEXT

from ..labels import labels_for
from ..language import Language, catalog_for
from ..markup import tag
from .catalog import Catalog

_TAG = re.compile(r"""(<!--.*?-->|<(?:[^>"']|"[^"]*"|'[^']*')*>)""", re.DOTALL)
_NAME = re.compile(r"<(/?)([a-zA-Z][\w-]*)")
_VOID = frozenset({"br", "col", "hr", "img", "input", "link", "meta", "source", "track", "wbr"})
# These hold only plain text, or content that may happen to be spelled like a label.
_PLAIN = frozenset({"head", "title", "select", "datalist", "textarea", "svg", "code", "pre", "dd"})
_CONTENT = re.compile(
    r' (lang=|dir="auto"|id="item-title"'
    r'|class="([^"]* )?(visually-hidden|crumbs|brand|field-bare|hit-\w+|prose)[ "])'
)
_VERB = f"verb{CONTEXT}"


class _Pattern(str):
    """A text with placeholders, which notes what it becomes in both languages."""

    other: str
    pairs: dict[str, str]

    def __mod__(self, values: Any) -> str:
        filled = str.__mod__(self, values)
        try:
            self.pairs[filled] = self.other % values
        except (KeyError, TypeError, ValueError):
            self.pairs.pop(filled, None)
        return filled


class Beside(NullTranslations):
    """The catalog of one request. It answers in the first language, and remembers the second."""

    def __init__(self, site: Site, first: Language, second: str) -> None:
        super().__init__()
        self._site, self._languages = site, (first, Language(second, second))
        self._first, self._second = (catalog_for(site, one.interface) for one in self._languages)
        self._pairs: dict[str, str] = {}

    def gettext(self, message: str) -> str:
        return self._both(lambda one: one.gettext(message))

    def pgettext(self, context: str, message: str) -> str:
        mark = _VERB if context == "verb" else ""
        return self._both(lambda one: one.pgettext(context, message), mark)

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        return self._both(lambda one: one.ngettext(msgid1, msgid2, n))

    def npgettext(self, context: str, msgid1: str, msgid2: str, n: int) -> str:
        return self._both(lambda one: one.npgettext(context, msgid1, msgid2, n))

    def _both(self, ask: Callable[[Catalog], str], mark: str = "") -> str:
        """`mark` keeps a verb apart from its noun, so that a button can find it."""
        text, other = ask(self._first), ask(self._second)
        if "%(" in text or "%(" in other:
            pattern = _Pattern(text)
            pattern.other, pattern.pairs = other, self._pairs
            return pattern
        self._pairs[mark + text] = other
        return text

    @cached_property
    def _all_pairs(self) -> list[dict[str, str]]:
        """Menus and labels are kept from earlier requests, so this one may not have asked."""
        first, second = (labels_for(self._site, one) for one in self._languages)
        asked = list(first.asked.items())
        labels = {text: second.text(label, *keys) for (label, keys), text in asked}
        key = (Beside, self._first, self._second)
        if key not in self._site.memo:
            sources = {**self._first.words, **self._second.words}
            self._site.memo[key] = {
                self._first.gettext(s): self._second.gettext(s) for s in sources
            }
        return [self._pairs, labels, self._site.memo[key]]

    def added_to(self, page: str) -> str:
        parts = _TAG.split(page)
        skipped, depth, in_button = "", 0, False
        for at, part in enumerate(parts):
            if at % 2 == 0:
                parts[at] = part if depth else self._doubled(part, in_button)
            elif (found := _NAME.match(part)) and found[2] not in _VOID:
                closes, name = found.groups()
                in_button = not closes if name == "button" else in_button
                if depth:
                    depth += (-1 if closes else 1) if name == skipped else 0
                elif not closes and name != "html" and (name in _PLAIN or _CONTENT.search(part)):
                    skipped, depth = name, 1
        return "".join(parts)

    def _doubled(self, written: str, in_button: bool) -> str:
        if not (text := html.unescape(written.strip())):
            return written
        keys = (_VERB + text, text) if in_button else (text, _VERB + text)
        other = next((one[key] for key in keys for one in self._all_pairs if key in one), text)
        if other == text:
            return written
        first, second = (
            tag("span", words, lang=one.tag, dir=one.direction)
            for words, one in zip((text, other), self._languages, strict=True)
        )
        return written.replace(written.strip(), tag("span", first, " ", second, class_="both"))
