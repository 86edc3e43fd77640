"""Conditions of steps and fields, asked of a deposit."""

from solander.access import Viewer
from solander.site import Site
from solander.site.conditions import Facts, holds
from solander.store.records import ORIGINAL, Record


def holds_for(condition: str, viewer: Viewer, site: Site, submitter: str, record: Record) -> bool:
    def texts(field: str) -> list[str]:
        return [value.text for value in record.metadata.get(field, ()) if not value.is_gap]

    if not condition:
        return True
    names = {
        "signed_in": True,
        "admin": viewer.admin,
        "owner": viewer.uuid == submitter,
        "groups": sorted(viewer.groups),
        "entity": record.entity,
        "has_files": any(file.bundle == ORIGINAL for file in record.files),
        "today": site.today,
    }
    return holds(condition, Facts(names, texts, site.setting))
