"""Changes to a value list or a vocabulary. An entry is known by its position in `choices`."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from solander.store.tree import sort_key

from .lists import Choice

PATH = "::"
_ACCENTS = re.compile("[\u0300-\u036f]")
Choices = tuple[Choice, ...]


class Outline:
    """The tree. An entry whose parent is missing, or is below it, stands at the top."""

    def __init__(self, choices: Sequence[Choice]) -> None:
        self.choices = choices
        ids = {choice.id: at for at, choice in enumerate(choices) if choice.id}
        self.above = [ids.get(choice.parent) for choice in choices]
        self._cut_circles()
        self.below: dict[int | None, list[int]] = defaultdict(list)
        for at, parent in enumerate(self.above):
            self.below[parent].append(at)

    def _cut_circles(self) -> None:
        reached_from: dict[int, int] = {}
        for start in range(len(self.above)):
            at: int | None = start
            while at is not None and at not in reached_from:
                reached_from[at], at = start, self.above[at]
            if at is not None and reached_from[at] == start:
                self.above[at] = None

    @property
    def is_tree(self) -> bool:
        return len(self.below[None]) < len(self.choices)

    def path(self, at: int | None) -> list[int]:
        """From the top down to the entry itself."""
        found = []
        while at is not None:
            found.append(at)
            at = self.above[at]
        return found[::-1]

    def branch(self, top: int | None = None) -> list[int]:
        """All that is below, each entry before its children."""
        found, waiting = [], self.below[top][::-1]
        while waiting:
            found.append(at := waiting.pop())
            waiting += self.below[at][::-1]
        return found

    def in_order(self) -> Choices:
        return tuple(self.choices[at] for at in self.branch())

    def find(self, query: str) -> list[int]:
        words = _folded(query).split()
        texts = enumerate(map(_searchable, self.choices))
        return [at for at, text in texts if all(word in text for word in words)]


def _searchable(choice: Choice) -> str:
    return _folded(" ".join((choice.label, choice.value, choice.id, *choice.translations.values())))


def _folded(text: str) -> str:
    """Without case and accents. `sort_key` is too slow for every entry of a long list."""
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", text.casefold()))


def moved(choices: Choices, at: int, position: int) -> Choices:
    """To a position among its siblings, counted from 0."""
    outline = Outline(choices)
    siblings = outline.below[outline.above[at]]
    siblings.remove(at)
    siblings.insert(max(position, 0), at)
    return outline.in_order()


def alphabetical(choices: Choices, parent: int | None) -> Choices:
    outline = Outline(choices)
    outline.below[parent].sort(key=lambda at: sort_key(choices[at].label))
    return outline.in_order()


def without(choices: Choices, at: int) -> Choices:
    """And without all that is below it."""
    gone = {at, *Outline(choices).branch(at)}
    return tuple(choice for index, choice in enumerate(choices) if index not in gone)


def placed(choices: Choices, at: int | None, entry: Choice, parent: int | None) -> Choices:
    """With the entry in place of the one at `at`, or added last below its parent."""
    changed = list(choices)
    if at is not None and choices[at].id:  # its children follow it to a new id
        old, entry = choices[at].id, replace(entry, id=entry.id or choices[at].id)
        changed = [replace(one, parent=entry.id) if one.parent == old else one for one in changed]
    if parent is None:
        entry = replace(entry, parent="")
    else:
        changed[parent] = _with_id(changed[parent], changed)
        entry = _with_id(replace(entry, parent=changed[parent].id), changed)
    if at is None:
        changed.append(entry)
    else:
        changed[at] = entry
    return Outline(changed).in_order()


def _with_id(choice: Choice, others: Iterable[Choice]) -> Choice:
    """Its value, which is what an authority names an entry without an id by."""
    taken, id = {one.id for one in others}, choice.value or choice.label
    while id in taken:
        id += "+"
    return choice if choice.id else replace(choice, id=id)


def merged(old: Choices, new: Choices, *, keep: bool) -> Choices:
    """Known values keep their ids, which items point at. `keep` also keeps all the rest."""
    known = {choice.value: choice for choice in old if choice.id}
    ids = {one.id: known[one.value].id for one in new if one.id == one.value and one.id in known}
    given = {one.id for one in new}

    def lasting(one: Choice) -> Choice:
        id = ids.get(one.id) or one.id
        if not id and one.value in known and known[one.value].id not in given:
            id = known[one.value].id
        return replace(one, id=id, parent=ids.get(one.parent, one.parent))

    new = tuple(map(lasting, new))
    return Outline(_added(old, new) if keep else new).in_order()


def _added(old: Choices, new: Choices) -> list[Choice]:
    result = list(old)
    by_id = {choice.id: at for at, choice in enumerate(old) if choice.id}
    by_value = {choice.value: at for at, choice in enumerate(old)}
    renamed = {}
    for one in new:
        if (at := by_id.get(one.id, by_value.get(one.value))) is None:
            result.append(one)
            continue
        was = result[at]
        renamed[was.id] = one.id
        result[at] = replace(
            one,
            parent=one.parent or was.parent,
            note=one.note or was.note,
            translations=was.translations | one.translations,
        )
    return [
        replace(one, parent=renamed[one.parent]) if one.parent and one.parent in renamed else one
        for one in result
    ]
