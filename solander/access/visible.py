"""The only form in which an item reaches a page, the index or an export."""

from msgspec import Struct

from solander.site.layout.compiled import PageLayout
from solander.store.records import (
    GAP,
    ORIGINAL,
    PUBLIC,
    TITLE_FIELD,
    File,
    Metadata,
    Values,
    Visibility,
    first_text,
)

HIDE_FIELD = "bitstream.hide"


class VisibleItem(Struct, frozen=True, kw_only=True):
    """Made by the gate. It holds only the values and files that one viewer may see."""

    uuid: str
    serial: int
    handle: str
    entity: str
    revision: int
    saved: str
    collection: str
    mapped: tuple[str, ...]
    withdrawn: bool
    metadata: Metadata  # members of nested groups keep their gaps
    files: tuple[File, ...]
    closed_files: tuple[File, ...] = ()  # listed but not readable, and so without a checksum
    visibility: Visibility = PUBLIC
    readers: tuple[str, ...] = ()  # only for those who manage its access
    tombstone: bool = False  # withdrawn, and so empty for this viewer
    functions: frozenset[str] = frozenset()  # what this viewer may do with it
    layout: PageLayout
    roles: frozenset[str]
    withheld: frozenset[str]  # fields that this viewer would not see, whether or not they are set
    editable: bool

    def values(self, field: str) -> Values:
        values = self.metadata.get(field, ())
        for value in values:
            if value.text == GAP.text:
                return tuple(value for value in values if not value.is_gap)
        return values

    def first(self, field: str) -> str:
        return first_text(self.metadata, field)

    @property
    def title(self) -> str:
        return self.first(TITLE_FIELD)

    @property
    def originals(self) -> list[File]:
        return [file for file in self.files if file.bundle == ORIGINAL and not is_unlisted(file)]

    def file(self, number: int) -> File | None:
        return next((file for file in self.files if file.number == number), None)


def is_unlisted(file: File) -> bool:
    return file.first(HIDE_FIELD).lower() in ("true", "yes")
