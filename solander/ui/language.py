"""The reader's language: the catalog, dates and numbers, and which values to prefer."""

import io
import re
from collections.abc import Iterable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, lru_cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path

from babel import Locale, UnknownLocaleError
from babel.dates import format_date, format_skeleton, format_time
from babel.numbers import format_decimal

from solander.home import HOME
from solander.messages import catalog
from solander.registry import Registry
from solander.store.records import Values

SOURCE_LANGUAGE = "en"
CATALOGS = HOME / "translations"

_TAG = re.compile(r"[a-zA-Z]{2,3}([_-][a-zA-Z0-9]{2,8}){0,3}")
_DATE = re.compile(r"(\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:[T ]\d\d:\d\d\S*)?)?)?", re.ASCII)
_NAMES = ("dc.contributor", "dc.creator", "crisrp.name", "person.familyName", "person.givenName")


def is_language_tag(text: str) -> bool:
    return _TAG.fullmatch(text) is not None


def primary(tag: str) -> str:
    return tag.replace("-", "_").partition("_")[0].lower()


def html_tag(tag: str | None) -> str | None:
    """Stored tags are often wrong, and a wrong one misleads a screen reader."""
    locale = _locale(tag) if tag else None
    return str(locale).replace("_", "-") if locale else None


@lru_cache(maxsize=512)
def _locale(tag: str) -> Locale | None:
    try:
        return Locale.parse(tag.replace("-", "_")) if is_language_tag(tag) else None
    except (UnknownLocaleError, ValueError):
        return None


@dataclass(frozen=True)
class Language:
    code: str  # what the reader asked for: it decides dates, numbers and values
    interface: str  # the nearest language that the interface has

    @property
    def tag(self) -> str:
        return self.interface.replace("_", "-")

    @property
    def direction(self) -> str:
        return _direction(self.interface)

    def date(self, text: str) -> str | None:
        """At the stored precision. None if the text is no date."""
        return _format_date(text, self.code)

    def moment(self, text: str) -> str:
        time = format_time(datetime.fromisoformat(text), "short", locale=self.code)
        return f"{self.date(text)}, {time} UTC"

    def number(self, number: float) -> str:
        return _format_number(number, self.code)

    def preferred(self, field: str, values: Values, fallbacks: Sequence[str]) -> Values:
        """Drops other languages' values where there are some in this one. Never names or links."""
        present = {primary(value.language) for value in values if value.language}
        if len(present) < 2 or field.startswith(_NAMES):
            return values
        best = next(
            (code for code in map(primary, (self.code, *fallbacks)) if code in present), None
        )
        if best is None:
            return values
        return tuple(
            v for v in values if v.authority or not v.language or primary(v.language) == best
        )


ENGLISH = Language(SOURCE_LANGUAGE, SOURCE_LANGUAGE)
_language: ContextVar[Language] = ContextVar("language", default=ENGLISH)


def current_language() -> Language:
    return _language.get()


def speak(language: Language) -> None:
    """Binds the catalog once for a request, which makes each lookup a dictionary's."""
    _language.set(language)
    ours = _catalog(language.interface)
    added = tuple(one for one in added_catalogs.values() if one.code == language.interface)
    catalog.set(_stacked(ours, added) if added else ours)


def choose_language(wishes: Iterable[str], labelled: Sequence[str] = ()) -> Language:
    """`labelled` are the languages for which the site has labels of its own."""
    codes = [str(locale) for locale in map(_locale, wishes) if locale] or [SOURCE_LANGUAGE]
    offered = {SOURCE_LANGUAGE, *catalog_files(), *labelled}
    offered.update(one.code for one in added_catalogs.values())
    spoken = (tag for code in codes for tag in (code, primary(code)) if tag in offered)
    return Language(codes[0], next(spoken, SOURCE_LANGUAGE))


@cache
def catalog_files() -> dict[str, Path]:
    return {path.parts[-3]: path for path in CATALOGS.glob("*/LC_MESSAGES/messages.po")}


@cache
def _catalog(code: str) -> NullTranslations:
    """Compiled in memory on first use, so that a changed .po file needs no build step."""
    if code not in catalog_files():
        return NullTranslations()
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with catalog_files()[code].open("rb") as source:
        mofile.write_mo(compiled, pofile.read_po(source))
    return GNUTranslations(io.BytesIO(compiled.getvalue()))


@dataclass(frozen=True)
class AddedCatalog:
    code: str
    compiled: bytes


added_catalogs: Registry[AddedCatalog] = Registry("catalog")


def add_catalogs(folder: str | Path) -> None:
    """An add-on's `<language>/LC_MESSAGES/messages.po` files. Their words win over ours."""
    from babel.messages import mofile, pofile

    paths = sorted(Path(folder).absolute().glob("*/LC_MESSAGES/messages.po"))
    if not paths:
        raise ValueError(f"{folder} has no file like es/LC_MESSAGES/messages.po.")
    for path in paths:
        locale = _locale(path.parts[-3])
        if locale is None:
            raise ValueError(f"{path}: {path.parts[-3]!r} is not a language.")
        try:
            messages = pofile.read_po(io.BytesIO(path.read_bytes()), locale, abort_invalid=True)
        except pofile.PoFileError as error:
            raise SyntaxError(str(error), (str(path), error.lineno + 1, 0, "")) from error
        for message, errors in messages.check():
            if not message.fuzzy:
                raise SyntaxError(str(errors[0]), (str(path), message.lineno, 0, ""))
        mofile.write_mo(compiled := io.BytesIO(), messages)
        entry = AddedCatalog(str(locale), compiled.getvalue())
        added_catalogs.add(f"{locale}#{path}", entry, replace=True)


@lru_cache(maxsize=64)
def _stacked(below: NullTranslations, added: tuple[AddedCatalog, ...]) -> NullTranslations:
    for one in added:
        above = GNUTranslations(io.BytesIO(one.compiled))
        above.add_fallback(below)
        below = above
    return below


@cache
def _direction(code: str) -> str:
    return Locale.parse(code).text_direction


@lru_cache(maxsize=16384)
def _format_date(text: str, code: str) -> str | None:
    found = _DATE.fullmatch(text)
    if not found:
        return None
    try:
        day = date(int(found[1]), int(found[2] or 1), int(found[3] or 1))
    except ValueError:
        return None
    if found[3]:
        return format_date(day, "long", locale=code)
    if not found[2]:
        return found[1]
    skeletons = Locale.parse(code).datetime_skeletons
    if "yMMMM" in skeletons:
        return format_skeleton("yMMMM", datetime.combine(day, datetime.min.time()), locale=code)
    return format_date(day, "LLLL y", locale=code)


@lru_cache(maxsize=4096)
def _format_number(number: float, code: str) -> str:
    return format_decimal(number, locale=code)
