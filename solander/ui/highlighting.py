"""Marks the words that were sought. It reads what the gate let through, never the index."""

import re
from collections.abc import Container, Iterator, Sequence

from markupsafe import Markup, escape

from solander.search.documents import names_field, without_markup
from solander.search.schema import ANALYZERS, spaced

from .scene import Scene

AROUND = 80  # characters on each side of the first marked word
MOST_SNIPPETS = 3
LONGEST_READ = 20_000  # characters of one field

_IDEOGRAPHS = "\u3040-\u30ff\u3400-\u9fff"
_WORD = re.compile(rf"[{_IDEOGRAPHS}]|[^\W_{_IDEOGRAPHS}]+")


def _stems(text: str) -> list[str]:
    return ANALYZERS["stemmed"].analyze(spaced(text))


class Highlighter:
    def __init__(self, words: str, fields: Sequence[str]) -> None:
        self._fields = fields
        self._stems = frozenset(_stems(words) if fields else ())

    def __bool__(self) -> bool:
        return bool(self._stems)

    def mark(self, field: str, text: str) -> Markup:
        parts, end = [], 0
        for word in self._found(text) if self and names_field(self._fields, field) else ():
            parts += [escape(text[end : word.start()]), Markup("<mark>%s</mark>") % word[0]]
            end = word.end()
        return Markup().join([*parts, text[end:]])

    def snippets(self, hit: Scene, shown: Container[str]) -> list[tuple[str, Markup]]:
        """A label and a passage, for each field with a match that is not `shown` anyway."""
        found = []
        for field in hit.item.metadata:
            if field not in shown and names_field(self._fields, field):
                whole = "; ".join(value.text for value in hit.item.values(field))[:LONGEST_READ]
                if passage := self._passage(" ".join(without_markup(whole).split())):
                    found.append((hit.labels.field_name(field), self.mark(field, passage)))
        return found[:MOST_SNIPPETS]

    def _passage(self, text: str) -> str:
        word = next(self._found(text), None)
        if word is None:
            return ""
        before, after = text[: word.start()], text[word.end() :]
        if len(before) > AROUND:
            before = "…" + before[-AROUND:].split(" ", 1)[-1]
        if len(after) > AROUND:
            after = after[:AROUND].rsplit(" ", 1)[0] + "…"
        return before + word[0] + after

    def _found(self, text: str) -> Iterator[re.Match[str]]:
        return (word for word in _WORD.finditer(text) if self._stems.intersection(_stems(word[0])))
