"""A page of a browse index, and what its address means."""

import re
from functools import cached_property
from string import ascii_uppercase
from urllib.parse import urlencode

from werkzeug.datastructures import MultiDict

from solander.access import Gate
from solander.messages import N_, _
from solander.search import Results, Search
from solander.search.browsing import END, ItemIndex, Stretch, ValueIndex
from solander.search.documents import without_markup
from solander.search.filing import LAST, filing_key, without_article
from solander.site.discovery import search_options
from solander.site.queries import LONGEST_KEY, SORTS

from .language import current_language
from .listing import FACET_PREFIX, Listing, Switch, page_number
from .scene import Scene
from .searching.listing import SearchListing

# The name of each in a menu, and the title of its page.
INDEXES = {
    "date": (N_("By date"), N_("Browse by date")),
    "author": (N_("By author"), N_("Browse by author")),
    "title": (N_("By title"), N_("Browse by title")),
    "subject": (N_("By subject"), N_("Browse by subject")),
}
OF_VALUES = ("author", "subject")
VALUES_A_PAGE = 60
RECENT_YEARS = 12  # offered one by one; before them, one year of each decade

_DATE = re.compile(r"(\d{1,4})(?:[-/.](\d\d?)(?:[-/.](\d\d?))?)?", re.ASCII)
_SERIALS = 1 << 32  # a key of a date ends in the item's serial


def index_url(name: str, scope: str = "", **params: str) -> str:
    query = urlencode({key: text for key, text in {"scope": scope, **params}.items() if text})
    return f"/browse/{name}?{query}" if query else f"/browse/{name}"


class Browsing:
    def __init__(self, gate: Gate, name: str, scope: str, params: MultiDict[str, str]) -> None:
        self.gate, self.name, self.scope, self._params = gate, name, scope, params
        self.value = params.get("value", "")[:LONGEST_KEY] if name in OF_VALUES else ""
        self.by = "date" if self.value else name  # the items of one value are listed by date
        self.of_items = self.by not in OF_VALUES
        self._usual = "desc" if self.by == "date" else "asc"
        order = params.get("order", "")
        self.order = order if order in ("asc", "desc") else self._usual
        self.typed = params.get("starts", "").strip()[:LONGEST_KEY]
        self.size = search_options(gate.site).page_size if self.of_items else VALUES_A_PAGE
        chosen = ((name, self.value),) if self.value else ()
        search = Search(scope=scope, chosen=chosen, size=self.size, latest=True)
        kind = ItemIndex if self.of_items else ValueIndex
        self._index: ItemIndex | ValueIndex = kind(gate, search, self.by, self.order == "desc")

    @cached_property
    def stretch(self) -> Stretch:
        if key := self._params.get("at") or self._typed_key():
            return self._index.at(key)
        is_last = self._params.get("page") == "last"
        return self._index.page(END if is_last else page_number(self._params))

    def _typed_key(self) -> str:
        """Going down, a jump leads to the last entry that begins so."""
        down = self.order == "desc"
        if self.by == "date":
            if not (found := _DATE.fullmatch(self.typed)):
                return ""
            day = int("".join(part.zfill(2) for part in found.groups("99" if down else "00")))
            return str(day * _SERIALS + (_SERIALS - 1 if down else 0))
        text = without_article(self.typed, "")
        if self.by == "title" and text == self.typed:
            text = without_article(text, current_language().code[:2])
        key = "0" if text == "0" else filing_key(text)  # as a digit, it begins every number
        return key + LAST if key and down else key

    @property
    def is_misread(self) -> bool:
        return bool(self.typed) and self.by == "date" and not self._typed_key()

    def hits(self) -> list[Scene]:
        return [Scene(self.gate, item) for item in self.stretch.items]

    def values(self) -> list[Switch]:
        return [
            Switch(
                without_markup(one.value),
                index_url(self.name, self.scope, value=one.value),
                count=one.count,
            )
            for one in self.stretch.values
        ]

    def url(self, **params: str) -> str:
        return index_url(self.name, **dict(self.hidden()) | params)

    def hidden(self) -> list[tuple[str, str]]:
        order = self.order if self.order != self._usual else ""
        kept = (("scope", self.scope), ("value", self.value), ("order", order))
        return [pair for pair in kept if pair[1]]

    def indexes(self) -> list[Switch]:
        return [
            Switch(_(label), index_url(name, self.scope), name == self.name)
            for name, (label, _title) in INDEXES.items()
        ]

    def orders(self) -> list[Switch]:
        labels = {"asc": _("A to Z"), "desc": _("Z to A")}
        if self.by == "date":
            labels = {"desc": _(SORTS["date"]), "asc": _(SORTS["oldest"])}
        return [
            Switch(label, self.url(order="" if way == self._usual else way), way == self.order)
            for way, label in labels.items()
        ]

    def jumps(self) -> list[Switch]:
        """Years or letters. A letter under which nothing is filed has no address."""
        if isinstance(self._index, ItemIndex) and self.by == "date":
            years = self._index.years()
            decades = {year[:3]: year for year in years[RECENT_YEARS:]}
            starts = {year: year for year in (*years[:RECENT_YEARS], *decades.values())}
        else:
            filed = {key[0]: letter for key, letter in reversed(self._index.drawers().items())}
            starts = {"0–9": "0"} if "0" in filed else {}
            if any(one.lower() in filed for one in ascii_uppercase):
                starts |= {one: one if one.lower() in filed else "" for one in ascii_uppercase}
            starts |= {letter: letter for _key, letter in sorted(filed.items()) if letter}
        return [
            Switch(label, start and self.url(starts=start), bool(start) and start == self.typed)
            for label, start in starts.items()
        ]

    @property
    def number(self) -> int:
        """0 for a page that lies between two numbered ones, or in an index that has none."""
        offset = self.stretch.offset
        return offset // self.size + 1 if self.of_items and not offset % self.size else 0

    def page_url(self, number: int) -> str:
        return self.url(page=str(number) if number > 1 else "")

    def numbers(self) -> list[int]:
        """Pages of this ten, tens of this hundred and so on: one link a digit reaches any."""
        last, here = -(-self.stretch.total // self.size), self.stretch.offset // self.size + 1
        steps = (10**power for power in range(len(str(last))))
        near = {here - here % (step * 10) + step * n for step in steps for n in range(10)}
        return sorted(number for number in {1, *near, last} if 1 <= number <= last)

    def as_listing(self) -> Listing:
        """The same items as a search, for their downloads and their feed."""
        sort = "title" if self.by == "title" else "date" if self.order == "desc" else "oldest"
        params = MultiDict({"sort": sort, FACET_PREFIX + self.name: self.value})
        listing = SearchListing(self.gate, self.scope, params)
        listing.results = Results(listing.search, self.stretch.total, [])
        return listing
