"""What a reader may be about to type, or may have meant. Only their own hits are consulted."""

import re
from dataclasses import dataclass, replace
from difflib import get_close_matches

from solander.access import Gate, VisibleItem

from .clauses import Clauses, every, some
from .counting import FacetCount, commonest
from .documents import SPELLED_FIELDS
from .finding import Search, begins_with, query_for
from .matching import SHORTEST_PREFIX, begun_in
from .schema import words_of
from .syntax import fields_of, parse, sought

MOST_TITLES, MOST_VALUES = 5, 3
MOST_TYPED = 12  # words
MOST_MENDED = 3  # words
_CONSIDERED = 200  # values of the hits, among which those that were begun are looked for
_LETTERS = re.compile(r"[^\W\d_]{4,30}")


@dataclass(frozen=True)
class Proposals:
    items: list[VisibleItem]
    values: dict[str, list[FacetCount]]  # by facet


def propose(gate: Gate, search: Search) -> Proposals:
    """Titles, authors and subjects with words that begin as those of the search's text do."""
    words = words_of(search.text)[:MOST_TYPED]
    if len("".join(words).encode()) < SHORTEST_PREFIX:
        return Proposals([], {})
    clauses = Clauses(gate)
    within = query_for(clauses, replace(search, text=""))
    titled = every([within, *clauses.beginnings(" ".join(words))])
    hits = clauses.snapshot.searcher.search(titled, MOST_TITLES).hits
    values = {}
    for name in ("author", "subject"):
        fields = clauses.spelled_out(fields_of(name))
        begun = (some(begun_in(clauses, field, word) for field in fields) for word in words)
        counts = commonest(clauses, every([within, *begun]), {name: _CONSIDERED})[name]
        values[name] = [one for one in counts if begins_with(one.value, words)][:MOST_VALUES]
    return Proposals(gate.items(clauses.snapshot.uuids(hits), brief=True), values)


def respelled(gate: Gate, search: Search) -> str:
    """The search's text with the nearest known word for each that finds nothing, or else empty."""
    clauses, text = Clauses(gate), search.text
    typed = (one.text for one in sought(parse(text, gate.site.schema.fields)) if not one.prefix)
    words = list(dict.fromkeys(_LETTERS.findall(" ".join(typed))))[:MOST_TYPED]
    unknown = [
        word
        for word in words
        if not clauses.snapshot.count(query_for(clauses, replace(search, text=word.lower())))
    ]
    within = clauses.on_fields(query_for(clauses, replace(search, text="")), SPELLED_FIELDS)
    for word in unknown[:MOST_MENDED]:
        for folded in words_of(word)[:1]:
            terms = clauses.snapshot.searcher.terms_with_prefix("spelling", folded[0], within)
            near = [term for term, count in terms if count and abs(len(term) - len(folded)) <= 2]
            for better in get_close_matches(folded, near, 1, 0.75):
                text = re.sub(rf"(?<![^\W_]){word}(?![^\W_]|:\S)", better, text)
    return text if text != search.text else ""
