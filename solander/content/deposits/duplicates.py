"""Items that a deposit is likely to repeat. Only what the viewer may see is compared."""

import re
import unicodedata
from difflib import SequenceMatcher
from typing import NamedTuple
from urllib.parse import unquote

from solander.access import Gate, VisibleItem
from solander.search import Search, find
from solander.search.documents import without_markup
from solander.site.queries import Filter
from solander.store.records import ENTITY_FIELD, TITLE_FIELD, Metadata, Record, first_text

MOST = 5
DOI_FIELDS = ("dc.identifier.doi", "dc.identifier.uri", "dc.identifier")
_ALIKE = 0.9
_DOI = re.compile(r"10\.\d{4,9}(\.\d+)*/\S{1,250}", re.ASCII)


class Duplicate(NamedTuple):
    item: VisibleItem
    same_doi: bool


def doi_in(text: str) -> str:
    """From a bare one, one after "doi:", or an address."""
    found = _DOI.search(unquote(text) if "://" in text else text)
    return found[0].rstrip(".,;") if found else ""


def likely_duplicates(gate: Gate, record: Record) -> list[Duplicate]:
    found: dict[str, Duplicate] = {}
    for doi in sorted(_dois(record.metadata))[:MOST]:
        hits = find(gate, Search('"{}"'.format(doi.replace('"', " ")))).items
        found |= {one.uuid: Duplicate(one, True) for one in hits if doi in _dois(one.metadata)}
    words = _words(first_text(record.metadata, TITLE_FIELD))
    for item in _candidates(gate, record.entity, words) if words else ():
        if any(_alike(words, _words(value.text)) for value in item.values(TITLE_FIELD)):
            found.setdefault(item.uuid, Duplicate(item, False))
    return list(found.values())[:MOST]


def _dois(metadata: Metadata) -> set[str]:
    values = (value for field in DOI_FIELDS for value in metadata.get(field, ()))
    return {doi_in(value.text).lower() for value in values} - {""}


def _words(title: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFC", without_markup(title[:500])))


def _candidates(gate: Gate, entity: str, words: list[str]) -> list[VisibleItem]:
    """Either half will do, so that one slip of the pen hides nothing."""
    middle = len(words) // 2
    parts = [words[:middle], words[middle:]] if middle > 1 else [words]
    filters = (
        Filter(fields=(ENTITY_FIELD,), equals=entity),
        Filter(any_of=tuple(Filter(words=" ".join(part)) for part in parts)),
    )
    return find(gate, Search(filters=filters)).items


def _alike(ours: list[str], theirs: list[str]) -> bool:
    """The report for 2023 is not the one for 2024."""
    one, other = _folded(ours), _folded(theirs)
    same_numbers = re.findall(r"\d+", one) == re.findall(r"\d+", other)
    return same_numbers and SequenceMatcher(None, one, other, autojunk=False).ratio() >= _ALIKE


def _folded(words: list[str]) -> str:
    letters = unicodedata.normalize("NFKD", " ".join(words).casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
