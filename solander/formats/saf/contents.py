"""The file `contents`: a line for each of the item's files, with options after tabs."""

import re
from collections.abc import Mapping

from solander.access.viewer import ADMINISTRATORS
from solander.content.validation import clean_text
from solander.errors import Invalid, Report, invalid
from solander.messages import _
from solander.site.layout.rules import EVERYONE
from solander.store.records import ORIGINAL, Policy, Value, as_uuid

from ..incoming import IncomingFile
from ..json_parts import read_metadata
from ..zips import leads_out
from .folder import CONTENTS, Folder
from .notes import FileNotes

CLOSED = (Policy("groups", (ADMINISTRATORS,)),)
FIELDS = {
    "description": "dc.description",
    "iiif-label": "iiif.label",
    "iiif-toc": "iiif.toc",
    "iiif-width": "iiif.image.width",
    "iiif-height": "iiif.image.height",
}

_KNOWN = ("bundle", "permissions", "primary", *FIELDS)
# An editor may have turned the tabs into spaces.
_LOST_TAB = re.compile(rf"\s+(?=(?:{'|'.join(_KNOWN)}):)", re.IGNORECASE)
_READ = re.compile(r"-r\s*(?:['‘\"“]([^\t]+?)['’\"”]|([^'\"\s][^'\"]*))", re.IGNORECASE)
_RESTRICTING = re.compile(r"permission|embargo|access|polic|restrict")


def read_contents(
    folder: Folder, notes: Mapping[str, FileNotes], report: Report
) -> list[tuple[str, IncomingFile]]:
    """Each with its path in the folder."""
    files = []
    for where, line in folder.lines(CONTENTS, report):
        whole = "\t" in line or folder.find(line)
        name, *options = (part.strip() for part in (line if whole else _tabbed(line)).split("\t"))
        try:
            path = _path(folder, name, where)
            file = IncomingFile(path.rpartition("/")[2], folder.files[path])
            _describe(file, options, notes.get(path), where, report)
        except Invalid as error:
            report.errors += error.faults
        else:
            files.append((path, file))
    return files


def _tabbed(line: str) -> str:
    return _LOST_TAB.sub("\t", line)


def _path(folder: Folder, name: str, where: str) -> str:
    if leads_out(name):
        raise invalid(where, _("The path “%(name)s” leads out of the item's folder.", name=name))
    if path := folder.find(name):
        return path
    if name.startswith("-r "):
        message = _(
            "This registers a file in DSpace's own store. Put the file into the item's folder,"
            " and give only its name."
        )
        raise invalid(where, message)
    message = _("The item's folder has no file “%(name)s”. Links are not followed.", name=name)
    raise invalid(where, message)


def _describe(
    file: IncomingFile, given: list[str], notes: FileNotes | None, where: str, report: Report
) -> None:
    options, policies = _options(given, where, report)
    file.bundle = options.get("bundle") or ("LICENSE" if file.name == "license.txt" else ORIGINAL)
    if file.bundle.upper() in (ORIGINAL, "LICENSE", "THUMBNAIL", "TEXT"):
        file.bundle = file.bundle.upper()
    file.primary = options.get("primary", "").lower() == "true" and file.bundle == ORIGINAL
    written = notes.options if notes else {}
    if notes:
        file.name, file.metadata = notes.name, read_metadata(notes.metadata, where)
        file.reason, file.listed = clean_text(notes.reason), notes.listed
        file.number, file.sequence = notes.number, notes.sequence
        file.uuid = as_uuid(notes.uuid) or ""
    for option, field in FIELDS.items():
        if (text := options.get(option, "")) != written.get(option, ""):
            level = max((value.level for value in file.metadata.get(field, ())), default=0)
            file.metadata[field] = [Value(text, level=level)] if text else []
    is_as_written = options.get("permissions") in (None, written.get("permissions"))
    file.policies = notes.policies if notes and is_as_written else policies


def _options(
    given: list[str], where: str, report: Report
) -> tuple[dict[str, str], tuple[Policy, ...] | None]:
    """With the policies that they state. A restriction that is not understood closes the file."""
    options: dict[str, str] = {}
    groups: list[str | None] = []
    for option in filter(None, given):
        name, _colon, text = (clean_text(part) for part in option.partition(":"))
        if (name := name.lower()) == "permissions" or _RESTRICTING.search(name):
            found = _READ.fullmatch(text) if name == "permissions" else None
            groups.append((found[1] or found[2]).strip() if found else None)
            options["permissions"] = text if len(groups) == 1 and found else option
            if not found:
                message = _("“%(text)s” names no group that may read the file.", text=option)
                report.tolerate(where, message, _("Only administrators can read it."))
        elif name in _KNOWN:
            options[name] = text
        else:
            message = _("The option “%(name)s” is not known.", name=option)
            report.tolerate(where, message, _("It is left out."))
    if not groups or None in groups:
        return options, CLOSED if groups else None
    names = tuple(dict.fromkeys(filter(None, groups)))
    return options, () if EVERYONE in names else (Policy("groups", names),)
