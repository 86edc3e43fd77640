"""Gettext's .po files."""

import io
import re
from collections.abc import Iterable, Mapping
from gettext import c2py

from babel import UnknownLocaleError
from babel.messages import Catalog, pofile

from solander.errors import Report, invalid
from solander.messages import _
from solander.site.wording.locales import find_locale, plurals_of
from solander.site.wording.texts import Text, Words, text_of

from ..text import decode_text

_CHARSET = re.compile(
    rb'^"Content-Type: [^"]*charset=(?!CHARSET|(?i:utf-?8))([\w-]+)', re.MULTILINE
)


def read_po(
    data: bytes, where: str, known: Mapping[str, Text], report: Report, code: str = ""
) -> tuple[str, dict[str, str]]:
    """Its language, else `code`, and its translations, without the fuzzy ones."""
    declared = _CHARSET.search(data)
    source = decode_text(data, where, report, declared[1].decode() if declared else None)
    catalog = _parsed(source, where)
    named = (catalog.locale_identifier or code).partition("@")[0]
    if (locale := find_locale(named)) is None:
        raise invalid(where, _("Name its language in the header, as in “Language: de”."))
    code, words = str(locale), dict[str, str]()
    plurals = plurals_of(code)
    if "Plural-Forms:" not in source:
        catalog.mime_headers = [plurals.header]
    order = _order(catalog, code, where)
    for message in catalog:
        strings = [message.string or ""] if not message.pluralizable else list(message.string or ())
        if not message.id or not any(strings):
            continue
        place = _("%(file)s, line %(line)d", file=where, line=message.lineno or 0)
        if message.fuzzy:
            report.warn(place, _("This is marked as fuzzy, so it is left out."))
            continue
        text = known.get(text_of(message).key) or text_of(message)
        forms = [str(one) for one in strings]
        if message.pluralizable and len(forms) >= catalog.num_plurals:
            forms = [forms[form] for form in order]
        if fault := text.fault(forms, plurals):
            report.error(place, f"“{text.source[:80]}”: {fault}")
        else:
            words.update(zip(text.keys(plurals), forms, strict=True))
    return code, words


def _parsed(text: str, where: str) -> Catalog:
    try:
        lines = io.StringIO(text, newline=None)
        catalog = pofile.read_po(lines, abort_invalid=True)
    except pofile.PoFileError as error:
        place = _("%(file)s, line %(line)d", file=where, line=error.lineno + 1)
        raise invalid(place, _("This is not how a .po file is written.")) from error
    except (ValueError, LookupError, UnknownLocaleError) as error:
        raise invalid(where, _("This is not how a .po file is written.")) from error
    if not len(catalog):
        raise invalid(where, _("It holds no labels."))
    return catalog


def _order(catalog: Catalog, code: str, where: str) -> list[int]:
    """For each of our plural forms, the file's."""
    plurals = plurals_of(code)
    try:
        form_of = c2py(catalog.plural_expr)
        order = [form_of(plurals.example(form)) for form in range(plurals.count)]
    except (ValueError, ArithmeticError):
        order = [-1]
    if not all(0 <= form < catalog.num_plurals for form in order):
        raise invalid(where, _("The header “Plural-Forms” is wrong."))
    return order


def write_po(code: str, texts: Iterable[Text], words: Words, comment: str = "# Solander") -> bytes:
    catalog = Catalog(code, project="Solander", header_comment=comment, fuzzy=False)
    catalog.mime_headers = [plurals_of(code).header]
    for text in texts:
        forms = text.forms(words, plurals_of(code))
        catalog.add(
            (text.source, text.plural) if text.plural else text.source,
            tuple(forms) if text.plural else forms[0],
            locations=[(place, 0) for place in text.places[:3]],
            context=text.context or None,
        )
    pofile.write_po(target := io.BytesIO(), catalog, width=100, include_lineno=False)
    return target.getvalue()
