"""Exports of the site's configuration, and imports of it into the draft."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from solander.access import Viewer
from solander.content.configuration import save_draft
from solander.content.people import add_group, group_names
from solander.errors import Report
from solander.formats.site_files import path_of, write_document
from solander.formats.workbook.writer import write_workbook
from solander.messages import _
from solander.site import Site, current_site
from solander.site.differences import document_name
from solander.site.documents import KINDS, Key
from solander.site.drafts import draft_site, without_implied
from solander.site.merging import MERGED_KINDS, carried_over
from solander.site.pages import is_entity_layout
from solander.store.database import writing

from .importing import Outcome, run_import
from .sources import Choices, Source


def all_keys(site: Site) -> list[Key]:
    return [Key(kind, name) for kind in KINDS for name in site.names(kind)]


def site_files(site: Site) -> dict[PurePosixPath, str]:
    """Without themes, which are folders: see `site_theme_files`."""
    keys = (key for key in all_keys(site) if key.kind != "theme")
    return {path_of(key): write_document(key, site.document(key)) for key in keys}


def layout_workbook(site: Site, report: Report) -> bytes:
    """The item layouts that differ from the shipped ones; if none does, the shipped ones."""
    names = [name for name in site.names("layout") if is_entity_layout(name)]
    own = [name for name in names if site.is_own(Key("layout", name))]
    for key in filter(site.is_own, all_keys(site)):
        held = key.name in own and key.kind == "layout" and site.document(key).tabs
        if key.kind in ("layout", "restrictions", "query", "list") and not held:
            report.warn(
                document_name(site, key),
                _("A workbook cannot hold this. An export of the site does."),
            )
    return write_workbook({name: site.layout(name) for name in own or names}, report)


def import_into_draft(viewer: Viewer, sources: Sequence[Source], choices: Choices) -> Outcome:
    """Imports for real and takes that back, so the report is the one that the command gives."""
    with writing():
        before, drafted = current_site(), draft_site()
        with writing() as trial:
            outcome = run_import(viewer, sources, replace(choices, configuration_only=True))
            after, groups = current_site(), group_names()
            trial.rollback()
        if not outcome.batch:
            return outcome
        for name in groups - group_names():
            add_group(viewer, name)
        documents = {}
        for key in sorted({*all_keys(before), *all_keys(after)}):
            document = after.document(key) if after.is_own(key) else None
            if key.kind in MERGED_KINDS and document is not None:
                document = carried_over(key, before.document(key), document, drafted.document(key))
            changed = before.document(key) != after.document(key)
            replaced = (
                "tabs" in outcome.counts and key.kind == "layout" and is_entity_layout(key.name)
            )
            if changed or replaced:
                documents[key] = document
        for key, document in without_implied(documents).items():
            save_draft(viewer, key, document, None)
    return outcome
