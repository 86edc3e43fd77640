"""A save keeps the values and files that its author could not see."""

from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from msgspec.structs import replace

from solander.access.sight import Sight
from solander.store.records import GAP, File, Metadata, Record, Value, Values

Entry = dict[str, Value]  # one value of each field of a group; a gap where it has none


def entries_of(metadata: Metadata, fields: Sequence[str]) -> list[Entry]:
    columns = (metadata.get(field, ()) for field in fields)
    return [dict(zip(fields, row, strict=True)) for row in zip_longest(*columns, fillvalue=GAP)]


def columns_of(entries: Sequence[Entry], fields: Sequence[str]) -> dict[str, Values]:
    """The reverse of `entries_of`. A field with nothing but gaps has no values."""
    kept = [entry for entry in entries if not all(value.is_gap for value in entry.values())]
    columns = {field: tuple(entry.get(field, GAP) for entry in kept) for field in fields}
    return {f: () if all(v.is_gap for v in values) else values for f, values in columns.items()}


def keep_unseen(sight: Sight, before: Record, after: Record) -> Record:
    """Puts back whatever `after` lacks of the things that are hidden from its author."""
    metadata = dict(after.metadata)
    for fields in dict.fromkeys(sight.layout.groups.get(f, (f,)) for f in before.metadata):
        if any(_lost(sight, field, before.metadata, metadata) for field in fields):
            metadata |= _rejoined(sight, fields, before.metadata, metadata)
    return replace(after, metadata=metadata, files=_files(sight, before.files, after.files))


def _lost(sight: Sight, field: str, before: Metadata, after: Metadata) -> Counter[Value]:
    unseen = [v for v in before.get(field, ()) if not v.is_gap and not sight.sees(field, v)]
    return Counter(unseen) - Counter(after.get(field, ())) if unseen else Counter()


def _rejoined(sight: Sight, fields: Sequence[str], before: Metadata, after: Metadata) -> Metadata:
    """A hidden member goes back to the entry that it stood in, if that is still there."""
    lost = {field: _lost(sight, field, before, after) for field in fields}
    entries = entries_of(after, fields)
    for place, old in enumerate(entries_of(before, fields)):
        hidden = {field: value for field, value in old.items() if lost[field][value] > 0}
        if not hidden:
            continue
        for field, value in hidden.items():
            lost[field][value] -= 1
        rest = old | dict.fromkeys(hidden, GAP)
        if rest in entries:
            entries[entries.index(rest)] = old
        else:
            entries.insert(place, dict.fromkeys(fields, GAP) | hidden)
    return columns_of(entries, fields)


def _files(sight: Sight, before: tuple[File, ...], after: tuple[File, ...]) -> tuple[File, ...]:
    unseen = {file.number for file in before if not sight.sees_file(file, before)}
    stored = {file.number: file for file in before}
    files = [
        stored[file.number]
        if file.number in stored and _looks_alike(sight, stored[file.number], file)
        else file
        for file in after
        if file.number not in unseen
    ]
    for place, file in enumerate(before):
        if file.number in unseen:
            files.insert(place, file)
    return tuple(files)


def _looks_alike(sight: Sight, stored: File, given: File) -> bool:
    return replace(sight.file(stored), metadata=sight.file_metadata(stored)) == given
