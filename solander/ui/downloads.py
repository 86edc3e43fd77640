"""The downloads and the feed that a list offers."""

from dataclasses import dataclass, replace
from urllib.parse import urlencode
from weakref import WeakKeyDictionary

from solander.messages import N_
from solander.site.settings import setting

from .listing import Listing

LIMIT = "lists.download_limit"
setting(LIMIT, 5000, N_("The most items that the download of a list holds. With 0 there is none."))

LABELS = {"csv": "CSV", "ris": "RIS", "bib": "BibTeX"}
_PAGES = ("/items/", "/home/", "/collections/", "/communities/")

# For a list whose box says how many it gives.
own_limits: WeakKeyDictionary[Listing, int] = WeakKeyDictionary()


@dataclass(frozen=True)
class Downloads:
    files: dict[str, str]  # label and URL
    feed: str
    limit: int


def limit_of(listing: Listing) -> int:
    return int(own_limits.get(listing, listing.gate.site.setting(LIMIT)))


def downloads_of(listing: Listing) -> Downloads:
    path, limit = listing.path, limit_of(listing)
    params = listing.params(replace(listing.search, page=1))
    query, feed = _query(params), _query([pair for pair in params if pair[0] != "sort"])
    if path == "/search":
        files = {label: f"/search/export/{name}{query}" for name, label in LABELS.items()}
        feed = f"/feed.atom{feed}"
    elif path.startswith(_PAGES) and "/boxes/" in path:
        files = {label: f"{path}/items.{name}{query}" for name, label in LABELS.items()}
        feed = f"{path}/feed.atom{feed}"
    else:
        previewed = path.startswith("/admin/preview/")
        files, feed = {"CSV": f"{path}/items.csv{query}"} if previewed else {}, ""
    return Downloads(files if limit else {}, feed, limit)


def _query(params: list[tuple[str, str]]) -> str:
    return f"?{urlencode(params)}" if params else ""
