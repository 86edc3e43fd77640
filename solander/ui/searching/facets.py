"""The facets beside the results, and the longer list of each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from urllib.parse import quote, quote_plus, urlencode

from solander.search import DEEPEST_HIT, FacetCount, facet_values
from solander.search.finding import begins_with
from solander.search.schema import words_of
from solander.site.discovery import OfferedFacet

from ..labels import Labels
from ..language import current_language
from ..listing import FACET_PREFIX, Switch, facet_label
from .listing import PATH, SearchListing, years_label

MOST_BARS = 30
VALUES_A_PAGE = 20


@dataclass(frozen=True, slots=True)
class Bar:
    label: str
    url: str
    count: int
    height: int  # of 100


def label_of(labels: Labels, offered: OfferedFacet) -> str:
    label, code = offered.label, current_language().code
    if isinstance(label, dict):
        label = label.get(code) or label.get(code.partition("_")[0]) or label.get("", "")
    return labels.text(label) if label else facet_label(labels, offered.name)


class Facet:
    def __init__(self, listing: SearchListing, offered: OfferedFacet, address: str = "") -> None:
        """`address` is that of the list's first page, for callers who have it."""
        self.listing, self.name, self._size = listing, offered.name, offered.size
        self.label = label_of(listing.labels, offered)
        self.key = offered.name.replace(".", "--")  # for ids
        self._address = address or listing.url(listing.start)

    @property
    def _counts(self) -> list[FacetCount]:
        return self.listing.results.facets.get(self.name, [])

    @property
    def in_use(self) -> bool:
        search = self.listing.search
        by_range = self.name == "year" and search.years is not None
        return by_range or any(name == self.name for name, _value in search.chosen)

    @property
    def is_useful(self) -> bool:
        total = self.listing.results.total
        narrows = self.has_more or any(one.count < total for one in self._counts)
        return narrows or (self.in_use and bool(self._counts))

    @property
    def has_more(self) -> bool:
        return len(self._counts) > self._size

    def values(self) -> list[Switch]:
        return self._switches(self._counts[: self._size])

    def more_url(self, typed: str = "", page: int = 1) -> str:
        own = {"begins": typed, "values": str(page) if page > 1 else ""}
        query = (self._address.partition("?")[2], urlencode({k: v for k, v in own.items() if v}))
        path = f"{PATH}/facets/{quote(self.name)}"
        return f"{path}?{'&'.join(filter(None, query))}".removesuffix("?")

    def more(self, typed: str, page: int) -> tuple[list[Switch], bool]:
        """One page of all its values, and whether another follows."""
        listing, end = self.listing, page * VALUES_A_PAGE
        labelled = self.name in ("entity", "collection", "language", "files")
        if labelled:  # few, and the reader types their labels
            counts = facet_values(listing.gate, listing.search, self.name)
            words = words_of(typed)
            counts = [
                c for c in counts if begins_with(listing.value_label(self.name, c.value), words)
            ]
        else:
            counts = facet_values(
                listing.gate, listing.search, self.name, typed=typed, most=end + 1
            )
        return self._switches(counts[end - VALUES_A_PAGE : end]), end < min(
            len(counts), DEEPEST_HIT
        )

    def _switches(self, counts: Sequence[FacetCount]) -> list[Switch]:
        return [self._switch(one) for one in counts]

    def _switch(self, one: FacetCount) -> Switch:
        listing, pair = self.listing, (self.name, one.value)
        chosen = listing.search.chosen
        if pair in chosen:
            url = listing.url(replace(listing.start, chosen=tuple(p for p in chosen if p != pair)))
        else:
            url = _extended(self._address, f"{FACET_PREFIX}{self.name}={quote_plus(one.value)}")
        return Switch(listing.value_label(*pair), url, pair in chosen, one.count)

    @property
    def span(self) -> tuple[int, int]:
        """The first and the last year that have hits."""
        years = self.listing.results.charts["year"]
        return int(years[-1].value), int(years[0].value)

    def bars(self) -> list[Bar]:
        """One for each year, or for equal spans of years where they are too many."""
        first, last = self.span
        step = -(-(last - first + 1) // MOST_BARS)
        sums = dict.fromkeys(range(first, last + 1, step), 0)
        for one in self.listing.results.charts["year"]:
            sums[int(one.value) - (int(one.value) - first) % step] += one.count
        top, address = max(sums.values()), self.listing.url(replace(self.listing.start, years=None))
        spans = ((start, min(start + step - 1, last), count) for start, count in sums.items())
        return [
            Bar(years_label(a, b), _extended(address, f"from={a}&to={b}"), n, -(-100 * n // top))
            for a, b, n in spans
        ]


def _extended(address: str, pairs: str) -> str:
    """A page has a hundred such links, and encoding each one whole would show in its speed."""
    return f"{address}{'&' if '?' in address else '?'}{pairs}"


def facets_of(listing: SearchListing) -> list[Facet]:
    """Those that could narrow the list, or do."""
    address = listing.url(listing.start)
    facets = (Facet(listing, offered, address) for offered in listing.options.facets)
    return [facet for facet in facets if facet.is_useful]
