"""Publishing site documents on someone's behalf."""

from solander.access import Viewer, require
from solander.access.functions import CONFIGURE
from solander.errors import Report, invalid
from solander.site import current_site, versions
from solander.site.documents import SETTINGS, Documents
from solander.site.settings import find_setting
from solander.store.database import writing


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
        values = current_site().document(SETTINGS) or {}
        return publish(viewer, {SETTINGS: values | {key: value}})
