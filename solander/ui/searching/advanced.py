"""Writes what the advanced form holds in the syntax of the search box."""

import re

from werkzeug.datastructures import MultiDict

from solander.messages import N_
from solander.search.syntax import FULL_TEXT

ROWS = 3
FIELDS = {
    "title": N_("Title"),
    "author": N_("Author"),
    "subject": N_("Subject"),
    "abstract": N_("Abstract"),
    "publisher": N_("Publisher"),
    "type": N_("Type"),
    "identifier": N_("Identifier"),
    FULL_TEXT: N_("Full text"),
}
JOINS = {"must": N_("has"), "not": N_("does not have")}

_PART = re.compile(r'"([^"]+)"|([^\s"]+)')
_SAFE = re.compile(r"(?!(AND|OR|NOT)$)[^\W\d]\w*\*?")


def composed(form: MultiDict[str, str]) -> str:
    """The first input may hold syntax, since it starts as what the search box held."""
    first, phrase = form.get("query", "").strip(), form.get("phrase", "").replace('"', " ").split()
    parts = [f'"{" ".join(phrase)}"'] if phrase else []
    parts += [_group(_terms(form.get("any", "")), " OR ")]
    parts += [f"-{term}" for term in _terms(form.get("none", ""))]
    rows = zip(*(form.getlist(key)[:ROWS] for key in ("field", "join", "words")), strict=False)
    for field, join, words in rows:
        if field in FIELDS and (terms := _terms(words)):
            parts.append(f"{'-' if join == 'not' else ''}{field}:{_group(terms, ' ')}")
    rest = " ".join(filter(None, parts))
    return f"({first}) {rest}" if rest and " OR " in first else f"{first} {rest}".strip()


def _terms(text: str) -> list[str]:
    """Whatever could be read as syntax is quoted."""
    return [
        word if _SAFE.fullmatch(word) else f'"{phrase or word}"'
        for phrase, word in _PART.findall(text)
    ]


def _group(terms: list[str], between: str) -> str:
    return f"({between.join(terms)})" if terms[1:] else "".join(terms)
