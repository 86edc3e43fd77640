"""Writing plain pages and the site's notice, one language at a time."""

import re

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from wtforms import Field, StringField, TextAreaField, ValidationError

from solander.access.functions import EDIT_THEME, require
from solander.content.configuration import own_drafts, save_draft
from solander.content.validation import clean_text
from solander.errors import NotFound
from solander.messages import N_, _
from solander.site.drafts import draft_site, mark_of
from solander.site.menus.types import key_in, place_in
from solander.site.plain_pages import (
    LONGEST_NOTICE,
    LONGEST_PAGE,
    NOTICE,
    PlainPage,
    Wording,
    length_problem,
    slug_problem,
)
from solander.site.wording.locales import find_locale
from solander.store.tree import sort_key
from solander.ui.language import SOURCE_LANGUAGE, current_language, is_language_tag
from solander.ui.navigation.texts import reading_for
from solander.ui.page import Link, Page

from ...forms import required, status_of, tidy
from ...plain_pages import page_url
from ...request import gate
from ...shell import render_page
from .desk import PAGES_URL, NavigationDesk, Scope, only_theme_editors

blueprint = Blueprint("page_editor", __name__)
blueprint.before_request(only_theme_editors)

NOTICE_URL = "/admin/notice"


def _code(text: str | None) -> str:
    """As Babel writes it, so that es-mx and es_MX are one language."""
    text = tidy(text)
    first, *rest = re.split("[-_]", text)
    return str(find_locale(text) or "_".join([first.lower(), *rest]))


def _is_language(_form: FlaskForm, field: Field) -> None:
    if not is_language_tag(field.data):
        raise ValidationError(_("Give a language code, such as de or pt_BR."))


def _first_language() -> str:
    return _code(next(iter(gate().site.setting("site.languages")), SOURCE_LANGUAGE))


class NewPageForm(FlaskForm):  # type: ignore[misc]
    title = StringField(N_("Title"), [required], [tidy])
    slug = StringField(
        N_("End of the address"),
        filters=[tidy],
        description=N_("Leave it empty to make it from the title."),
    )
    language = StringField(N_("Language"), [_is_language], [_code])


class NoticeForm(FlaskForm):  # type: ignore[misc]
    language = StringField(
        N_("Language"), [_is_language], [_code], N_("A code, such as de or pt_BR.")
    )
    text = TextAreaField(
        N_("Text"),
        filters=[lambda text: clean_text((text or "").replace("\r\n", "\n")).strip()],
        description=N_(
            "In Markdown: **bold**, *italic*, [a link](/search), ## a heading, - a list."
        ),
    )


class PageForm(NoticeForm):
    title = StringField(N_("Title"), [required], [tidy])


@blueprint.route(PAGES_URL, methods=["GET", "POST"])
def index() -> ResponseReturnValue:
    scope, site = Scope(), draft_site()
    form = NewPageForm(data={"language": _first_language()})
    if form.validate_on_submit():
        title = form.title.data or ""
        slug = form.slug.data or "-".join(re.findall("[a-z0-9]+", sort_key(title)))[:60].strip("-")
        key = key_in("page", slug, scope.place)
        taken = site.document(key) and _("Another page has this address.")
        if problem := slug_problem(slug) or taken:
            form.slug.errors = [problem]
        else:
            page = PlainPage({form.language.data or "": Wording(title)})
            save_draft(gate().viewer, key, page, mark_of(site, key))
            return redirect(scope.url(f"{PAGES_URL}/{slug}"), 303)
    drafted = own_drafts(gate().viewer)
    rows = [
        (slug, page_url(slug, scope.node), page, key in drafted, gate().site.is_own(key))
        for name in site.names("page")
        if place_in(name) == scope.place
        and (
            page := site.document(
                key := key_in("page", slug := name.partition("@")[0], scope.place)
            )
        )
    ]
    return render_page(
        "admin/navigation/pages.html",
        Page(_("Pages") if scope.place else _("Pages and notice")),
        scope=scope,
        form=form,
        rows=rows,
        title_of=lambda page: page.languages and reading_for(page, site, current_language()).title,
        notice=site.document(NOTICE),
        changed=len(drafted),
    ), status_of(form)


class PageDesk(NavigationDesk):
    """`code` is the language being edited, and empty for one that is being added."""

    def __init__(self, kind: str, name: str, scope: Scope, base: str) -> None:
        super().__init__(kind, name, scope)
        self.base, self.is_notice = base, kind == NOTICE.kind
        self.languages = dict((self.site.document(self.key) or PlainPage()).languages)
        wanted = request.args.get("language") or next(iter(self.languages), "")
        self.code = wanted if wanted in self.languages else ""
        self.action = self.url(self.code or "new")

    def url(self, language: str = "") -> str:
        return self.scope.url(self.base, language=language)

    @property
    def preview(self) -> str:
        return self.scope.url(f"{self.base}/preview", language=self.code)


def page_desk(slug: str) -> PageDesk:
    if slug_problem(slug):
        raise NotFound(_("The draft has nothing called “%(name)s”.", name=slug))
    desk = PageDesk("page", slug, Scope(), f"{PAGES_URL}/{slug}")
    # If it was deleted meanwhile, a stale form still gives back what was typed.
    if desk.site.document(desk.key) is None and not desk.is_stale:
        raise NotFound(_("The draft has nothing called “%(name)s”.", name=slug))
    return desk


def notice_desk() -> PageDesk:
    require(gate().viewer, EDIT_THEME)
    if (scope := Scope()).place:
        raise NotFound
    return PageDesk(*NOTICE, scope, NOTICE_URL)


@blueprint.route(f"{PAGES_URL}/<slug>", methods=["GET", "POST"])
def edit_page(slug: str) -> ResponseReturnValue:
    desk = page_desk(slug)
    title = desk.languages[desk.code].title if desk.code else _("A new translation")
    return _edit(desk, PageForm, title or slug, page_url(slug, desk.scope.node))


@blueprint.route(NOTICE_URL, methods=["GET", "POST"])
def edit_notice() -> ResponseReturnValue:
    return _edit(notice_desk(), NoticeForm, _("Site-wide notice"), "")


def _edit(desk: PageDesk, kind: type[NoticeForm], title: str, address: str) -> ResponseReturnValue:
    old = desk.languages.get(desk.code, Wording())
    code = desk.code if desk.languages else _first_language()
    form = kind(data={"language": code, "title": old.title, "text": old.text}, **desk.form_source)
    if command := request.form.get("do"):
        answer = _remove(desk, whole=command == "drop")
    else:
        answer = _save(desk, form) if desk.accepts(form) else None
    crumb = Link(
        _("Pages") if desk.scope.place else _("Pages and notice"), desk.scope.url(PAGES_URL)
    )
    return answer or desk.show(
        "admin/navigation/page.html", Page(title, [crumb]), form=form, address=address
    )


def _save(desk: PageDesk, form: NoticeForm) -> ResponseReturnValue | None:
    code, text = form.language.data or "", form.text.data or ""
    if code != desk.code and code in desk.languages:
        form.language.errors = [_("Two translations have the same language.")]
    if problem := length_problem(text, LONGEST_NOTICE if desk.is_notice else LONGEST_PAGE):
        form.text.errors = [problem]
    elif desk.is_notice and not text:
        form.text.errors = [_("Fill this in.")]
    # In its old position: the first language is the last fall-back.
    languages = {code if one == desk.code else one: old for one, old in desk.languages.items()}
    languages[code] = Wording(form.data.get("title", ""), text)
    if form.errors or not desk.save(PlainPage(languages)):
        return None
    flash(_("Saved in the draft."))
    return redirect(desk.url(code), 303)


def _remove(desk: PageDesk, *, whole: bool) -> ResponseReturnValue | None:
    left = {} if whole else {code: one for code, one in desk.languages.items() if code != desk.code}
    if not desk.save(PlainPage(left) if left else None):
        return None
    flash(_("It is deleted in the draft."))
    return redirect(desk.url() if left else desk.scope.url(PAGES_URL), 303)
