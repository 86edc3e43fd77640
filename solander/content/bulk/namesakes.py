"""People who are likely to be the same as another. Only what the viewer may see is compared."""

import re
from difflib import SequenceMatcher
from typing import NamedTuple

from solander.access import Gate, VisibleItem
from solander.access.heirs import PERSON
from solander.messages import N_
from solander.search import Search, find
from solander.site.queries import Filter
from solander.store.records import ENTITY_FIELD, TITLE_FIELD
from solander.store.tree import sort_key

from .merging import ORCID_FIELD, VARIANT_FIELD

MOST = 10
_CANDIDATES = 200
_ALIKE = 0.84
_PEOPLE = Filter((ENTITY_FIELD,), equals=PERSON)
_IDENTIFIERS = {ORCID_FIELD: N_("The same ORCID iD"), "person.email": N_("The same email address")}


class Name(NamedTuple):
    family: str
    given: list[str]


def parse_name(text: str) -> Name:
    """“Family, Given” or “Given Family”, without case, accents and punctuation."""
    family, comma, given = sort_key(text[:200]).partition(",")
    if not comma:
        given, _space, family = family.strip().rpartition(" ")
    return Name(" ".join(_words(family)), _words(given))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text)


def names_fit(one: Name, other: Name) -> bool:
    """An initial fits a name, and one slip of the pen is forgiven."""
    if one.family and sorted([*one.family.split(), *one.given]) == sorted(
        [*other.family.split(), *other.given]
    ):
        return True
    pairs = zip(one.given, other.given, strict=False)
    given = all(a.startswith(b) or b.startswith(a) or _close(a, b) for a, b in pairs)
    return given and bool(one.family) and _close(one.family, other.family)


def _close(one: str, other: str) -> bool:
    return SequenceMatcher(None, one, other).ratio() >= _ALIKE


def likely_namesakes(gate: Gate, item: VisibleItem) -> list[tuple[VisibleItem, str]]:
    """Each with the reason, untranslated. The surest come first."""
    names = _names(item)
    words = [word for name in names for word in (name.family, *name.given) if len(word) > 1]
    ways = [
        *(Filter((field,), equals=v.text) for field in _IDENTIFIERS for v in item.values(field)),
        *(Filter(words=word) for word in dict.fromkeys(words)),
    ]
    found = {one.uuid: one for way in ways[:MOST] for one in _people(gate, item, way, _CANDIDATES)}
    reasons = [
        (one, reason)
        for field, reason in _IDENTIFIERS.items()
        for one in found.values()
        if _texts(one, field) & _texts(item, field)
    ]
    reasons += [
        (one, N_("A similar name"))
        for one in found.values()
        if any(names_fit(ours, theirs) for ours in names for theirs in _names(one))
    ]
    first: dict[str, tuple[VisibleItem, str]] = {}
    for one, reason in reasons:
        first.setdefault(one.uuid, (one, reason))
    return list(first.values())[:MOST]


def people_called(gate: Gate, item: VisibleItem, words: str) -> list[VisibleItem]:
    return _people(gate, item, Filter(words=words), MOST)


def _people(gate: Gate, but: VisibleItem, way: Filter, most: int) -> list[VisibleItem]:
    return find(
        gate, Search(filters=(_PEOPLE, way), without=frozenset({but.uuid}), size=most)
    ).items


def _names(item: VisibleItem) -> list[Name]:
    return [
        parse_name(v.text) for field in (TITLE_FIELD, VARIANT_FIELD) for v in item.values(field)
    ]


def _texts(item: VisibleItem, field: str) -> set[str]:
    return {value.text.casefold() for value in item.values(field)}
