"""Publishing site documents on someone's behalf."""

from collections.abc import Mapping

from solander.access import Viewer, require
from solander.access.audit import CONFIGURATION, audit
from solander.access.functions import CONFIGURE
from solander.errors import Report, invalid
from solander.messages import N_
from solander.site import current_site, drafts, versions
from solander.site.documents import SETTINGS, Documents, Key
from solander.site.settings import find_setting
from solander.store.database import writing
from solander.store.secrets import keep_secret


def publish(viewer: Viewer, documents: Documents, report: Report | None = None) -> Report:
    require(viewer, CONFIGURE)
    report = report or Report()
    versions.publish(documents, viewer.name, report)
    return report


def change_setting(viewer: Viewer, key: str, given: object) -> Report:
    try:
        value = find_setting(key).read(given)
    except ValueError as error:
        raise invalid(key, str(error)) from error
    with writing():
        if find_setting(key).secret:
            require(viewer, CONFIGURE)
            keep_secret(key, str(value))
            audit(viewer, CONFIGURATION, N_("Changed a secret"), key)
            return Report()
        values = current_site().document(SETTINGS) or {}
        return publish(viewer, {SETTINGS: values | {key: value}})


def save_draft(viewer: Viewer, key: Key, document: object, seen: str | None) -> None:
    """`seen` is the `mark_of` the document that the viewer changed."""
    require(viewer, CONFIGURE)
    drafts.save_draft(key, document, seen, viewer.name)


def publish_drafts(viewer: Viewer, seen: Mapping[Key, str]) -> Report:
    require(viewer, CONFIGURE)
    drafts.publish_drafts(seen, viewer.name, report := Report())
    return report


def discard_drafts(viewer: Viewer, seen: Mapping[Key, str]) -> None:
    require(viewer, CONFIGURE)
    drafts.discard_drafts(seen)
