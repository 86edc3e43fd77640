"""A theme's files: uploading, removing, and the whole theme as a zip archive."""

from typing import NamedTuple

from flask import Blueprint, Response, flash, redirect, request
from flask.typing import ResponseReturnValue
from msgspec.structs import replace

from solander.content.themes import with_files, without_file
from solander.errors import Fault, Forbidden, Invalid, Report, invalid
from solander.messages import _
from solander.site.themes import files as kinds
from solander.site.themes.resolution import themes_of
from solander.site.themes.types import Theme, theme_key
from solander.transfer.themes import portable, read_one_theme, theme_archive

from ...forms import tidy
from ...looks import draft_themes, may_preview
from ...shell import render_page
from .desk import THEMES, ThemeDesk, only_theme_editors, tell_of, uploaded

blueprint = Blueprint("theme_files", __name__, url_prefix=f"{THEMES}/<name>")
blueprint.before_request(only_theme_editors)


class Row(NamedTuple):
    name: str
    size: int
    own: bool
    inherited: bool
    is_image: bool
    is_script: bool


@blueprint.route("/files", methods=["GET", "POST"])
def manage(name: str) -> ResponseReturnValue:
    desk = ThemeDesk(name)
    faults: tuple[Fault, ...] = ()
    if request.method == "POST" and not desk.is_stale:
        try:
            if desk.save(_changed(desk, report := Report())):
                flash(_("Saved in the draft."))
                tell_of(report)
                return redirect(f"{desk.url}/files", 303)
        except Invalid as error:
            faults = error.faults
    html = render_page(
        "admin/themes/files.html",
        desk.page,
        desk=desk,
        rows=_rows(desk),
        faults=faults,
        kinds=kinds,
    )
    return html, 409 if desk.conflict else 422 if faults else 200


def _changed(desk: ThemeDesk, report: Report) -> Theme:
    if gone := request.form.get("remove"):
        return without_file(desk.theme, gone, inherited=gone in desk.below.files)
    if request.form.get("do") == "install":
        return _installed(desk, report)
    files = {file.name: file.data for file in uploaded("file")}
    if not files:
        raise invalid("file", _("Choose a file."))
    if wanted := tidy(request.form.get("as")):
        if len(files) > 1:
            raise invalid("as", _("Only one file at a time can be given another name."))
        [(sent, data)] = files.items()
        files = {wanted + sent if wanted.endswith("/") else wanted: data}
    return with_files(desk.theme, files)


def _installed(desk: ThemeDesk, report: Report) -> Theme:
    _name, theme = read_one_theme(uploaded("archive", "folder"), report)
    tried = themes_of(desk.themes.site.with_documents({theme_key(desk.name): theme}))
    if tried.stack(desk.name).is_circular:
        raise invalid("", _("A theme cannot extend itself, nor one that extends it."))
    return theme if desk.is_installed else replace(theme, label="", description="")


def _rows(desk: ThemeDesk) -> list[Row]:
    return [
        Row(
            name,
            file.path.stat().st_size if file.path.is_file() else 0,
            name in desk.theme.files,
            name in desk.below.files,
            kinds.suffix(name) in kinds.IMAGES,
            kinds.suffix(name) == ".js",
        )
        for name, file in sorted(desk.outfit.stack.files.items())
    ]


@blueprint.get("/export.zip")
def export(name: str) -> Response:
    if not may_preview(name):
        raise Forbidden
    layer = portable(draft_themes(), name)
    headers = {"Content-Disposition": f"attachment; filename={layer.name}.zip"}
    return Response(theme_archive(layer), mimetype="application/zip", headers=headers)
