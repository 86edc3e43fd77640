"""What an edit form says, and how that is merged with what others saved in the meantime.

An edit names the revision that it began from. Each of its parts is compared with that revision:
a part that the editor left alone is not written at all.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import Any

from msgspec.structs import replace

from solander.access import Viewer
from solander.access.sight import Sight
from solander.errors import Conflict, NotFound, invalid
from solander.messages import _
from solander.site import current_site
from solander.store import items
from solander.store.database import writing
from solander.store.records import ACCEPTED, GAP, NO_CONFIDENCE, File, Metadata, Record, Value

from .items import create_item, load_for_editing, save_item
from .keeping import Entry, columns_of, entries_of
from .validation import clean_text

PLACE = "collection"


@dataclass(frozen=True)
class Typed:
    text: str = ""
    language: str = ""
    authority: str = ""
    qualifier: str = ""  # where the depositor chooses the field too

    @classmethod
    def of(cls, value: Value) -> "Typed":
        text = "" if value.is_gap else clean_text(value.text)
        return cls(text, value.language or "", value.authority or "") if text else cls()


@dataclass(frozen=True)
class EntryEdit:
    origin: int | None  # its place among the entries that the form first showed; None if new
    cells: Mapping[str, Typed]
    levels: Mapping[str, int] = field(default_factory=dict)  # where the form offered them


@dataclass(frozen=True)
class FieldsEdit:
    """One field, or the members of one nested group."""

    fields: tuple[str, ...]
    entries: Sequence[EntryEdit]

    @property
    def key(self) -> str:
        return self.fields[0]


@dataclass(frozen=True)
class FileEdit:
    number: int
    name: str = ""
    bundle: str = ""
    metadata: Mapping[str, str] = field(default_factory=dict)  # the first value of each field
    removed: bool = False
    access: Mapping[str, Any] = field(default_factory=dict)  # new policies, reason and listed

    @property
    def key(self) -> str:
        return f"file-{self.number}"


@dataclass(frozen=True)
class Edit:
    revision: int = 0
    fields: Sequence[FieldsEdit] = ()
    files: Sequence[FileEdit] = ()
    uploads: Sequence[File] = ()
    place: tuple[str, ...] = ()  # the owning collection, then the mapped ones
    overrule: Mapping[str, int] = field(default_factory=dict)  # part, and the revision it beats
    reveal: bool = False


class Clash(Conflict):
    """These parts were also changed, differently, by someone else."""

    def __init__(self, keys: list[str]) -> None:
        super().__init__(_("Someone else changed the same thing while you were editing."))
        self.keys = keys


def create_from_edit(viewer: Viewer, edit: Edit) -> str:
    empty = Record({}, "")
    sight = Sight(viewer, current_site(), "", empty)
    return create_item(viewer, _Merge(sight, edit, empty, empty, 0).record())


def apply_edit(viewer: Viewer, uuid: str, edit: Edit) -> bool:
    with writing():
        stored = load_for_editing(viewer, uuid)
        bases = items.earlier(stored, edit.revision, edit.revision)
        if not bases:
            raise NotFound(_("There is no such revision."))
        sight = Sight(viewer, current_site(), uuid, stored.record)
        record = _Merge(sight, edit, bases[0].record, stored.record, stored.revision).record()
        return save_item(viewer, uuid, stored.revision, record, reveal=edit.reveal)


def shown_entries(metadata: Metadata, fields: Sequence[str]) -> list[Entry]:
    """What a form shows of visible metadata. `EntryEdit.origin` counts these."""
    entries = entries_of(metadata, fields)
    return [entry for entry in entries if not all(value.is_gap for value in entry.values())]


class _Merge:
    def __init__(self, sight: Sight, edit: Edit, base: Record, theirs: Record, latest: int) -> None:
        self.sight, self.edit, self.base, self.theirs = sight, edit, base, theirs
        self.overruled = {key for key, revision in edit.overrule.items() if revision == latest}
        self.clashes: list[str] = []

    def record(self) -> Record:
        metadata = dict(self.theirs.metadata)
        for part in self.edit.fields:
            metadata |= self._fields(part)
        collection, *mapped = self._place()
        files = (*self._files(), *self.edit.uploads)
        if self.clashes:
            raise Clash(self.clashes)
        changes = {"metadata": metadata, "collection": collection, "mapped": tuple(mapped)}
        return replace(self.theirs, files=files, **changes)

    def _mine_wins(self, key: str, base: object, mine: object, theirs: object) -> bool:
        if mine in (base, theirs):
            return False
        if theirs != base and key not in self.overruled:
            self.clashes.append(key)
        return True

    def _fields(self, part: FieldsEdit) -> Metadata:
        fields = self.sight.layout.groups.get(part.key, part.fields)
        fields = tuple(dict.fromkeys((*fields, *part.fields)))
        old = entries_of(self.base.metadata, fields)
        base, mine = columns_of(old, fields), columns_of(self._entries(part, old), fields)
        theirs = columns_of(entries_of(self.theirs.metadata, fields), fields)
        changed = [name for name in fields if mine[name] != base[name]]
        # Different members of one group are different fields, as long as no entry has moved.
        apart = all(theirs[name] == base[name] for name in changed)
        if apart and _in_step(base, mine) and _in_step(base, theirs) and theirs != base:
            return {name: mine[name] if name in changed else theirs[name] for name in fields}
        return mine if self._mine_wins(part.key, base, mine, theirs) else {}

    def _entries(self, part: FieldsEdit, old: list[Entry]) -> list[Entry]:
        shown = [entry for entry in old if any(self._shown(f, entry[f]) for f in part.fields)]
        entries = []
        for edit in part.entries:
            known = edit.origin is not None and 0 <= edit.origin < len(shown)
            entry = shown[edit.origin or 0] if known else {}
            cells = {f: self._value(f, entry.get(f, GAP), typed) for f, typed in edit.cells.items()}
            for name, level in edit.levels.items():
                if self._shown(name, cells[name]):
                    cells[name] = replace(cells[name], level=level)
            entries.append(entry | cells)
        for place, entry in enumerate(old):
            if not any(self._shown(name, entry[name]) for name in part.fields):
                entries.insert(place, entry)
        return entries

    def _shown(self, name: str, value: Value) -> bool:
        return not value.is_gap and self.sight.sees(name, value)

    def _value(self, name: str, old: Value, typed: Typed) -> Value:
        if not old.is_gap and not self.sight.sees(name, old):
            if typed.text:
                raise invalid(name, _("This place holds a value that you may not see or replace."))
            return old
        if typed == Typed.of(old):
            return old
        if not typed.text:
            return GAP
        authority = typed.authority or None
        confidence = old.confidence if authority == old.authority else ACCEPTED
        confidence = confidence if authority else NO_CONFIDENCE
        return Value(typed.text, typed.language or None, authority, confidence, old.level)

    def _place(self) -> tuple[str, ...]:
        base, theirs = ((r.collection, *r.mapped) for r in (self.base, self.theirs))
        mine = self.edit.place
        if not mine or (mine[0], set(mine)) == (base[0], set(base)):
            return theirs
        return mine if self._mine_wins(PLACE, base, mine, theirs) else theirs

    def _files(self) -> list[File]:
        base = {file.number: file for file in self.base.files}
        files: dict[int, File | None] = {file.number: file for file in self.theirs.files}
        for part in self.edit.files:
            old = base.get(part.number)
            if old and self.sight.sees_file(old, self.base.files):
                mine = None if part.removed else edited_file(old, part, self.sight.level)
                if self._mine_wins(part.key, old, mine, files.get(part.number)):
                    files[part.number] = mine
        return [file for file in files.values() if file]


def _in_step(base: Metadata, other: Metadata) -> bool:
    """Has `other` the same entries in the same order, with only their cells changed?"""
    if max(map(len, base.values())) != max(map(len, other.values())):
        return False
    parent = next(iter(base))
    for old, new in zip(base[parent], other[parent], strict=False):
        if old != new and SequenceMatcher(None, old.text[:200], new.text[:200]).ratio() < 0.7:
            return False  # another entry in its place, not a correction
    return not any(
        new != old and not new.is_gap and new in base[name]
        for name in base
        for old, new in zip(base[name], other[name], strict=False)
    )


def edited_file(file: File, edit: FileEdit, level: int = 0) -> File:
    """A value above the editor's `level` was not in the form, and stays."""
    metadata = dict(file.metadata)
    for name, text in edit.metadata.items():
        first, *rest = metadata.get(name) or (Value(""),)
        if first.level <= level and text != " ".join(first.text.split()):
            metadata[name] = (replace(first, text=text), *rest) if text else tuple(rest)
    metadata = {name: values for name, values in metadata.items() if values}
    return replace(
        file,
        name=edit.name or file.name,
        bundle=edit.bundle or file.bundle,
        metadata=metadata,
        **edit.access,
    )
