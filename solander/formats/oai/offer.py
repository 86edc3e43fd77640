"""What all metadata formats share: the records of one response, and how open their files are."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from urllib.parse import quote

from solander.access import Gate, VisibleItem
from solander.store.harvest.ledger import FUNDING_FIELDS
from solander.store.records import AUTHOR_FIELDS, ORIGINAL, File, links

from ..citations.work import orcid_in


class Access(NamedTuple):
    label: str  # COAR's
    uri: str
    dspace: str
    driver: str  # below info:eu-repo/semantics/


_COAR = "http://purl.org/coar/access_right/"
OPEN = Access("open access", f"{_COAR}c_abf2", "open.access", "openAccess")
EMBARGOED = Access("embargoed access", f"{_COAR}c_f1cf", "embargo", "embargoedAccess")
RESTRICTED = Access("restricted access", f"{_COAR}c_16ec", "restricted", "restrictedAccess")
NO_FILE = Access("metadata only access", f"{_COAR}c_14cb", "metadata.only", "")


@dataclass(frozen=True)
class Offer:
    gate: Gate
    origin: str
    items: Sequence[VisibleItem]

    @cached_property
    def linked(self) -> Mapping[str, VisibleItem]:
        """The projects and grants of all the items, in one query."""
        return {one.uuid: one for one in self.gate.items(self._links(FUNDING_FIELDS))}

    @cached_property
    def people(self) -> Mapping[str, str]:
        """The ORCID iDs of their linked authors, in another."""
        entered = self.gate.orcids(self._links(AUTHOR_FIELDS))
        return {uuid: orcid_in(text) for uuid, text in entered.items()}

    def _links(self, fields: Sequence[str]) -> set[str]:
        return {key for item in self.items for key in links(item.metadata, fields)}

    def page_url(self, item: VisibleItem) -> str:
        return f"{self.origin}/items/{item.uuid}"

    def file_url(self, item: VisibleItem, file: File) -> str:
        return f"{self.page_url(item)}/files/{file.number}/{quote(file.name, safe=':')}"


@dataclass(frozen=True)
class Format:
    namespace: str
    schema: str
    write: Callable[[VisibleItem, Offer], str]
    works_only: bool = False


def files_of(item: VisibleItem) -> list[tuple[File, Access, str]]:
    """The originals that a reader is told of, each with the day on which it will open, if any."""
    if not (item.files or item.closed_files):
        return []
    files = [(file, OPEN, "") for file in item.originals]
    for file in (one for one in item.closed_files if one.bundle == ORIGINAL):
        day = file.policies[0].start if file.policies else ""
        files.append((file, EMBARGOED if day else RESTRICTED, day))
    return sorted(files, key=lambda one: one[0].number)


def access_of(files: Sequence[tuple[File, Access, str]]) -> tuple[Access, str]:
    """That of the most open file, but an open appendix does not lift the first file's embargo."""
    if not files:
        return NO_FILE, ""
    if files[0][1] is not EMBARGOED:
        files = sorted(files, key=lambda one: ((OPEN, EMBARGOED, RESTRICTED).index(one[1]), one[2]))
    return files[0][1:]
