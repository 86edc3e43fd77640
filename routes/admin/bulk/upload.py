"""Uploading files of records, and saying how they are to be read."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue
from flask_wtf import FlaskForm
from wtforms import MultipleFileField, SelectField, StringField

from solander.access.functions import CREATE
from solander.content.batches.plans import title_of
from solander.content.files import clean_name
from solander.formats.batch_cells import SEPARATOR
from solander.messages import N_, _
from solander.transfer.bulk.uploads import keep_files
from solander.transfer.sources import Choices
from solander.ui.bulk.review import OPTIONS

from ...forms import status_of
from ...shell import render_page
from .desk import URL, collections_for, only_bulk_editors, page_below, to_preview

blueprint = Blueprint("bulk_upload", __name__, url_prefix=URL)
blueprint.before_request(only_bulk_editors)

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    **{f"cp{number}": f"Windows-{number}" for number in range(1250, 1259)},
    **{f"iso8859-{number}": f"ISO 8859-{number}" for number in (1, 2, 5, 7, 9, 15)},
    "mac-roman": N_("Mac Roman"),
    "cp850": "DOS 850",
    "cp874": "Windows-874",
    "koi8-r": "KOI8-R",
    "cp932": N_("Shift JIS"),
    "euc-jp": N_("EUC-JP"),
    "gb18030": "GB 18030",
    "big5": "Big5",
    "cp949": N_("EUC-KR"),
}
DELIMITERS = {",": N_("Comma"), ";": N_("Semicolon"), "\t": N_("Tab character"), "|": N_("Bar (|)")}


class ReadingForm(FlaskForm):  # type: ignore[misc]
    collection = SelectField(OPTIONS["--collection"], default="")
    encoding = SelectField(OPTIONS["--encoding"], default="")
    delimiter = SelectField(OPTIONS["--delimiter"], default="")
    separator = StringField(OPTIONS["--separator"], default=SEPARATOR, render_kw={"maxlength": 10})

    def __init__(self, **given: object) -> None:
        super().__init__(**given)
        detect = ("", _("Detect it"))
        self.collection.choices = [("", _("None")), *collections_for(CREATE)]
        self.encoding.choices = [detect, *((key, _(name)) for key, name in ENCODINGS.items())]
        self.delimiter.choices = [detect, *((key, _(name)) for key, name in DELIMITERS.items())]

    def choices(self) -> Choices:
        return Choices(
            collection=self.collection.data,
            separator=(self.separator.data or "").strip()[:10] or SEPARATOR,
            encoding=self.encoding.data or None,
            delimiter=self.delimiter.data,
        )


class UploadForm(ReadingForm):
    file = MultipleFileField(
        N_("Files"),
        description=N_(
            "A spreadsheet (CSV, .xlsx, .xls or .ods), JSON Lines, RIS, BibTeX, a saved OAI-PMH"
            " answer, or a zip archive such as Simple Archive Format."
        ),
        render_kw={"required": True},
    )


@blueprint.route("/upload", methods=["GET", "POST"])
def upload() -> ResponseReturnValue:
    form = UploadForm(collection=request.args.get("collection", ""))
    if form.validate_on_submit():
        sent = request.files.getlist("file")
        if files := [(clean_name(one.filename), one.stream) for one in sent if one.filename]:
            order = keep_files(files, form.choices())
            return to_preview(order, title=title_of(name for name, _content in files))
        form.file.errors = [_("Choose a file.")]
    html = render_page("admin/bulk/upload.html", page_below(_("Upload records")), form=form)
    return html, status_of(form)
