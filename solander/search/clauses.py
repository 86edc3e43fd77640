"""Turns typed words and stored filters into queries that respect today's rules."""

import re
from collections.abc import Iterable, Sequence

from tantivy import Occur, Query

from solander.site import Site
from solander.site.queries import FACETS, THIS_ITEM, Filter

from .documents import ITEM, TITLE_FIELDS, collection_key, link_key, names_field, value_key
from .follower import freshest
from .index import any_key
from .schema import ANALYZERS, SCHEMA, spaced

MOST_WORDS = 50

_PART = re.compile(r'"([^"]+)"|(\S+)')


def every(queries: Iterable[Query], *, but: Iterable[Query] = ()) -> Query:
    musts = [(Occur.Must, query) for query in queries] or [(Occur.Must, any_key([ITEM]))]
    return Query.boolean_query([*musts, *((Occur.MustNot, query) for query in but)])


def some(queries: Iterable[Query]) -> Query:
    return Query.boolean_query([(Occur.Should, query) for query in queries])


class Clauses:
    """Builds queries for one snapshot, which may lag behind the database and the layouts."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.snapshot, self._changed = freshest(site)
        self._outdated = self.snapshot.outdated(site)

    def items(self, queries: Sequence[Query]) -> Query:
        """What has changed since the snapshot is left out: it may have been withdrawn."""
        changed = [Query.term_set_query(SCHEMA, "uuid", self._changed)] if self._changed else []
        return every(queries, but=changed)

    def on_fields(self, query: Query, fields: Sequence[str] | None) -> Query:
        """Leaves out items in which one of the fields (None: any) was closed after indexing."""
        kinds = [
            kind
            for kind, closed in self._outdated.items()
            if not fields or any(names_field(fields, field) for field in closed)
        ]
        return every([query], but=[any_key(kinds)]) if kinds else query

    def words(self, text: str) -> list[Query]:
        """Each word or "quoted phrase" must be somewhere. No text is malformed."""
        parts = (phrase or word for phrase, word in _PART.findall(text))
        analyzed = (ANALYZERS["stemmed"].analyze(spaced(part)) for part in parts)
        queries = [self._anywhere(words[:MOST_WORDS]) for words in analyzed if words]
        return queries[:MOST_WORDS] or ([Query.empty_query()] if text.strip(" *") else [])

    def _anywhere(self, words: list[str]) -> Query:
        title = Query.boost_query(_phrase("title", words), 4)
        rest = some([_phrase("text", words), Query.boost_query(_phrase("content", words), 0.3)])
        return some([self.on_fields(title, TITLE_FIELDS), self.on_fields(rest, None)])

    def beginnings(self, text: str) -> list[Query]:
        """Each word begins a word of the title."""
        words = ANALYZERS["plain"].analyze(spaced(text))[:MOST_WORDS]
        queries = [
            some([Query.regex_query(SCHEMA, "names", f"{word}.*"), _phrase("names", [word])])
            for word in words
        ]
        return [self.on_fields(query, TITLE_FIELDS) for query in queries or [Query.empty_query()]]

    def scope(self, uuid: str) -> Query:
        return any_key([collection_key(node.uuid) for node in self.site.tree.collections(uuid)])

    def facet(self, name: str, value: str) -> Query:
        chosen = Query.const_score_query(
            Query.term_query(SCHEMA, f"facet_{name}", value, "basic"), 0
        )
        return self.on_fields(chosen, FACETS[name].fields)

    def filter(self, one: Filter, this: str) -> Query:
        if one.equals:
            keys = [value_key(field, one.equals.replace(THIS_ITEM, this)) for field in one.fields]
        else:
            targets = (
                self._join(one, this)
                if one.links_to_any
                else [one.links_to.replace(THIS_ITEM, this)]
            )
            keys = [link_key(field, uuid) for field in one.fields for uuid in targets]
        query = every([], but=[any_key(keys)]) if one.negate else any_key(keys)
        return self.on_fields(query, one.fields)

    def _join(self, one: Filter, this: str) -> list[str]:
        query = self.items([self.filter(inner, this) for inner in one.links_to_any])
        total = self.snapshot.count(query)
        return (
            self.snapshot.uuids(self.snapshot.searcher.search(query, total).hits) if total else []
        )


def _phrase(field: str, words: list[str]) -> Query:
    if len(words) == 1:
        return Query.term_query(SCHEMA, field, words[0], "freq")
    return Query.phrase_query(SCHEMA, field, list(words))
