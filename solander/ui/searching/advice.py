"""Ways on from a search that found nothing. Each is tried first, and offered only if it finds."""

from collections.abc import Iterator
from dataclasses import replace

from solander.messages import _
from solander.search import Search, count
from solander.search.audience import STATUSES
from solander.search.finding import count_statuses
from solander.search.guessing import respelled
from solander.search.syntax import All, Words, parse

from ..listing import Switch
from .listing import SearchListing

MOST_TRIED = 5  # filters, and words


def advice_for(listing: SearchListing) -> list[Switch]:
    tried = ((label, one, count(listing.gate, one)) for label, one in _alternatives(listing))
    return [Switch(label, listing.url(one), count=hits) for label, one, hits in tried if hits]


def _alternatives(listing: SearchListing) -> Iterator[tuple[str, Search]]:
    gate, search, filters = listing.gate, listing.start, listing.filters()
    unfiltered = replace(search, chosen=(), years=None, status="")
    for within in dict.fromkeys((search, unfiltered)):
        if better := respelled(gate, within):
            yield _("Did you mean “%(words)s”?", words=better), replace(within, text=better)
            break
    for label, without in filters[:MOST_TRIED]:
        yield _("Remove the filter %(name)s", name=label), without
    if filters[1:]:
        yield _("Remove all filters"), unfiltered
    if search.scope:
        for above in reversed(gate.site.tree.path(search.scope)[:-1][-2:]):
            yield _("Search in %(name)s", name=above.name), replace(search, scope=above.uuid)
        yield _("Search the whole repository instead"), replace(search, scope="")
    if words := _simple_words(listing):
        yield _("Search for any of the words"), replace(search, text=" OR ".join(words))
    if search.latest:
        yield _("Include earlier versions"), replace(search, latest=False)
    for status in count_statuses(gate, search):
        yield (
            _("Look among: %(status)s", status=_(STATUSES[status])),
            replace(search, status=status),
        )


def _simple_words(listing: SearchListing) -> list[str]:
    """If the text is a few words and nothing else."""
    node = parse(listing.search.text, listing.gate.site.schema.fields)
    parts = node.parts if isinstance(node, All) else ()
    words = [one.text for one in parts if isinstance(one, Words) and one == Words(one.text)]
    simple = len(words) == len(parts) <= MOST_TRIED and all(map(str.isalnum, words))
    return [word.lower() for word in words] if simple else []
