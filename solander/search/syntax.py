"""Reads what a reader typed. What is not well formed is read as plain words."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass
from urllib.parse import unquote

from .documents import without_markup

LONGEST_QUERY = 1000  # characters; the rest is dropped
MOST_WORDS = 50
MOST_RANGES = 5
DEEPEST = 10  # brackets and negations within each other

AUTHORS = ("dc.contributor.author", "dc.creator")
# The metadata fields that each short name stands for. DSpace's names are among them.
SHORT_NAMES: dict[str, tuple[str, ...]] = {
    "title": ("dc.title*",),
    "author": AUTHORS,
    "editor": ("dc.contributor.editor",),
    "subject": ("dc.subject*",),
    "abstract": ("dc.description.abstract",),
    "year": ("dc.date.issued",),
    "date": ("dc.date.issued",),
    "dateissued": ("dc.date.issued",),
    "dateissued.year": ("dc.date.issued",),
    "type": ("dc.type",),
    "publisher": ("dc.publisher",),
    "language": ("dc.language*",),
    "identifier": ("dc.identifier*",),
    "doi": ("dc.identifier*",),
    "entity": ("dspace.entity.type",),
    "entitytype": ("dspace.entity.type",),
}
FULL_TEXT, HANDLE, RESOURCE_TYPE = "fulltext", "handle", "search.resourcetype"
UUIDS = ("uuid", "search.resourceid")
PLACES = ("location.coll", "location.comm")
_OTHER_NAMES = (FULL_TEXT, HANDLE, RESOURCE_TYPE, *UUIDS, *PLACES)

_RESOLVER = re.compile(
    r"(?<![\w./:])(?:(?:https?://)?(?:(?:dx\.|www\.)?doi\.org|hdl\.handle\.net)/|doi:\s*(?=10\.))"
    r"(\S+)",
    re.IGNORECASE,
)
_PART = re.compile(r'"([^"]+)"|(\S+)')
_BOUND = r'"[^"]*"|[^\s"\]}]+'
_RANGE = re.compile(rf"([\[{{])\s*({_BOUND})\s+TO\s+({_BOUND})\s*([\]}}])")
_COMPARISON = re.compile(r'([<>])(=?)([^\s()"]+)')
_BELOW = re.compile(r":<(?!/?\w+>)")  # a comparison, and no tag
_DOTS = re.compile(r"(?=\.*\d)([\d-]*)\.\.([\d-]*)(?![^\s)])|(\d{4})[-–](\d{4})(?![^\s)])")
_FIELD = re.compile(r"\+?([A-Za-z][\w.*-]*):(?=\S)", re.ASCII)
_PHRASE = re.compile(r'\+?"([^"]*)"')
# Brackets within a word belong to it, as in poly(ethylene) and many a DOI.
_WORD = re.compile(r'(?:\\.|[^\s()"])(?:\\.|[^\s()"]|\([^\s()"]*\))*')
_AND = re.compile(r'(AND|&&)(?![^\s("])')
_OR = re.compile(r'(OR|\|\|)(?![^\s("])')
_NOT = re.compile(r'NOT(?![^\s("])|-(?=[^\W\d]|["(])')  # -20 is a number
_EVERYTHING = re.compile(r"\*(:\*)?(?![^\s)])")
_OPEN, _CLOSE, _END, _SPACE = map(re.compile, (r"\+?\(", r"\)", r"\)|\Z", r"\s*"))
_QUOTES = str.maketrans("“”„", '"""')


@dataclass(frozen=True)
class Words:
    """One word, or several that stand together."""

    text: str
    field: str = ""
    prefix: bool = False  # the last may go on


@dataclass(frozen=True)
class Range:
    """An empty bound is none, so without both it asks for any value."""

    field: str
    low: str = ""
    high: str = ""
    with_low: bool = True
    with_high: bool = True


@dataclass(frozen=True)
class All:
    parts: tuple["Node", ...] = ()


@dataclass(frozen=True)
class Either:
    parts: tuple["Node", ...]


@dataclass(frozen=True)
class Not:
    part: "Node"


Node = Words | Range | All | Either | Not


def parse(text: str, fields: Container[str]) -> Node:
    """`fields` are the metadata fields that may stand before a colon."""
    text = text[:LONGEST_QUERY]
    if not _BELOW.search(text):  # a pasted text loses its markup, as it did in the index
        text = without_markup(text)
    text = _RESOLVER.sub(lambda found: unquote(found[1]), text.translate(_QUOTES))
    try:
        return _Parser(text.strip(), fields).whole()
    except _Malformed:
        return plain(text)


def plain(text: str) -> All:
    """Each word or "quoted phrase", without any other syntax."""
    return All(tuple(Words(phrase or word) for phrase, word in _PART.findall(text)[:MOST_WORDS]))


def leaves(node: Node, *, negated: bool = True) -> Iterator[Words | Range]:
    if isinstance(node, All | Either):
        for part in node.parts:
            yield from leaves(part, negated=negated)
    elif not isinstance(node, Not):
        yield node
    elif negated:
        yield from leaves(node.part)


def sought(node: Node) -> list[Words]:
    """The words that a hit may have been found by."""
    return [one for one in leaves(node, negated=False) if isinstance(one, Words)]


def fields_of(name: str) -> tuple[str, ...]:
    """A trailing * takes in every qualifier."""
    return SHORT_NAMES.get(name) or (name.replace(".*", "*"),)


class _Malformed(Exception):
    pass


class _Parser:
    """NOT binds closest, then AND, which may be left out, then OR."""

    def __init__(self, text: str, fields: Container[str]) -> None:
        self._text, self._fields, self._at = text, fields, 0

    def whole(self) -> Node:
        node = self._either("", 0)
        found = list(leaves(node))
        ranges = sum(isinstance(one, Range) for one in found)
        if self._at < len(self._text) or len(found) > MOST_WORDS or ranges > MOST_RANGES:
            raise _Malformed
        return node

    def _sees(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self._text, self._at)

    def _takes(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := self._sees(pattern):
            self._at = found.end()
            self._at = space.end() if (space := self._sees(_SPACE)) else self._at
        return found

    def _either(self, field: str, depth: int) -> Node:
        parts = [self._all(field, depth)]
        while self._takes(_OR):
            parts.append(self._all(field, depth))
        return Either(tuple(parts)) if parts[1:] else parts[0]

    def _all(self, field: str, depth: int) -> Node:
        parts = [self._one(field, depth)]
        while not (self._sees(_END) or self._sees(_OR)):
            self._takes(_AND)
            parts.append(self._one(field, depth))
        return All(tuple(parts)) if parts[1:] else parts[0]

    def _one(self, field: str, depth: int) -> Node:
        if depth > DEEPEST or self._sees(_AND) or self._sees(_OR):
            raise _Malformed
        if self._takes(_NOT):
            return Not(self._one(field, depth + 1))
        if (named := self._sees(_FIELD)) and (known := self._known(named[1])):
            self._takes(_FIELD)
            field = known
        if self._takes(_OPEN):
            inner = self._either(field, depth + 1)
            if not self._takes(_CLOSE):
                raise _Malformed
            return inner
        return (self._range(field) if field and field not in _OTHER_NAMES else None) or self._words(
            field
        )

    def _known(self, name: str) -> str:
        short = name.lower().removesuffix("_keyword")
        if short in SHORT_NAMES or short in _OTHER_NAMES:
            return short
        is_pattern = name.endswith("*") and name.rstrip(".*").count(".") == 1
        return name if is_pattern or name in self._fields else ""

    def _range(self, field: str) -> Range | None:
        if found := self._takes(_RANGE):
            low, high = (bound.strip('"*').replace("\\", "") for bound in (found[2], found[3]))
            return Range(field, low, high, found[1] == "[", found[4] == "]")
        if found := self._takes(_COMPARISON):
            if found[1] == ">":
                return Range(field, low=found[3], with_low=bool(found[2]))
            return Range(field, high=found[3], with_high=bool(found[2]))
        is_date = fields_of(field)[0].startswith("dc.date")  # elsewhere 1234-5678 is an ISSN
        if (found := self._sees(_DOTS)) and (is_date or not found[3]):
            self._takes(_DOTS)
            return Range(field, found[1] or found[3] or "", found[2] or found[4] or "")
        return Range(field) if self._takes(_EVERYTHING) else None

    def _words(self, field: str) -> Node:
        if self._takes(_EVERYTHING):
            return All()
        if found := self._takes(_PHRASE):
            return Words(found[1], field)
        if found := self._takes(_WORD):
            return Words(found[0].replace("\\", "").rstrip("*"), field, found[0].endswith("*"))
        raise _Malformed
