"""Changing several settings at once, and telling where the value of each comes from."""

from collections.abc import Mapping

from solander.access import Viewer
from solander.access.audit import CONFIGURATION, audit
from solander.access.delegation import may_set
from solander.errors import Forbidden, Report
from solander.messages import N_, _
from solander.registry import Option, OptionValue
from solander.site import Site, current_site
from solander.site.checks import check_documents
from solander.site.documents import SETTINGS
from solander.site.drafts import draft_site, mark_of
from solander.site.overrides import override_note
from solander.site.settings import checked, find_setting
from solander.store.database import writing
from solander.store.given import given
from solander.store.secrets import keep_secret, secret

from .configuration import publish, save_draft

DEFAULT, DATABASE = "default", "database"


def source_of(site: Site, option: Option) -> str:
    if found := given(option.name):
        return found.source
    if option.secret:
        return DATABASE if secret(option.name) else DEFAULT
    return DATABASE if option.name in (site.document(SETTINGS) or ()) else DEFAULT


def change_settings(
    viewer: Viewer, changes: Mapping[str, object], *, draft: bool = False
) -> Report:
    """All or nothing. None goes back to the default. A secret has no draft: it applies at once."""
    report = Report()
    with writing():
        for key in (key for key in changes if not may_set(viewer, key)):
            raise Forbidden(_("Only an administrator may change %(name)s.", name=key))
        values = read_settings(changes, report)
        report.raise_errors()
        for key in [key for key in values if find_setting(key).secret]:
            keep_secret(key, str(values.pop(key) or ""))
            audit(viewer, CONFIGURATION, N_("Changed a secret"), key)
        if values:
            _store(viewer, values, report, draft=draft)
    for key in filter(given, changes):
        report.warn(key, override_note(key))
    report.tidy()
    return report


def read_settings(changes: Mapping[str, object], report: Report) -> dict[str, OptionValue | None]:
    values: dict[str, OptionValue | None] = {}
    for key, typed in changes.items():
        option = find_setting(key)
        try:
            values[key] = None if typed is None else checked(option, typed, current_site())
        except ValueError as error:
            report.error(key, str(error))
    return values


def _store(
    viewer: Viewer, values: Mapping[str, OptionValue | None], report: Report, *, draft: bool
) -> None:
    site = draft_site() if draft else current_site()
    merged = {**(site.document(SETTINGS) or {}), **values}
    documents = {SETTINGS: {key: value for key, value in merged.items() if value is not None}}
    if not draft:
        publish(viewer, documents, report)
        return
    check_documents(site.with_documents(documents), documents, report)
    report.raise_errors()
    save_draft(viewer, SETTINGS, documents[SETTINGS], mark_of(site, SETTINGS))
