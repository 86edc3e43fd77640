"""Editing one theme, beside a preview of the draft."""

from urllib.parse import urlencode

from flask import Blueprint, Response, abort, flash, redirect, request, send_file
from flask.typing import ResponseReturnValue
from msgspec.structs import replace

from solander.content.themes import with_files
from solander.errors import Forbidden, Invalid, Report, invalid
from solander.messages import _
from solander.search.finding import Search, find
from solander.site.themes.checks import check_theme
from solander.site.themes.files import IMAGES, suffix
from solander.site.themes.tokens import COLOURS, FONTS, SCHEMES, SIZES, palette
from solander.site.themes.types import Theme
from solander.site.themes.words import theme_title
from solander.ui import urls
from solander.ui.templates import render

from ...assets import file_of
from ...forms import show_faults
from ...looks import PREVIEW, draft_outfit, may_preview
from ...request import gate, is_partial
from ...shell import render_page
from .desk import THEMES, ThemeDesk, only_theme_editors, uploaded
from .form import ThemeForm

blueprint = Blueprint("theme_editor", __name__, url_prefix=f"{THEMES}/<name>")
blueprint.before_request(only_theme_editors)

_RESETS = {"colours": SCHEMES, "fonts": ("fonts",), "sizes": ("sizes",)}


@blueprint.route("", methods=["GET", "POST"])
def edit(name: str) -> ResponseReturnValue:
    desk = ThemeDesk(name)
    form = ThemeForm(desk)
    again = f"{desk.url}?{urlencode({'open': _open()}, True)}".removesuffix("?")
    if command := request.form.get("do"):
        if desk.save(_after(desk, command)):
            flash(_("Saved in the draft."))
            return redirect(THEMES if command == "remove" else again, 303)
    elif desk.accepts(form) and _save(desk, form):
        if not is_partial():
            flash(_("Saved in the draft."))
            return redirect(again, 303)
        desk = ThemeDesk(name)
    status = 409 if desk.conflict and not form.saved else 422 if form.errors else 200
    context = {"desk": desk, "form": form, "warnings": _warnings(desk), "stale": status == 409}
    if is_partial():
        return render("admin/themes/state.html", **context), status
    tokens = {"colours": COLOURS, "fonts": FONTS, "sizes": SIZES, "opened": _open()}
    return render_page("admin/themes/editor.html", desk.page, **context, **tokens), status


def _open() -> list[str]:
    """The sections that were open when the form was sent."""
    return request.values.getlist("open")[:10]


def _after(desk: ThemeDesk, command: str) -> Theme | None:
    if command == "remove":
        return None
    if command == "extend" and (base := request.form.get("extends", "")) in dict(desk.bases):
        return replace(desk.theme, extends=base)
    if command in _RESETS:
        return replace(desk.theme, **{part: {} for part in _RESETS[command]})
    raise invalid("", _("The request could not be understood."))


def _save(desk: ThemeDesk, form: ThemeForm) -> bool:
    theme = form.theme
    try:
        for part in ("logo", "favicon"):
            for file in uploaded(f"new-{part}")[:1]:
                if suffix(file.name) not in IMAGES:
                    raise invalid(part, _("Choose an image."))
                theme = replace(with_files(theme, {file.name: file.data}), **{part: file.name})
        with_files(theme, {})  # the typed CSS counts towards a limit
    except Invalid as error:
        show_faults(form, error)
        return False
    form.saved = (theme == desk.theme and not desk.exists) or desk.save(theme)
    return form.saved


def _warnings(desk: ThemeDesk) -> list[str]:
    if not desk.exists:
        return []
    check_theme(desk.name, desk.theme, desk.themes.site, report := Report())
    title, faults = theme_title(desk.name, desk.site), (*report.errors, *report.warnings)
    return [str(fault).removeprefix(title).lstrip(",: ") for fault in faults]


@blueprint.get("/preview")
def preview(name: str) -> ResponseReturnValue:
    """Leads to a real page, which `routes.looks` dresses in the draft."""
    if not may_preview(name):
        raise Forbidden
    node, page = gate().site.tree.nodes.get(name), request.args.get("page")
    url, question = urls.node(node) if node else "/", {PREVIEW: name}
    if page == "search":
        url, question = "/search", question | ({"scope": name} if node else {})
    elif page == "item" and (items := find(gate(), Search(scope=name if node else "")).items):
        url = urls.item(items[0].uuid)
    if (scheme := request.args.get("scheme")) in SCHEMES:
        question["theme-scheme"] = scheme
    return redirect(f"{url}?{urlencode(question)}", 303)


@blueprint.get("/draft/<digest>/<path:file>")
def draft_file(name: str, digest: str, file: str) -> Response:
    outfit = draft_outfit(name) if may_preview(name) else abort(404)
    if suffix(file) == ".css" and (found := outfit.stack.files.get(file)):
        return send_file(found.path, "text/plain", download_name=file.rpartition("/")[2])  # to edit
    for scheme in SCHEMES:
        if file == f"_{scheme}.css":  # whichever the viewer's own machine prefers
            from solander.site.themes.css import properties

            colours = palette(scheme, getattr(outfit.stack.theme, scheme))
            return Response(properties(colours, f"color-scheme: {scheme}; "), mimetype="text/css")
    return file_of(outfit, file)
