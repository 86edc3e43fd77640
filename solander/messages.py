"""Translates interface text with the catalog that is bound to the current request."""

from contextvars import ContextVar
from gettext import NullTranslations

_ENGLISH = NullTranslations()

catalog: ContextVar[NullTranslations] = ContextVar("catalog", default=_ENGLISH)


def _(message: str, /, **values: object) -> str:
    text = catalog.get().gettext(message)
    return text % values if values else text


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    return catalog.get().ngettext(singular, plural, count) % {"count": count, **values}


def N_(message: str) -> str:  # noqa: N802 - the name that Babel looks for
    """Marks text for extraction; it is translated later, where it is shown."""
    return message
