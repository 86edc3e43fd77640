"""An item's published versions, as one viewer may know them."""

from dataclasses import dataclass

from solander.store.editions import StoredEdition, series_of
from solander.store.records import UNLISTED

from .gate import Gate
from .visible import VisibleItem


@dataclass(frozen=True, slots=True)
class Edition:
    """Of one that the viewer may not read, only the number is told."""

    number: int
    item: VisibleItem | None = None
    published: str = ""
    summary: str = ""
    withdrawn: bool = False


def editions_of(gate: Gate, item: VisibleItem) -> list[Edition]:
    """Newest first. An item that was never given a second version has none."""
    return [_admitted(gate, stored, item.uuid) for stored in series_of(item.uuid)]


def _admitted(gate: Gate, stored: StoredEdition, shown: str) -> Edition:
    item = gate.admit(stored.item)
    if (
        item is None
        or item.tombstone
        or (item.visibility == UNLISTED and not item.editable and item.uuid != shown)
    ):
        return Edition(stored.number, withdrawn=item is not None and item.tombstone)
    return Edition(stored.number, item, stored.published, stored.summary)


def newer_than(item: VisibleItem, editions: list[Edition]) -> Edition | None:
    """The latest that is not withdrawn, if it came after this item."""
    for edition in editions:
        if edition.item and edition.item.uuid == item.uuid:
            break
        if edition.item and not edition.item.withdrawn:
            return edition
    return None
