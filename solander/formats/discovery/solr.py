"""Solr filter queries as our filters. Whatever might find more than it did there is refused."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from msgspec.structs import replace

from solander.messages import _
from solander.site.queries import THIS_ITEM, Filter
from solander.store.records import ENTITY_FIELD, as_uuid

from .beans import NotUnderstood

MOST_TOKENS = 400
DEEPEST = 10

_JOIN = re.compile(r"\{!join\s+((?:\$\{[^}]*\}|[^}])*)\}(.*)", re.DOTALL)
_TOKEN = re.compile(
    r'[()+!-]|"(?:\\.|[^"\\])*"|\[\* TO \*\]|[\w.]+:|(?:\\.|[^\s()"\\])+|\S', re.DOTALL
)
_SPECIAL = re.compile(r'[*?~^\[\]{}/":\\]')
_OPERATORS = {"AND": "AND", "&&": "AND", "OR": "OR", "||": "OR"}

# What holds of every item that can be found here.
_ALWAYS = {
    "search.resourcetype": "item",
    "withdrawn": "false",
    "discoverable": "true",
    "archived": "true",
    "latestVersion": "true",
}

Clause = tuple[Filter, ...] | None  # all of them hold, so () is any item; None is no item


@dataclass(frozen=True)
class IndexField:
    fields: tuple[str, ...]
    whole: bool = True  # its keywords are whole values, not years or parts of a path


class Translator:
    def __init__(self, resolve: Callable[[str], IndexField]) -> None:
        self._resolve = resolve
        self._tokens: list[str] = []
        self.narrowed: list[str] = []  # index fields that match only whole values here

    def filters(self, text: str) -> tuple[Filter, ...]:
        clause = self._query(text.replace("'{'", "{").replace("'}'", "}").strip())
        if clause is None:
            raise NotUnderstood(_("It asks only for records that lists here never hold."))
        return clause

    def _query(self, text: str) -> Clause:
        if join := _JOIN.fullmatch(text):
            return self._join(join[1], join[2])
        return self._plain(text)

    def _plain(self, text: str) -> Clause:
        self._tokens = _TOKEN.findall(text)[::-1]
        if len(self._tokens) > MOST_TOKENS:
            raise NotUnderstood(_("It is too long."))
        clause = self._group("", False, 0)
        if self._tokens:
            raise _unexpected(self._tokens[-1])
        return clause

    def _join(self, given: str, rest: str) -> Clause:
        params = dict(param.partition("=")[::2] for param in given.split())
        target = params.get("to", "")
        known = params.keys() <= {"from", "to", "fromIndex"} and target.endswith("_authority")
        same_index = params.get("fromIndex", "search").endswith("search")
        if not (known and same_index and params.get("from") == "search.resourceid"):
            raise NotUnderstood(_("A join must lead from search.resourceid to an authority."))
        fields = self._resolve(target.removesuffix("_authority")).fields
        inner = self._plain(rest)
        if inner == ():
            inner = (Filter((ENTITY_FIELD,), filled=True),)
        return inner and (Filter(fields, links_to_any=inner),)

    def _group(self, field: str, negated: bool, depth: int) -> Clause:
        """Lucene has no precedence, and reads `a OR -b` as `a AND -b`: neither is guessed at."""
        parts: list[Clause] = []
        operators, signed = set(), False
        while not parts or (self._tokens and self._tokens[-1] != ")"):
            if parts:
                written = self._tokens[-1] in _OPERATORS
                operators.add(_OPERATORS[self._next()] if written else "AND")
            sign = self._next() if self._tokens[-1:] in (["-"], ["!"], ["NOT"], ["+"]) else ""
            negates, signed = sign not in ("", "+"), signed or bool(sign)
            part = self._operand(field, negated or negates, depth)
            parts.append(_not(part) if negates else part)
        if "OR" not in operators:
            return _all(parts)
        if signed or "AND" in operators:
            raise NotUnderstood(_("It mixes OR with AND or NOT without brackets."))
        return _any(parts)

    def _operand(self, field: str, negated: bool, depth: int) -> Clause:
        token = self._next()
        if not field and token.endswith(":"):
            field, token = token[:-1], self._next()
        if token == "(" and depth < DEEPEST:
            clause = self._group(field, negated, depth + 1)
            self._next()  # the group ended at its closing bracket
            return clause
        if not field and token == "*:*":
            return ()
        if not field or token in ("(", ")", "-", "+", "!", *_OPERATORS):
            raise _unexpected(token)
        return self._match(field, token, negated)

    def _match(self, name: str, token: str, negated: bool) -> Clause:
        if name in _ALWAYS:
            return () if _value(token).lower() == _ALWAYS[name] else None
        if name in ("location.coll", "location.comm"):
            place = _value(token)
            if place != THIS_ITEM and not as_uuid(place):
                raise _unexpected(token)
            return (Filter(within=as_uuid(place) or place),)
        stem = name.removesuffix("_authority").removesuffix("_keyword")
        index = self._resolve(stem)
        if token in ("*", "[* TO *]") and not name.endswith("_authority"):
            return (Filter(index.fields, filled=True),)
        if name.endswith("_authority"):
            return (Filter(index.fields, links_to=_value(token)),)
        if not (index.whole and stem != name) and index.fields != (ENTITY_FIELD,):
            if negated:
                raise NotUnderstood(_("It excludes by part of a value of %(name)s.", name=name))
            self.narrowed.append(name)
        return (Filter(index.fields, equals=_value(token)),)

    def _next(self) -> str:
        if not self._tokens:
            raise NotUnderstood(_("It ends too early."))
        return self._tokens.pop()


def _value(token: str) -> str:
    quoted = len(token) > 1 and token[0] == token[-1] == '"'
    text = token[1:-1] if quoted else token
    bare = re.sub(r"\\.", "", text, flags=re.DOTALL).replace(THIS_ITEM, "")
    if not text or re.search(r"[$#]\{|\{\d", bare) or (not quoted and _SPECIAL.search(bare)):
        raise _unexpected(token)
    return re.sub(r"\\(.)", r"\1", text, flags=re.DOTALL)


def _unexpected(token: str) -> NotUnderstood:
    return NotUnderstood(_("“%(text)s” has no counterpart here.", text=token))


def _all(parts: list[Clause]) -> Clause:
    return None if None in parts else tuple(one for part in parts for one in part or ())


def _any(parts: list[Clause]) -> Clause:
    possible = [part for part in parts if part is not None]
    if () in possible:
        return ()
    if len(possible) < 2:
        return possible[0] if possible else None
    return (Filter(any_of=tuple(map(_single, possible))),)


def _not(clause: Clause) -> Clause:
    if not clause:
        return () if clause is None else None
    return (_opposite(_single(clause)),)


def _single(filters: tuple[Filter, ...]) -> Filter:
    """All hold when none of their opposites does."""
    if len(filters) == 1:
        return filters[0]
    return Filter(any_of=tuple(map(_opposite, filters)), negate=True)


def _opposite(one: Filter) -> Filter:
    return replace(one, negate=not one.negate)
