"""Which legacy code page a text is in. Where two are as likely, the user is asked."""

import re
import unicodedata
from collections.abc import Callable

from solander.errors import invalid
from solander.messages import _

_ENOUGH = 200  # bytes beyond ASCII, to go by the frequency of letters
_ENOUGH_KOREAN = 50
_LATIN = ["cp1252", "cp1250", "cp1254", "cp1257", "iso8859_2", "mac_roman", "cp850"]
_ALPHABETS = {
    "cp1251": "CYRILLIC",
    "koi8_r": "CYRILLIC",
    "cp866": "CYRILLIC",
    "cp1253": "GREEK",
    "cp1255": "HEBREW LETTER",
    "cp1256": "ARABIC",
    "cp874": "THAI CHARACTER",
}
# The first bytes of the characters in everyday use, and of punctuation.
_EVERYDAY = {
    "gb18030": {*range(0xA1, 0xA4), *range(0xB0, 0xD8)},
    "cp949": {*range(0xA1, 0xA4), *range(0xB0, 0xC9)},
    "cp932": {*range(0x81, 0x84), *range(0x88, 0x99)},
    "cp950": set(range(0xA1, 0xC7)),
}
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")
_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]*+[^\x00-\x7f][A-Za-z\x80-\U0010ffff]*")
_PUNCTUATION = re.compile("[«»„“”‘’–—…№\xa0،؛؟]")
_LOOSE_THAI_MARK = re.compile("(?<![ก-ฮ\u0e31\u0e34-\u0e3a])[\u0e31\u0e34-\u0e3a\u0e47-\u0e4e]")


def guess_code_page(data: bytes, where: str) -> str:
    """Raises Invalid, with the readings that are possible, if it is unclear."""
    runs = re.findall(rb"[\x80-\xff]+", data)
    size = sum(map(len, runs))
    pages = [page for page in (*_EVERYDAY, *_ALPHABETS) if _is_plausible(data, page)]
    # In a Latin alphabet, letters with accents stand among plain ones.
    if not pages and sum(len(run) for run in runs if len(run) > 3) * 5 <= size:
        pages = _latin(data)
    elif "cp949" in pages and size >= _ENOUGH_KOREAN:
        pages = ["cp949"]  # Korean passes for Chinese, but that much Chinese not for Korean
    elif len(pages) > 1 and size >= _ENOUGH:
        pages = _by_frequency(data, pages)
    if len(pages) == 1:
        return pages[0]
    message = _("Its encoding is unclear. Name it with --encoding.")
    readings = [f"{page}: “{_first_words(data, page)}”" for page in pages]
    line = len(re.findall(rb"\r\n?|\n", data[: data.find(runs[0])] if runs else b"")) + 1
    raise invalid(f"{where} line {line}", " ".join([message, "; ".join(readings)]).strip())


def _first_words(data: bytes, page: str) -> str:
    return " ".join(_BEYOND_ASCII.findall(data.decode(page))[:3])[:20]


def _is_plausible(data: bytes, page: str) -> bool:
    try:
        text = data.decode(page)
    except UnicodeDecodeError:
        return False
    if page in _ALPHABETS:
        words = _WORD.findall(_PUNCTUATION.sub(" ", text))
        return _mostly(words, lambda word: _is_word(word, _ALPHABETS[page]))
    runs = _BEYOND_ASCII.findall(text)
    # Two accented letters, or one with a plain one, can pass for a single character.
    return _mostly(runs, lambda run: len(run) > 1, 0.6) and _mostly(
        list("".join(runs)), lambda sign: _is_everyday(sign.encode(page, "replace"), page)
    )


def _is_everyday(code: bytes, page: str) -> bool:
    lowest = 0xA1 if page in ("gb18030", "cp949") else 0x40
    return len(code) == 2 and code[0] in _EVERYDAY[page] and code[1] >= lowest


def _is_word(word: str, alphabet: str) -> bool:
    is_cased_well = word[1:] == word[1:].lower() or word.isupper()
    names = (unicodedata.name(letter, "") for letter in word)
    is_whole = len(word) > 1 and not _LOOSE_THAI_MARK.search(word)
    return is_whole and is_cased_well and all(name.startswith(alphabet) for name in names)


def _mostly(parts: list[str], holds: Callable[[str], bool], share: float = 0.85) -> bool:
    parts = parts[:5000]
    return bool(parts) and sum(len(p) for p in parts if holds(p)) >= share * sum(map(len, parts))


def _by_frequency(data: bytes, pages: list[str]) -> list[str]:
    from charset_normalizer import from_bytes  # slow to load, and seldom needed

    if len(wide := [page for page in pages if page in _EVERYDAY]) == 1:
        return wide
    words = b" ".join(re.findall(rb"(?:[\x80-\xff][\x40-\xff]?)+", data)[:5000])
    best = from_bytes(words, cp_isolation=wide or pages).best()
    return [best.encoding] if best and best.encoding in pages and best.coherence else pages


def _latin(data: bytes) -> list[str]:
    from charset_normalizer import from_bytes

    matches = from_bytes(data, cp_isolation=_LATIN)
    best = matches.best()
    # On short Western text the guess is often a neighbouring code page, which garbles it.
    western = [match for match in matches if "cp1252" in match.could_be_from_charset]
    if best and not (western and western[0].chaos <= best.chaos + 0.05):
        return [best.encoding]
    return [] if "\ufffd" in data.decode("cp1252", "replace") else ["cp1252"]
