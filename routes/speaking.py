"""Which language a request is answered in, and the selector that offers the others."""

from functools import cache
from gettext import NullTranslations
from typing import cast
from urllib.parse import urlencode

from flask import Blueprint, request
from flask_wtf import FlaskForm
from markupsafe import Markup, escape
from wtforms.i18n import get_translations

from solander.messages import N_, catalog, npgettext, pgettext
from solander.site import Site
from solander.site.wording.locales import SOURCE_LANGUAGE, own_name
from solander.store.collation import alphabetical
from solander.ui.language import (
    Language,
    choose_language,
    current_language,
    offered_languages,
    speak,
)
from solander.ui.markup import spoken
from solander.ui.templates import render, theme_templates

LANGUAGE_COOKIE = "language"
MOST_REMEMBERED = 500  # ways of asking for a language
_QUERY = "@query@"

blueprint = Blueprint("speaking", __name__)
blueprint.add_app_template_global(pgettext)
blueprint.add_app_template_global(npgettext)
blueprint.add_app_template_filter(spoken)
blueprint.add_app_template_filter(own_name, "language_name")


def speak_to_reader(site: Site) -> None:
    get = request.environ.get
    asked = request.args.get("lang", "") if get("QUERY_STRING") else ""
    kept = request.cookies.get(LANGUAGE_COOKIE, "") if get("HTTP_COOKIE") else ""
    key = (asked, kept, get("HTTP_ACCEPT_LANGUAGE"))
    chosen: dict[object, Language] = site.memo.setdefault(Language, {})
    if (language := chosen.get(key)) is None:
        wishes = [*filter(None, (asked, kept)), *request.accept_languages.values()]
        language = choose_language(wishes[:10], offered=offered_languages(site))
        if len(chosen) < MOST_REMEMBERED and len(repr(key)) < 300:
            chosen[key] = language
    speak(language, site)


@blueprint.app_template_global()
def language_choice(site: Site) -> Markup:
    """Drawn once for each language. A page only adds its own query to the links."""
    key = (language_choice, current_language().interface, theme_templates())
    if key not in site.memo:
        site.memo[key] = _drawn_choice(site)
    parts: list[str] = site.memo[key]
    return Markup(_link_start().join(parts) if len(parts) > 1 else "")


def _drawn_choice(site: Site) -> list[str]:
    codes = alphabetical(offered_languages(site), own_name)
    if len(codes) < 2:
        return []
    drawn = render("shell/languages.html", codes=codes, language=current_language(), query=_QUERY)
    return str(drawn).split(f'href="{_QUERY}')


def _link_start() -> str:
    if request.method == "POST":  # its address may be no page
        return 'href="/?'
    if not request.query_string:
        return 'href="?'
    pairs = [pair for pair in request.args.items(multi=True) if pair[0] != "lang"]
    return f'href="?{escape(urlencode(pairs))}&amp;' if pairs else 'href="?'


# Those of WTForms' messages that our forms can show, so that they can be found and changed.
_OF_FORMS = (
    N_("Not a valid choice."),
    N_("Not a valid integer value."),
    N_("This field is required."),
)


class _FormMessages:
    """Our catalog, and then the one that WTForms brings."""

    def gettext(self, message: str) -> str:
        ours = catalog.get().gettext(message)
        return ours if ours != message else self._theirs().gettext(message)

    def ngettext(self, singular: str, plural: str, count: int) -> str:
        return self._theirs().ngettext(singular, plural, count)

    def _theirs(self) -> NullTranslations:
        return _wtforms_catalog(current_language().interface)


@cache
def _wtforms_catalog(code: str) -> NullTranslations:
    return cast(NullTranslations, get_translations([code, SOURCE_LANGUAGE]))


FlaskForm.Meta.get_translations = lambda _meta, _form: _FormMessages()
