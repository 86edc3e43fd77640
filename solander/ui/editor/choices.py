"""A value list in the reader's language, made ready for searching. It is kept with the site."""

import html
from collections.abc import Container, Sequence
from functools import cached_property
from heapq import nsmallest

from solander.site.deposit.shelf import Shelf
from solander.site.deposit.types import Text
from solander.site.lists import Choice
from solander.store.collation import alphabetical
from solander.store.tree import sort_key

from ..labels import Labels
from ..markup import has_markup
from ..scene import Scene

MOST_DRAWN = 300  # a longer list is searched, and never drawn whole
STEP = "\u203a"  # between the parts of a path, as it is shown


def translated(labels: Labels, code: str, text: Text) -> str:
    if isinstance(text, dict):
        codes = (code, code.partition("_")[0], "", *text)
        text = next((text[one] for one in codes if text.get(one)), "")
    return labels.text(text)


def translated_html(labels: Labels, code: str, text: Text) -> str:
    """For a text that may hold HTML. A label cannot bring markup to one that has none."""
    own = list(text.values()) if isinstance(text, dict) else [text]
    words = translated(labels, code, text)
    return words if words in own or any(map(has_markup, own)) else html.escape(words, quote=False)


def folded(text: str) -> str:
    return sort_key(text)


class Choices:
    def __init__(self, name: str, choices: tuple[Choice, ...], labels: Labels, code: str) -> None:
        self.name, self._all, self._labels, self._code = name, choices, labels, code
        self.by_value = {choice.value: choice for choice in reversed(choices) if choice.value}
        self.is_long = len(self.by_value) > MOST_DRAWN

    def __len__(self) -> int:
        return len(self.by_value)

    def label(self, choice: Choice) -> str:
        return translated(self._labels, self._code, {"": choice.label, **choice.translations})

    @cached_property
    def labels(self) -> dict[str, str]:
        """By value, in the list's order. An entry may stand for no value."""
        return {choice.value: self.label(choice) or choice.value for choice in self._in_order()}

    def _in_order(self) -> Sequence[Choice]:
        """An alphabetical list stays so in translation, but for a last entry such as “Other”."""
        for some in (self._all, self._all[:-1]):
            names = [folded(choice.label) for choice in some]
            if 3 < len(some) <= MOST_DRAWN and names == sorted(names):
                return [*alphabetical(some, self.label), *self._all[len(some) :]]
        return self._all

    @cached_property
    def _index(self) -> list[tuple[str, str, str]]:
        named = ((folded(label), value) for value, label in self.labels.items() if value)
        return [(label, f"{label} {folded(value)}", value) for label, value in named]

    def search(
        self, text: str, most: int, without: Container[str] = ()
    ) -> tuple[list[Choice], int]:
        """The best of those that hold every word, and how many do."""
        wanted = " ".join(folded(text[:200]).replace(STEP, " ").split())
        hits = [entry for entry in self._index if entry[2] not in without]
        for word in set(wanted.split()):
            hits = [entry for entry in hits if word in entry[1]]
        best = nsmallest(
            most, hits, lambda e: (e[0] != wanted, not e[0].startswith(wanted), wanted not in e[0])
        )
        return [self.by_value[value] for _label, _words, value in best], len(hits)

    def named(self, text: str) -> Choice | None:
        """The entry with this value, or the only one with this label."""
        if text in self.by_value:
            return self.by_value[text]
        wanted = folded(text)
        found = [value for label, _words, value in self._index if label == wanted]
        return self.by_value[found[0]] if len(found) == 1 else None

    @cached_property
    def by_id(self) -> dict[str, Choice]:
        return {choice.id: choice for choice in self._all if choice.id}

    @cached_property
    def children(self) -> dict[str, list[Choice]]:
        """By their parent's id. Those at the top are under ""."""
        found: dict[str, list[Choice]] = {}
        for choice in self._all:
            found.setdefault(choice.parent if choice.parent in self.by_id else "", []).append(
                choice
            )
        return found


def choices_for(scene: Scene, name: str) -> Choices:
    """The list that applies in the item's collection. A missing one is empty."""
    site, code = scene.site, scene.language.code
    key = Shelf(site, scene.item.collection).key("list", name)
    if not (found := site.document(key) if name else None):
        return Choices(name, (), scene.labels, code)
    if (Choices, key, code) not in site.memo:
        site.memo[Choices, key, code] = Choices(name, found.choices, scene.labels, code)
    choices: Choices = site.memo[Choices, key, code]
    return choices
