"""Three versions of a record: as last imported, as it is here, and as the source has it now.

A part that only one side has changed follows that side. If both have, ours stays and is reported,
but it is made no more visible than either side has it.
"""

from collections.abc import Iterable
from typing import Any, TypeVar

from msgspec.structs import replace

from solander.access import VisibleItem
from solander.access.levels import keep_levels
from solander.access.policies import opens_wider
from solander.errors import Report
from solander.messages import _
from solander.store.file_names import find_file
from solander.store.records import RESTRICTED, UNLISTED, File, Values, Visibility

from .copies import CLOSED, CopiedFile, Copy, FileAccess

T = TypeVar("T")
_UNKNOWN: Any = object()  # as last imported, of what came here in another way


def as_copy(item: VisibleItem, known: Iterable[CopiedFile]) -> Copy:
    """Its files go by the source's UUIDs, and those that were added here by their numbers."""
    names: dict[int, CopiedFile] = {}
    for one in {one.uuid: one for one in known}.values():
        found = find_file(one.uuid)
        alike = (f.number for f in item.files if (f.name, f.sha256) == (one.name, one.sha256))
        numbers = [found[1]] if found and found[0] == item.uuid else alike
        if number := next((number for number in numbers if number not in names), 0):
            names[number] = one
    return Copy(
        item.uuid,
        item.handle,
        metadata=dict(item.metadata),
        collections=(item.collection, *item.mapped),
        withdrawn=item.withdrawn,
        visibility=item.visibility,
        readers=item.readers,
        files=tuple(_as_copied(file, names.get(file.number)) for file in item.files),
    )


def _as_copied(file: File, known: CopiedFile | None) -> CopiedFile:
    access = FileAccess(file.policies, file.reason, file.listed)
    uuid, sequence = (known.uuid, known.sequence) if known else (f"#{file.number}", None)
    return CopiedFile(
        uuid, file.name, file.sha256, file.bundle, dict(file.metadata), access, sequence
    )


class Merger:
    def __init__(self, where: str, report: Report, today: str) -> None:
        self._where, self._report, self._today = where, report, today
        self.conflicts = 0

    def merge(self, base: Copy | None, ours: Copy, theirs: Copy) -> Copy:
        visibility, readers = self._seen_by(base, ours, theirs)
        homes = [base.collections if base else _UNKNOWN, ours.collections, theirs.collections]
        was_withdrawn = base.withdrawn if base else False
        return replace(
            ours,
            metadata=self._metadata(
                "", base.metadata if base else {}, ours.metadata, theirs.metadata
            ),
            collections=self._pick("collection", *homes)
            if theirs.collections
            else ours.collections,
            withdrawn=theirs.withdrawn if ours.withdrawn == was_withdrawn else ours.withdrawn,
            visibility=visibility,
            readers=readers,
            files=self._files(base.files if base else (), ours.files, theirs.files),
        )

    def _pick(self, part: str, base: T, ours: T, theirs: T, compromise: T | None = None) -> T:
        if ours in (base, theirs):
            return theirs
        if theirs == base:
            return ours
        self._conflict(part, narrowed=compromise not in (None, ours))
        return ours if compromise is None else compromise

    def _conflict(self, part: str, *, narrowed: bool = False) -> None:
        self.conflicts += 1
        message = (
            _("This was changed both here and at the source. Only those whom both admit see it.")
            if narrowed
            else _("This was changed both here and at the source. It stays as it is here.")
        )
        self._report.warn(f"{self._where}, {part}", message)

    def _metadata(
        self, of: str, base: dict[str, Values], ours: dict[str, Values], theirs: dict[str, Values]
    ) -> dict[str, Values]:
        merged = {}
        for field in {**ours, **theirs}:
            was, here, there = (side.get(field, ()) for side in (base, ours, theirs))
            if values := self._pick(of + field, was, here, there, keep_levels(there, here)):
                merged[field] = values
        return merged

    def _seen_by(
        self, base: Copy | None, ours: Copy, theirs: Copy
    ) -> tuple[Visibility, tuple[str, ...]]:
        closed = [side.readers for side in (ours, theirs) if side.visibility == RESTRICTED]
        both: tuple[Visibility, tuple[str, ...]] = (UNLISTED, ())
        if closed:
            both = (RESTRICTED, tuple(name for name in closed[0] if name in closed[-1]))
        was = (base.visibility, base.readers) if base else _UNKNOWN
        here, there = ((side.visibility, side.readers) for side in (ours, theirs))
        return self._pick("visibility", was, here, there, both)

    def _files(self, *sides: tuple[CopiedFile, ...]) -> tuple[CopiedFile, ...]:
        base, ours, theirs = ({file.uuid: file for file in side} for side in sides)
        reordered = [key for key in ours if key in base] != [key for key in base if key in ours]
        keys = {**ours, **theirs} if reordered else {**theirs, **ours}
        files = (self._file(base.get(key), ours.get(key), theirs.get(key)) for key in keys)
        return tuple(filter(None, files))

    def _file(
        self, base: CopiedFile | None, ours: CopiedFile | None, theirs: CopiedFile | None
    ) -> CopiedFile | None:
        if not (ours and theirs):
            closed = ours and replace(ours, access=FileAccess(CLOSED, listed=False))
            name = next(file.name for file in (ours, theirs) if file)
            return self._pick(name, base, ours, theirs, closed)
        parts: dict[str, Any] = {
            part: self._pick(
                ours.name, *(getattr(one, part, _UNKNOWN) for one in (base, ours, theirs))
            )
            for part in ("name", "sha256", "bundle")
        }
        was = base.metadata if base else {}
        metadata = self._metadata(f"{ours.name}, ", was, ours.metadata, theirs.metadata)
        sides = base.access if base else _UNKNOWN, ours.access, theirs.access
        access = self._pick(ours.name, *sides, self._narrower(ours.access, theirs.access))
        return replace(theirs, **parts, metadata=metadata, access=access)

    def _narrower(self, ours: FileAccess, theirs: FileAccess) -> FileAccess:
        here, there = (
            File(0, "", "", 0, "", "", {}, one.policies, "", one.listed) for one in (ours, theirs)
        )
        if not opens_wider(there, here, self._today):
            return ours
        if not opens_wider(here, there, self._today):
            return theirs
        return FileAccess(CLOSED, ours.reason, ours.listed and theirs.listed)
