"""Find and replace in one text, within limits of time and size."""

import re
import time
import unicodedata

import regex

from solander.errors import SolanderError, invalid
from solander.messages import _
from solander.site.deposit.validators import validators

from .operations import Replace

SECONDS = 2.0  # that a pattern may take beyond its share
SHARE = 0.002  # seconds for each value
MOST_ADDED = 100_000  # characters, to one value

_REFERENCE = re.compile(r"\\([0-9\\])")


def normal(text: str) -> str:
    """An accent may be stored apart from its letter."""
    return unicodedata.normalize("NFC", text)


class Replacer:
    def __init__(self, wanted: Replace) -> None:
        """Raises Invalid, naming `old` or `new`."""
        self._wanted, self._seconds, self._added = wanted, SECONDS, 0
        old = normal(wanted.old)
        if wanted.matching != "pattern":
            old = regex.escape(old) if wanted.matching == "part" else rf"\A{regex.escape(old)}\Z"
        elif problem := validators["pattern"].problem_with(old):
            raise invalid("old", problem)
        self._pattern = regex.compile(old, regex.IGNORECASE if wanted.any_case else 0)
        for name in _REFERENCE.findall(wanted.new) if wanted.matching == "pattern" else ():
            if name != "\\" and int(name) > self._pattern.groups:
                raise invalid("new", _("The pattern has no group %(number)s.", number=name))

    def __call__(self, text: str) -> str:
        self._seconds, self._added = min(self._seconds, SECONDS) + SHARE, 0
        started = time.thread_time()
        try:
            new, found = self._pattern.subn(self._filled, normal(text), timeout=SECONDS)
        except (TimeoutError, MemoryError):
            raise _too_slow() from None
        self._seconds -= time.thread_time() - started
        if self._seconds < 0:
            raise _too_slow()
        return new if found else text

    def _filled(self, match: regex.Match[str]) -> str:
        new = self._wanted.new
        if self._wanted.matching == "pattern":
            new = _REFERENCE.sub(lambda m: m[1] if m[1] == "\\" else match[int(m[1])] or "", new)
        self._added += len(new) - len(match[0])
        if self._added > MOST_ADDED:
            raise SolanderError(_("This would make a value far too long."))
        return new


def _too_slow() -> SolanderError:
    return SolanderError(_("The pattern takes too long. Make it simpler."))
