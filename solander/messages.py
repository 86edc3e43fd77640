"""Translates interface text with the catalog that is bound to the current request."""

from collections.abc import Callable, Mapping
from contextvars import ContextVar
from datetime import date
from gettext import NullTranslations

_ENGLISH = NullTranslations()

catalog: ContextVar[NullTranslations] = ContextVar("catalog", default=_ENGLISH)
# The reader's own, then those to fall back on. Empty where nobody is reading.
reader_languages: ContextVar[tuple[str, ...]] = ContextVar("reader_languages", default=())
# Each binds those two, given the first two of `reader_languages`. So a job speaks as its author.
speakers: list[Callable[[str, str], None]] = []


def _(message: str, /, **values: object) -> str:
    text = catalog.get().gettext(message)
    return _filled(text, message, values) if values else text


def pgettext(context: str, message: str, /, **values: object) -> str:
    """For a text that is spelled like another, and translated differently."""
    text = catalog.get().pgettext(context, message)
    return _filled(text, message, values) if values else text


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    text = catalog.get().ngettext(singular, plural, count)
    return _filled(text, singular if count == 1 else plural, {"count": count, **values})


def npgettext(context: str, singular: str, plural: str, count: int, /, **values: object) -> str:
    text = catalog.get().npgettext(context, singular, plural, count)
    return _filled(text, singular if count == 1 else plural, {"count": count, **values})


def N_(message: str) -> str:  # noqa: N802 - the name that Babel looks for
    """Marks text for extraction; it is translated later, where it is shown."""
    return message


def written_day(text: str) -> str:
    """A stored day as the reader writes it, for messages that are worded below the pages."""
    from babel.dates import format_date

    languages = reader_languages.get()
    try:
        return format_date(date.fromisoformat(text), "long", languages[0]) if languages else text
    except ValueError:
        return text


def _filled(text: str, source: str, values: Mapping[str, object]) -> str:
    """A translation can outlive the placeholders that it was checked against."""
    try:
        return text % values
    except (KeyError, TypeError, ValueError):
        return source % values
