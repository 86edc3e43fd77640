"""What the index holds of an item for browsing.

A heading is a filing key, a space and the value. Tantivy lists terms only by how they begin, so
each heading also names its drawer: the first two characters of its key.
"""

from collections.abc import Iterable
from functools import lru_cache

from .filing import filing_key, initial, without_article

DRAWER = "^"
UNDATED = 99_999_999
_UNFILED = "\U0010fffe"  # without a letter or a digit, it comes last


def title_terms(title: str, language: str, serial: int) -> dict[str, object]:
    """The serial makes the key unique, so that a page can end between two equal titles."""
    key, drawer = _filed(title, language)
    return {"by_filing": f"{key}!!{serial:08x}", "filed_title": drawer}


@lru_cache(maxsize=16384)
def value_terms(value: str, plain: str, language: str) -> Iterable[str]:
    """`plain` is the value without its markup."""
    key, drawer = _filed(plain, language)
    return f"{key} {value}", drawer


def drawer_of(heading: str) -> str:
    return heading.partition(" ")[0][:2]


def value_of(heading: str) -> str:
    return heading.partition(" ")[2]


def _filed(text: str, language: str) -> tuple[str, str]:
    bare = without_article(text, language)
    text = bare if bare != text else without_article(text, "")  # many a work has an English title
    key = filing_key(text) or _UNFILED
    return key, f"{DRAWER}{key[:2]} {'' if key < '{' else initial(text)}"
