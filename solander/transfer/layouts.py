"""Publishes a workbook as the site's whole item layout."""

from contextlib import suppress

from msgspec.structs import replace

from solander.access import Viewer
from solander.content.configuration import publish
from solander.errors import Invalid, Report
from solander.formats.workbook import Workbook
from solander.messages import _
from solander.site import Site, current_site
from solander.site.documents import Documents, Key
from solander.site.pages import is_entity_layout


def import_layouts(viewer: Viewer, workbook: Workbook, report: Report) -> None:
    if not report.errors:
        site = current_site()
        _warn_of_missing_queries(site, workbook, report)
        with suppress(Invalid):  # its faults are in the report
            publish(viewer, layout_documents(site, workbook), report)


def layout_documents(site: Site, workbook: Workbook) -> Documents:
    """An entity type that the workbook leaves out goes back to its shipped layout."""
    documents: dict[Key, object] = {
        Key("layout", name): None for name in site.names("layout") if is_entity_layout(name)
    }
    for entity, layout in workbook.layouts.items():
        if entity not in workbook.oriented:
            layout = replace(layout, orientation=site.layout(entity).orientation)
        documents[Key("layout", entity)] = layout
    return documents


def _warn_of_missing_queries(site: Site, workbook: Workbook, report: Report) -> None:
    for entity, layout in workbook.layouts.items():
        for box in layout.boxes:
            name = str(box.options.get("query") or f"{entity}.{box.name}")
            if box.type == "RELATION" and site.query(name) is None:
                message = _(
                    "There is no stored query “%(name)s”, so this box stays empty.", name=name
                )
                report.warn(f"{entity}, box {box.name}", message)
