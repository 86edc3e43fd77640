"""Configuration as files: uploading into the draft, and downloading what is published."""

import io
import zipfile

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue

from solander.access.functions import EDIT_LAYOUTS, IMPORT, may, may_somewhere
from solander.errors import Report
from solander.messages import _
from solander.site.drafts import drafts
from solander.transfer.configuration import import_into_draft, layout_workbook, site_files
from solander.transfer.importing import Outcome
from solander.transfer.sources import Choices, Source
from solander.transfer.themes import site_theme_files
from solander.ui.page import Link, Page

from ..request import gate
from ..shell import render_page
from .drafting import drafted, only_configurers

blueprint = Blueprint("uploads", __name__, url_prefix="/admin/files")
blueprint.before_request(only_configurers)

WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@blueprint.route("", methods=["GET", "POST"])
def upload() -> ResponseReturnValue:
    outcome = _import() if request.method == "POST" else None
    layout_workbook(gate().site, losses := Report())
    designs = may_somewhere(gate().viewer, EDIT_LAYOUTS)
    page = Page(_("Upload and download"), [Link(_("Layouts"), "/admin/layouts")] if designs else [])
    html = render_page(
        "admin/site/files.html",
        page,
        outcome=outcome,
        losses=losses.warnings,
        changed=drafted(),
        replaces=bool(drafts()),
        imports=may(gate().viewer, IMPORT),
    )
    return html, 422 if outcome and not outcome.ok else 200


def _import() -> Outcome:
    sources = [
        Source(file.filename, file.read())
        for file in request.files.getlist("file")
        if file.filename
    ]
    refusal = Outcome(Report())
    if not sources:
        refusal.report.error("", _("Choose a file."))
    elif drafts() and "replace" not in request.form:
        refusal.report.error(
            "", _("The draft has changes that this may replace. Tick the box to go on.")
        )
    else:
        return import_into_draft(gate().viewer, sources, Choices(strict="strict" in request.form))
    return refusal


@blueprint.get("/layout.xlsx")
def workbook() -> Response:
    return _download(layout_workbook(gate().site, Report()), WORKBOOK)


@blueprint.get("/site.zip")
def site() -> Response:
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, data in (site_files(gate().site) | site_theme_files(gate().site)).items():
            archive.writestr(f"site/{path}", data)
    return _download(target.getvalue(), "application/zip")


def _download(content: bytes, media_type: str) -> Response:
    return Response(content, mimetype=media_type, headers={"Content-Disposition": "attachment"})
