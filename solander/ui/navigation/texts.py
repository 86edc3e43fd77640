"""Which of a text's languages a reader gets."""

from collections.abc import Collection
from typing import NamedTuple

from markupsafe import Markup

from solander.site import Site
from solander.site.deposit.types import Text
from solander.site.plain_pages import NOTICE, PlainPage
from solander.site.wording.locales import find_locale

from ..labels import labels_for
from ..language import Language, html_tag, primary
from ..markup import tag
from ..prose import markdown_text


def nearest(codes: Collection[str], wishes: Collection[str]) -> str | None:
    """The first wish that is there, or a variant of its language."""
    for wish in wishes:
        variants = (code for code in codes if code and primary(code) == primary(wish))
        if found := next((c for c in (wish, primary(wish)) if c in codes), next(variants, None)):
            return found
    return None


def label_of(text: Text, site: Site, language: Language) -> tuple[str, str]:
    """The words, and their language if that is not the page's."""
    texts = {c: one for c, one in text.items() if one} if isinstance(text, dict) else {"": text}
    code = nearest(texts, (language.code, language.interface))
    if code is None and ("" in texts or not texts):
        return labels_for(site, language).text(texts.get("", "")), ""
    code = code or next(iter(texts))
    return texts[code], "" if code == language.interface else html_tag(code) or ""


class Reading(NamedTuple):
    """A page in one language."""

    code: str
    title: str
    html: Markup

    @property
    def lang(self) -> str:
        return self.code.replace("_", "-")

    @property
    def direction(self) -> str:
        locale = find_locale(self.code)
        return locale.text_direction if locale else "auto"


def reading_in(page: PlainPage, code: str) -> Reading:
    wording = page.languages[code]
    return Reading(code, wording.title, markdown_text(wording.text, top=2))


def reading_for(page: PlainPage, site: Site, language: Language) -> Reading:
    wishes = (language.code, language.interface, *site.setting("site.languages"))
    return reading_in(page, nearest(page.languages, wishes) or next(iter(page.languages)))


def site_notice(site: Site, language: Language) -> Markup:
    """The line of the setting `site.notice`, and the notice in the reader's language."""
    key = ("notice", language.code, language.interface)
    if key not in site.memo:
        line, notice = site.setting("site.notice"), site.document(NOTICE)
        parts = [tag("p", line, class_="site-notice")] if line else []
        if notice and notice.languages:
            one = reading_for(notice, site, language)
            parts += [tag("div", one.html, class_="site-notice", lang=one.lang, dir=one.direction)]
        site.memo[key] = Markup().join(parts)
    drawn: Markup = site.memo[key]
    return drawn
