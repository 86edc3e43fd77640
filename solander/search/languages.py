"""The language that a value names, however it is written."""

import re
from functools import cache, lru_cache

from babel.core import Locale, get_global

_TAG = re.compile(r"([A-Za-z]{2,3})(?:[_-]\w+)*", re.ASCII)
_KNOWN_BY_OWN_NAME = ("de", "es", "fr", "it", "nl", "pt")
_NONE = ("und", "mul", "zxx")


@lru_cache(maxsize=512)
def language_code(text: str) -> str:
    """en, en_US, eng and English count as one. What names no language stays as it is."""
    if not (found := _TAG.fullmatch(text)):
        return _by_name().get(text.casefold(), text)
    code = found[1].lower()
    return (
        str(get_global("language_aliases").get(code, code)).partition("_")[0] if code[2:] else code
    )


def language_or(text: str | None, usual: str) -> str:
    code = language_code(text) if text and text not in _NONE else ""
    return code if _TAG.fullmatch(code) else usual


@cache
def _by_name() -> dict[str, str]:
    english = [pair for pair in Locale("en").languages.items() if pair[0] not in _NONE]
    own = [(code, Locale(code).languages[code]) for code in _KNOWN_BY_OWN_NAME]
    return {name.casefold(): code.partition("_")[0] for code, name in (*english, *own)}
