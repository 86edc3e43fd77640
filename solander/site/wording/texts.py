"""A text that can be translated, and the keys under which its translation is kept.

The key is the English text. A context stands before it, and the number of a plural form after.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from solander.home import HOME
from solander.messages import _, ngettext

from .locales import Plurals

if TYPE_CHECKING:
    from babel.messages import Message

CATALOGS = HOME / "translations"
TEMPLATE = CATALOGS / "messages.pot"
CONTEXT = "\x04"  # as in gettext

Words = Mapping[str, str]  # translations by key

_FORM = re.compile(r"(.+)\[\d\]", re.DOTALL)
_NAMED = re.compile(r"%\([^()]*\)[#0 +\-.\d]*[a-zA-Z]?")
_BARE = re.compile(r"%[sd]\b")
_BRACED = re.compile(r"\{\w+\}")  # filled in by scripts
_COUNTS = frozenset({"%(count)d", "%(count)s", "%(number)s"})


@dataclass(frozen=True)
class Text:
    source: str
    plural: str = ""
    context: str = ""
    places: tuple[str, ...] = ()  # where it is used

    @property
    def key(self) -> str:
        return f"{self.context}{CONTEXT}{self.source}" if self.context else self.source

    def keys(self, plurals: Plurals) -> list[str]:
        if not self.plural:
            return [self.key]
        return [f"{self.key}[{form}]" for form in range(plurals.count)]

    def forms(self, words: Words, plurals: Plurals) -> list[str]:
        return [words.get(key, "") for key in self.keys(plurals)]

    def fault(self, forms: Sequence[str], plurals: Plurals) -> str:
        """What is wrong with this translation. Empty if nothing is."""
        wanted = len(self.keys(plurals))
        if len(forms) != wanted or not all(forms):
            return ngettext(
                "This needs %(count)d translation.",
                "This needs %(count)d translations, one for each plural form.",
                wanted,
            )
        for form, text in enumerate(forms):
            # A form that stands for one number, or for 0 and 1, may spell that out.
            exact = bool(self.plural) and len(plurals.numbers[form]) <= 2
            if fault := self._fault(text, _COUNTS if exact else frozenset()):
                return fault
        return ""

    def _fault(self, text: str, optional: frozenset[str]) -> str:
        source = f"{self.source} {self.plural}"
        wanted, given = _placeholders(source), _placeholders(text)
        allowed = wanted | {"%(count)d"} if self.plural else wanted
        if extra := given - allowed:
            return _("The original has no placeholder %(names)s.", names=", ".join(sorted(extra)))
        missing = (wanted - given - optional) | {
            one for one in _BRACED.findall(source) if one not in text
        }
        if missing:
            return _("The placeholder %(names)s is missing.", names=", ".join(sorted(missing)))
        if allowed and "%" in _NAMED.sub("", text.replace("%%", "")):
            return _("Write a percent sign twice in a text that has placeholders.")
        return ""


def _placeholders(text: str) -> set[str]:
    text = text.replace("%%", "")
    return {*_NAMED.findall(text), *_BARE.findall(text)}


def is_usable(key: str, translation: str) -> bool:
    """A quick test that needs no template, for what was stored before anything checked it."""
    allowed = _placeholders(key) | (_COUNTS if _FORM.fullmatch(key) else set())
    named = set(_NAMED.findall(translation.replace("%%", "")))
    return bool(key and translation) and named <= allowed


def text_of(message: "Message") -> Text:
    source, plural = (message.id, "") if isinstance(message.id, str) else message.id
    places = tuple(path for path, _line in message.locations)
    return Text(source, plural, message.context or "", places)


def text_for(key: str, known: Mapping[str, Text]) -> Text:
    """The text that a stored key belongs to. Any other key is a label key."""
    if (form := _FORM.fullmatch(key)) and (text := known.get(form[1])) and text.plural:
        return text
    context, _mark, source = key.rpartition(CONTEXT)
    if form and form[1] not in known and _placeholders(key) & _COUNTS:  # an add-on's
        source = source[: -len("[0]")]
        return Text(source, source, context)
    return known.get(key) or Text(source, "", context)


@cache
def template_texts() -> dict[str, Text]:
    """All of our own, by key."""
    from babel.messages import pofile

    with TEMPLATE.open("rb") as source:
        texts = (text_of(message) for message in pofile.read_po(source) if message.id)
        return {text.key: text for text in texts}
