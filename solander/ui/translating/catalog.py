"""All that one language says, in one dictionary, however many layers it came from."""

import io
from gettext import GNUTranslations, NullTranslations, c2py
from pathlib import Path

from solander.site.wording.locales import plurals_of
from solander.site.wording.texts import CONTEXT, Words

_INSTALLING = 600  # seconds, by which the files of one wheel may differ in age


class Catalog(NullTranslations):
    """`english` is the site's own English. It is kept apart, as its plural forms are English."""

    def __init__(self, code: str, words: Words, english: Words | None = None) -> None:
        super().__init__()
        self.code, self._english, self._own = code, english or {}, words
        self.words = {**self._english, **words}
        self._form_of = c2py(plurals_of(code).rule)

    def gettext(self, message: str) -> str:
        return self.words.get(message, message)

    def pgettext(self, context: str, message: str) -> str:
        """A catalog from before the text had a context still counts."""
        key = f"{context}{CONTEXT}{message}"
        return self._own.get(key) or self._own.get(message) or self.words.get(key, message)

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        return self._plural(msgid1, n) or (msgid1 if n == 1 else msgid2)

    def npgettext(self, context: str, msgid1: str, msgid2: str, n: int) -> str:
        return self._plural(f"{context}{CONTEXT}{msgid1}", n) or (msgid1 if n == 1 else msgid2)

    def _plural(self, key: str, n: int) -> str | None:
        own = self._own.get(f"{key}[{self._form_of(int(n))}]")
        return own or self._english.get(f"{key}[{int(n != 1)}]")


def compiled(path: Path) -> bytes:
    """A wheel has the .mo file. A checkout compiles in memory, and so needs no build step."""
    ready = path.with_suffix(".mo")
    if ready.exists() and ready.stat().st_mtime + _INSTALLING > path.stat().st_mtime:
        return ready.read_bytes()
    from babel.messages import mofile, pofile

    mofile.write_mo(target := io.BytesIO(), pofile.read_po(io.BytesIO(path.read_bytes())))
    return target.getvalue()


def words_in(mo: bytes, code: str) -> dict[str, str]:
    """Plural forms are put in our order, whichever rule the file has."""
    read, plurals = GNUTranslations(io.BytesIO(mo)), plurals_of(code)
    entries = read._catalog  # type: ignore[attr-defined]  # gettext has no way to list them
    theirs = [read.plural(plurals.example(form)) for form in range(plurals.count)]  # type: ignore[attr-defined]
    words = {}
    for key, text in entries.items():
        if isinstance(key, str):
            words[key] = text
        else:
            words |= {f"{key[0]}[{ours}]": text for ours, one in enumerate(theirs) if one == key[1]}
    return {key: text for key, text in words.items() if key and text}
