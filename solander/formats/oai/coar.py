"""COAR's resource types and versions, as far as the schema of OpenAIRE 4.0 has them."""

import re
from functools import lru_cache

from .writing import attributes, element

_TYPES = {
    "c_6501": "journal article",
    "c_2df8fbb1": "research article",
    "c_dcae04bc": "review article",
    "c_beb9": "data paper",
    "c_b239": "editorial",
    "c_816b": "preprint",
    "c_2f33": "book",
    "c_3248": "book part",
    "c_ba08": "book review",
    "c_5794": "conference paper",
    "c_6670": "conference poster",
    "c_f744": "conference proceedings",
    "c_db06": "doctoral thesis",
    "c_bdcc": "master thesis",
    "c_7a1f": "bachelor thesis",
    "c_46ec": "thesis",
    "c_93fc": "report",
    "c_18gh": "technical report",
    "c_18ws": "research report",
    "c_186u": "policy report",
    "c_8042": "working paper",
    "c_8544": "lecture",
    "c_15cd": "patent",
    "c_ddb1": "dataset",
    "c_5ce6": "software",
    "c_c513": "image",
    "c_12cd": "map",
    "c_18cc": "sound",
    "c_12ce": "video",
    "c_1843": "other",
}
_BY_LABEL = {label: code for code, label in _TYPES.items()}
_OTHER_PRODUCTS = ("image", "map", "sound", "video", "other")

# Each with the words by which sites name it.
_VERSIONS = {
    r"^ao$|author'?s original|^draft": ("AO", "c_b1a7d7d4d402bcce"),
    r"^smur$|submitted|pre-?print": ("SMUR", "c_71e4c1898caa6e32"),
    r"^am$|accepted|post-?print": ("AM", "c_ab4af688f83e57aa"),
    r"^vor$|\bpublished|publisher|of record": ("VoR", "c_970fb48d4fbd8a85"),
}


@lru_cache(maxsize=1024)
def resource_type(genre: str, authority: str, guessed: str) -> tuple[str, str]:
    """The element, and the objectType of such a work's files. An exact name beats a guess."""
    named = re.findall(r"c_[0-9a-z]+", f"{authority} {genre}")
    codes = (*named, _BY_LABEL.get(genre.lower(), ""), guessed, "c_1843")
    code = next(code for code in codes if code in _TYPES)
    label = _TYPES[code]
    general, files = (
        (label, label) if label in ("dataset", "software") else ("literature", "fulltext")
    )
    if label in _OTHER_PRODUCTS:
        general, files = "other research product", "other"
    more = attributes(resourceTypeGeneral=general, uri=f"http://purl.org/coar/resource_type/{code}")
    return element("oaire:resourceType", label, more), files


@lru_cache(maxsize=256)
def version(name: str) -> str:
    for words, (label, code) in _VERSIONS.items():
        if code in name or re.search(words, name.lower()):
            return element("oaire:version", label, f' uri="http://purl.org/coar/version/{code}"')
    return element("oaire:version", name)
