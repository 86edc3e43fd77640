"""The reader's language: the catalog, dates and numbers, and which values to prefer."""

import io
import re
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, cached_property, lru_cache, partial
from pathlib import Path

from babel import Locale
from babel.dates import format_date, format_skeleton, format_time
from babel.numbers import format_decimal

from solander.messages import N_, _, catalog, reader_languages, speakers
from solander.registry import Registry
from solander.site import Site, current_site
from solander.site.labels import own_labels
from solander.site.settings import setting
from solander.site.wording.locales import SOURCE_LANGUAGE as SOURCE_LANGUAGE
from solander.site.wording.locales import find_locale
from solander.site.wording.locales import is_language_tag as is_language_tag
from solander.site.wording.locales import primary as primary
from solander.site.wording.texts import CATALOGS as CATALOGS
from solander.site.wording.texts import is_usable
from solander.store.records import Values

from .translating.catalog import Catalog, compiled, words_in
from .translating.pseudo import PSEUDO, pseudo_words

_DATE = re.compile(r"(\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:[T ]\d\d:\d\d\S*)?)?)?", re.ASCII)
_NAMES = ("dc.contributor", "dc.creator", "crisrp.name", "person.familyName", "person.givenName")


setting(
    "languages.offered",
    (),
    N_("The languages of the interface, the default first. Empty for all that there are."),
    check=lambda codes, _site: (
        ""
        if all(code == PSEUDO or find_locale(code) for code in codes)
        else _("Give a language code, such as de or pt_BR.")
    ),
)


@lru_cache(maxsize=512)
def html_tag(tag: str | None) -> str | None:
    """Stored tags are often wrong, and a wrong one misleads a screen reader."""
    locale = find_locale(tag) if tag else None
    return str(locale).replace("_", "-") if locale else None


def is_name_field(field: str) -> bool:
    """Its values are different people, whatever languages they are tagged with."""
    return field.startswith(_NAMES)


@dataclass(frozen=True)
class Language:
    code: str  # what the reader asked for: it decides dates, numbers and values
    interface: str  # the nearest language that the interface has

    @property
    def tag(self) -> str:
        return self.interface.replace("_", "-")

    @cached_property
    def direction(self) -> str:
        return direction_of(self.interface)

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
        if len(present) < 2 or is_name_field(field):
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


def speak(language: Language, site: Site | None = None) -> None:
    """Binds the catalog once for a request, which makes each lookup a dictionary's."""
    _language.set(language)
    code = language.interface
    catalog.set(catalog_for(site, code) if site else _without_site(code, _added()))
    fallbacks = site.setting("site.languages") if site else ()
    reader_languages.set((language.code, code, *fallbacks))


speakers.append(lambda code, interface: speak(Language(code, interface), current_site()))


def choose_language(
    wishes: Iterable[str], labelled: Sequence[str] = (), offered: Sequence[str] = ()
) -> Language:
    """`labelled` are those for which the site has labels of its own. `offered` limits them all."""
    offered = offered or known_languages(labelled)
    codes = [str(locale) for locale in map(find_locale, wishes) if locale]
    interface = next((one for code in codes if (one := _nearest(code, offered))), offered[0])
    return Language(codes[0] if codes else interface.replace(PSEUDO, SOURCE_LANGUAGE), interface)


def _nearest(code: str, offered: Sequence[str]) -> str:
    """pt_BR serves a reader of pt_PT, if there is no pt."""
    kin = [one for one in offered if primary(one) == primary(code) and one != PSEUDO]
    return min(kin, key=lambda one: (one != code, one != primary(code)), default="")


def known_languages(labelled: Iterable[str] = ()) -> list[str]:
    codes = {*catalog_files(), *labelled, *(one.code for one in _added())} - {SOURCE_LANGUAGE}
    return [SOURCE_LANGUAGE, *sorted(code for code in codes if str(find_locale(code)) == code)]


def offered_languages(site: Site) -> list[str]:
    chosen = site.setting("languages.offered")
    codes = (code if code == PSEUDO else str(find_locale(code)) for code in chosen)
    return list(dict.fromkeys(codes)) or known_languages(site.labelled_languages)


def catalog_for(site: Site, code: str) -> Catalog:
    """The site's own words win over an add-on's, and those over ours; es_MX builds on es."""
    key = (Catalog, code, added := _added())
    if key not in site.memo:
        words: dict[str, str] = {}
        for one in _lineage(code):
            words |= _installed(one, added) | _usable(site, one)
        site.memo[key] = Catalog(code, words, _usable(site, SOURCE_LANGUAGE))
    found: Catalog = site.memo[key]
    return found


def installed_words(code: str) -> dict[str, str]:
    """What the language says without the site's own labels."""
    return _without_site(code, _added()).words


def _lineage(code: str) -> Iterable[str]:
    return dict.fromkeys((primary(code), code))


def _usable(site: Site, code: str) -> dict[str, str]:
    return {key: text for key, text in own_labels(site, code).items() if is_usable(key, text)}


@cache
def catalog_files() -> dict[str, Path]:
    return {path.parts[-3]: path for path in CATALOGS.glob("*/LC_MESSAGES/messages.po")}


@cache
def _catalog(code: str) -> dict[str, str]:
    if code == PSEUDO:
        return pseudo_words()
    return words_in(compiled(catalog_files()[code]), code) if code in catalog_files() else {}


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
        locale = find_locale(path.parts[-3])
        if locale is None:
            raise ValueError(f"{path}: {path.parts[-3]!r} is not a language.")
        try:
            messages = pofile.read_po(io.BytesIO(path.read_bytes()), locale, abort_invalid=True)
        except pofile.PoFileError as error:
            raise SyntaxError(str(error), (str(path), error.lineno + 1, 0, "")) from error
        for message, errors in messages.check():
            if not message.fuzzy:
                raise SyntaxError(str(errors[0]), (str(path), message.lineno, 0, ""))
        mofile.write_mo(target := io.BytesIO(), messages)
        entry = AddedCatalog(str(locale), target.getvalue())
        added_catalogs.add(f"{locale}#{path}", entry, replace=True)


def _added() -> tuple[AddedCatalog, ...]:
    return tuple(added_catalogs.values())


def _installed(code: str, added: tuple[AddedCatalog, ...]) -> dict[str, str]:
    words = dict(_catalog(code))
    for one in added:
        words |= words_in(one.compiled, code) if one.code == code else {}
    return words


@lru_cache(maxsize=64)
def _without_site(code: str, added: tuple[AddedCatalog, ...]) -> Catalog:
    return Catalog(
        code, {k: v for one in _lineage(code) for k, v in _installed(one, added).items()}
    )


@cache
def direction_of(code: str) -> str:
    return locale.text_direction if (locale := find_locale(code)) else "ltr"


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
        return _long_dates(code)(day)
    if not found[2]:
        return found[1]
    skeletons = Locale.parse(code).datetime_skeletons
    if "yMMMM" in skeletons:
        return format_skeleton("yMMMM", datetime.combine(day, datetime.min.time()), locale=code)
    return format_date(day, "LLLL y", locale=code)


@lru_cache(maxsize=64)
def _long_dates(code: str) -> Callable[[date], str]:
    """Finding the pattern costs more than filling it in."""
    locale = Locale.parse(code)
    return partial(locale.date_formats["long"].apply, locale=locale)


@lru_cache(maxsize=4096)
def _format_number(number: float, code: str) -> str:
    return format_decimal(number, locale=code)
