"""Language codes, and how many plural forms each language has."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from gettext import c2py

from babel import Locale, UnknownLocaleError

SOURCE_LANGUAGE = "en"

_TAG = re.compile(r"[a-zA-Z]{2,3}([_-][a-zA-Z0-9]{2,8}){0,3}")
_SAMPLES = (*range(1, 202), 0, 1_000_000)


def is_language_tag(text: str) -> bool:
    return _TAG.fullmatch(text) is not None


def primary(tag: str) -> str:
    return tag.replace("-", "_").partition("_")[0].lower()


@lru_cache(maxsize=512)
def find_locale(tag: str) -> Locale | None:
    try:
        return Locale.parse(tag.replace("-", "_")) if is_language_tag(tag) else None
    except (UnknownLocaleError, ValueError):
        return None


def own_name(code: str) -> str:
    """Of a language, in that language."""
    locale = find_locale(code)
    name = (locale and locale.get_display_name()) or code
    return name[0].upper() + name[1:]


@dataclass(frozen=True)
class Plurals:
    count: int
    rule: str  # as gettext writes it

    @cached_property
    def numbers(self) -> list[list[int]]:
        """For each form, some of the numbers that take it."""
        form_of = c2py(self.rule)
        return [[n for n in _SAMPLES if form_of(n) == form] for form in range(self.count)]

    @property
    def header(self) -> tuple[str, str]:
        return "Plural-Forms", f"nplurals={self.count}; plural={self.rule};"

    def example(self, form: int) -> int:
        return next(iter(self.numbers[form]), _SAMPLES[-1])


@lru_cache(maxsize=512)
def plurals_of(code: str) -> Plurals:
    locale = find_locale(code)
    if locale is None or locale.language == SOURCE_LANGUAGE:
        return Plurals(2, "(n != 1)")
    from babel.messages.plurals import get_plural  # slow to load

    found = get_plural(locale)
    if found.num_plurals == 3 and "1000000" in found.plural_expr:
        # Newer Babels give Romance languages a form for millions, which would renumber stored ones.
        form_of = c2py(found.plural_expr)
        return Plurals(2, "(n > 1)" if form_of(0) == form_of(1) else "(n != 1)")
    return Plurals(found.num_plurals, found.plural_expr)
