"""The files that `export site` writes, loose or in a zip archive."""

from dataclasses import replace

from solander.errors import Invalid, invalid
from solander.formats.archive import read_site_archive
from solander.formats.site_files import key_of, read_document
from solander.formats.workbook import Mention
from solander.messages import _
from solander.site import current_site
from solander.site.documents import shipped

from ..sources import Reading, Source, reader
from ..themes import take_themes


@reader(4)
def site_archive(reading: Reading) -> bool:
    if not reading.source.head().startswith(b"PK"):
        return False
    files = read_site_archive(reading.source.data, reading.source.name)
    inside = [Source(f"{reading.source.name}/{path}", data) for path, data in (files or {}).items()]
    for source in take_themes(inside, reading.contents, reading.report):
        try:
            if not (
                source.name.endswith(".yaml") and site_document(replace(reading, source=source))
            ):
                reading.report.tolerate(
                    source.name, _("This is no site document."), _("It is left out.")
                )
        except Invalid as error:
            reading.report.errors += error.faults
    return files is not None


@reader(20)
def site_document(reading: Reading) -> bool:
    where, contents = reading.source.name, reading.contents
    key = key_of(where, reading.start)
    if key is None:
        return False
    document = read_document(key, reading.text, where)
    if key.kind == "theme" and document.files:  # a checksum alone could name any item's closed file
        raise invalid(where, _("A theme with files comes as a folder or a zip archive."))
    # One that is as shipped stays the shipped one, and so follows later releases.
    as_shipped = document == shipped(key) and document != (
        current_site().is_own(key) and current_site().document(key)
    )
    contents.documents[key] = None if as_shipped else document
    contents.counts["documents"] = contents.counts.get("documents", 0) + 1
    for part in (*document.tabs, *document.boxes) if key.kind == "layout" else ():
        contents.mentions += [
            Mention("group", name, f"{where}, {part.name}") for name in part.security.groups
        ]
    return True
