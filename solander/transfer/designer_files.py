"""DSpace's submission XML for the form designer: into the draft, and out as an archive."""

import io
import zipfile
from collections.abc import Sequence
from typing import Any

from solander.access import Viewer
from solander.access.delegation import may_change
from solander.content.configuration import save_drafts
from solander.errors import Forbidden, Invalid, Report, invalid
from solander.formats.archive import MOST_MEGABYTES, read_archive
from solander.formats.submission.found import Found
from solander.formats.submission.writer import write_submission
from solander.messages import _
from solander.site import Site
from solander.site.checks import check_documents
from solander.site.deposit.shelf import Shelf
from solander.site.documents import SCHEMA, Documents, Key
from solander.site.drafts import draft_site, drafts
from solander.site.fields import Schema
from solander.store.database import writing

from .forms import without_leftovers
from .importing import Outcome
from .names import Names
from .place_forms import as_copies, own_mapping, seen_from, whole_mapping
from .readers.submission import belongs, read_forms
from .sources import Source


def forms_archive(site: Site, place: str, report: Report) -> bytes:
    """For a place, what applies there, as the default of a site."""
    shelf, target = Shelf(site, place), io.BytesIO()
    files = write_submission(seen_from(shelf, whole_mapping(shelf)) if place else site, report)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, data in files.items():
            archive.writestr(f"forms/{path}", data)
    return target.getvalue()


def draft_forms(
    viewer: Viewer, place: str, sources: Sequence[Source], *, replacing: bool = False
) -> Outcome:
    """All or nothing. What would stop publishing is a warning, since the designer can mend it."""
    outcome = Outcome(report := Report())
    try:
        files = _submission_files(sources, report)
        with writing():
            site = draft_site()
            found, documents = _read(Shelf(site, place), files, report)
            if may_change(viewer, site, SCHEMA):
                documents |= _registry(viewer, site, found)
            if not replacing:
                _spare_the_draft(documents)
            check_documents(site.with_documents(documents), documents, findings := Report())
            report.raise_errors()
            save_drafts(viewer, documents)
        report.warnings += findings.warnings
        for fault in findings.errors:
            report.warn(fault.where, f"{fault.message} {_('Mend this before publishing.')}")
        outcome.counts = found.counts
    except Invalid as error:
        report.errors += error.faults
    except Forbidden as error:
        report.error("", str(error))
    report.tidy()
    return outcome


def _submission_files(sources: Sequence[Source], report: Report) -> list[Source]:
    if not sources:
        raise invalid("", _("Choose a file."))
    files: list[Source] = []
    for source in sources:
        held = read_archive(source.data, source.name, ".xml") or {source.name: source.data}
        for one in (Source(name, data) for name, data in held.items()):
            if belongs(one):
                files.append(one)
            else:
                report.tolerate(one.name, _("This is not submission XML."), _("It is left out."))
        if sum(len(one.data) for one in files) > MOST_MEGABYTES * 2**20:
            message = _("The files may hold at most %(size)d MB together.", size=MOST_MEGABYTES)
            raise invalid(source.name, message)
    if not files:
        raise invalid(sources[0].name, _("This is not submission XML."))
    return files


def _read(shelf: Shelf, files: list[Source], report: Report) -> tuple[Found, dict[Key, Any]]:
    if not shelf.place:
        found = read_forms(shelf.site, files, report)
        return found, without_leftovers(shelf.site, found.documents)
    view = seen_from(shelf, own_mapping(shelf.site, shelf.place))
    found = read_forms(view, files, report)
    return found, as_copies(shelf, view, found.documents, report)


def _registry(viewer: Viewer, site: Site, found: Found) -> Documents:
    """With the fields and entity types that the files name."""
    names = Names(viewer, found.report)
    names.fields, names.entities = dict(site.schema.fields), dict(site.schema.entities)
    names.note_mentions(found.mentions)
    schema = Schema(names.entities, names.fields)
    return {} if schema == site.schema else {SCHEMA: schema}


def _spare_the_draft(documents: Documents) -> None:
    if (documents.keys() - {SCHEMA}) & drafts().keys():
        raise invalid("", _("The draft has changes that this may replace. Tick the box to go on."))
