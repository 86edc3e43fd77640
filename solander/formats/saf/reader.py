"""An item's folder as a record."""

from collections.abc import Iterator

from msgspec.structs import replace

from solander.errors import Report, invalid
from solander.messages import _
from solander.site.fields import is_field_name
from solander.store.records import Value, as_uuid

from ..batch_csv import collection_name, handle_in
from ..incoming import CollectionName, Incoming
from ..values import field_name, gathered, value_of
from ..xml import Element, attribute, children, load_xml, local_name, text_in
from .contents import read_contents
from .folder import COLLECTIONS, CONTENTS, DUBLIN_CORE, HANDLE, RELATIONSHIPS, Folder, is_metadata
from .notes import ITEM_NOTES, ItemNotes, read_notes

LEVEL = "securityLevel"

_OWN = (CONTENTS, HANDLE, COLLECTIONS, RELATIONSHIPS, ITEM_NOTES)
_LITTER = ("thumbs.db", "desktop.ini")


def read_item(folder: Folder, report: Report) -> Incoming:
    """Raises Invalid if its metadata cannot be read."""
    notes = ItemNotes()
    if found := folder.own(ITEM_NOTES):
        notes = read_notes(folder.files[found], ItemNotes, f"{folder.where}/{found}")
    if notes.uuid and not as_uuid(notes.uuid):
        raise invalid(f"{folder.where}/{found}", _("“%(text)s” is not a UUID.", text=notes.uuid))
    files = read_contents(folder, notes.files, report)
    record = Incoming(folder.where, uuid=as_uuid(notes.uuid) or "", withdrawn=notes.withdrawn)
    record.visibility, record.readers = notes.visibility, notes.readers
    record.files = [file for _path, file in files] if folder.own(CONTENTS) else None
    record.collections = _collections(folder, notes, report)
    record.handle = next((line for _where, line in folder.lines(HANDLE, report)), "")
    record.handle = handle_in(record.handle) or record.handle.removeprefix("hdl:")
    listed = {path for path, _file in files}
    _read_metadata(record, folder, listed, report)
    uris = record.metadata.get("dc.identifier.uri", ())
    record.former_handle = next(filter(None, (handle_in(uri.text) for uri in uris)), "")
    _report_unlisted(folder, listed, report)
    return record


def _collections(folder: Folder, notes: ItemNotes, report: Report) -> list[CollectionName]:
    """The notes know more of a collection, but the list says which ones are meant."""
    known = {one.handle: one.read() for one in notes.collections}
    names = [line for _where, line in folder.lines(COLLECTIONS, report)]
    return [known.get(name) or collection_name(name) for name in names or known]


def _read_metadata(record: Incoming, folder: Folder, listed: set[str], report: Report) -> None:
    names = [name for name in sorted(folder.files) if is_metadata(name) and "/" not in name]
    if not folder.find(DUBLIN_CORE):
        message = _("The item's folder has no file “%(name)s”. Links are not followed.")
        raise invalid(folder.where, message % {"name": DUBLIN_CORE})
    entries: list[tuple[str, Value, bool]] = []
    for name in names:
        if name not in listed or name.lower() == DUBLIN_CORE:  # or it is one of the item's files
            where = f"{folder.where}/{name}"
            root = load_xml(folder.files[name], where, folder.encoding)
            entries += _entries(root, name, where, report)
    record.metadata = gathered((field, value) for field, value, _stated in entries)
    record.levelled = record.metadata.keys() - {f for f, _value, stated in entries if not stated}
    if not record.metadata:
        raise invalid(folder.where, _("This record has no metadata."))


def _entries(
    root: Element, name: str, source: str, report: Report
) -> Iterator[tuple[str, Value, bool]]:
    """Field, value, and whether it states a security level."""
    if local_name(root).lower() != "dublin_core":
        raise invalid(source, _("This XML does not begin with “dublin_core”."))
    named = "dc" if name.lower() == DUBLIN_CORE else name[len("metadata_") : -len(".xml")]
    schema = attribute(root, "schema") or named
    for one in children(root, "dcvalue"):
        where, text, level = f"{source} line {one.sourceline}", text_in(one), attribute(one, LEVEL)
        field = field_name(schema, attribute(one, "element"), attribute(one, "qualifier"))
        if not text:
            continue
        if not is_field_name(field):
            report.error(where, _("“%(name)s” is not a field name like dc.title.", name=field))
        elif level not in ("", "0", "1", "2"):
            report.error(where, _("A security level is 0, 1 or 2."))
        else:
            tag, *link = (attribute(one, fact) for fact in ("language", "authority", "confidence"))
            value = replace(value_of(text, tag, *link), level=int(level or 0))
            # Only an export states levels, and it writes a tag such as * only if that is stored.
            yield field, replace(value, language=tag) if level and tag else value, bool(level)


def _report_unlisted(folder: Folder, listed: set[str], report: Report) -> None:
    for path in sorted(folder.files.keys() - listed - set(map(folder.own, _OWN))):
        name = path.rpartition("/")[2].lower()
        if not (is_metadata(path) or name.startswith(".") or name in _LITTER):
            message = _("The file “contents” does not list this.")
            report.tolerate(f"{folder.where}/{path}", message, _("It is left out."))
