"""Filing keys: texts in the order of a library's catalogue. See docs/browse.md.

A key has only digits, a to z, `!` between words and, for other scripts, characters that stand for
Unicode's collation weights. So keys compare as plain strings, and need no escaping in a query.
"""

import re
import unicodedata
from bisect import bisect_right
from functools import cache
from string import ascii_lowercase

from solander.store.collation import sort_key

LONGEST = 100
LAST = "\U0010ffff"  # after every key
KEY = re.compile("[0-9a-z!\U00010000-\U0010ffff]{1,200}")

# Those that end in ' or - are joined to their word.
_ARTICLES = {
    "": "the",  # of a name
    "af": "die 'n",
    "ar": "al- el-",
    "ca": "el la els les l' un una",
    "da": "den det de en et",
    "de": "der die das ein eine",
    "el": "ο η το οι τα ένας μια μία ένα",
    "en": "the a an",
    "es": "el la lo los las un una",
    "fr": "le la les l' un une",
    "gl": "o a os as un unha",
    "hu": "a az egy",
    "it": "il lo la i gli le l' un uno una un'",
    "nl": "de het een 't",
    "pt": "o a os as um uma",
    "sv": "den det de en ett",
    **dict.fromkeys(("no", "nb", "nn"), "den det de en ei et ein eit"),
}
_APOSTROPHES = "'’‘ʼʻʹ`´"
_NUMBER = re.compile(r"[0-9]+")
_THOUSANDS = re.compile(r",(?<=[0-9],)(?=[0-9]{3}(?![0-9]))")
_OTHER_SCRIPTS = 0x10000


def filing_key(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.replace("™", "").replace("´", ""))
    words = _THOUSANDS.sub("", text.casefold()).translate(_LETTERS).split()
    return _NUMBER.sub(_by_value, "!".join(words))[:LONGEST]


def without_article(text: str, language: str) -> str:
    """`language` is a code of two letters. One that is not known has no articles."""
    found = _article(language).match(text) if language in _ARTICLES else None
    return text[found.end() :] if found else text


def initial(text: str) -> str:
    """The letter under which it is filed, as it is written."""
    return next((c.upper()[0] for c in text if c.isalnum() and c not in _APOSTROPHES), "")


@cache
def _article(language: str) -> re.Pattern[str]:
    ways = (
        word.replace("'", "['’]") + ("" if word[-1] in "'-" else r"\s+")
        for word in _ARTICLES[language].split()
    )
    return re.compile(rf"\W*?(?:{'|'.join(ways)})(?=\W*\w)", re.IGNORECASE)


def _by_value(number: re.Match[str]) -> str:
    digits = number[0].lstrip("0")
    return f"{min(len(digits), 99):02}{digits}"


class _Letters(dict[int, str]):
    """What each character is filed as. The table of weights is loaded only for a rare one."""

    def __missing__(self, code: int) -> str:
        filed = _filed(chr(code))
        if len(self) < 30_000:
            self[code] = filed
        return filed


def _filed(character: str) -> str:
    kind = unicodedata.category(character)
    if character in _APOSTROPHES or kind == "Cf":
        return ""
    if kind == "Nd":
        return str(unicodedata.digit(character))
    if kind[0] not in "LMN":
        return " "
    if (base := unicodedata.normalize("NFD", character)[0]) in ascii_lowercase:
        return base
    return "".join(map(_weighing, _weights(character)))


def _weights(character: str) -> list[int]:
    digits = sort_key(character).partition(" ")[0]
    return [int(digits[start : start + 4], 16) for start in range(0, len(digits), 5)]


def _weighing(weight: int) -> str:
    """A Latin letter beyond a to z is filed as the one that it follows: ł as l, ŋ as n."""
    latin = _latin()
    if latin[0] <= weight < latin[-1]:
        return ascii_lowercase[bisect_right(latin, weight) - 1]
    return chr(_OTHER_SCRIPTS + weight)


@cache
def _latin() -> list[int]:
    return [_weights(letter)[0] for letter in f"{ascii_lowercase}α"]


_LETTERS = _Letters({ord("þ"): "th"})
