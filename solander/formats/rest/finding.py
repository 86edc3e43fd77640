"""Finds objects by their names. What the viewer may not see is not there."""

import re
from dataclasses import dataclass

from solander.access import Gate
from solander.access.heirs import heir_of
from solander.errors import NotFound
from solander.search import Search, find
from solander.site.queries import Filter
from solander.store import identifiers
from solander.store.file_names import find_file

from .hal import Resource
from .items import Item
from .parameters import Refused
from .places import place_resource

_BEFORE_HANDLE = re.compile(r"^(hdl:|info:hdl/|https?://hdl\.handle\.net/|https?://.*/handle/)")
_DOI = re.compile(r"(?:doi:|https?://(?:dx\.)?doi\.org/)?(10\.\d+/\S+)", re.IGNORECASE)
_DOI_FIELDS = ("dc.identifier.doi", "dc.identifier.uri", "dc.identifier")
_DOI_STARTS = ("", "doi:", "https://doi.org/", "http://doi.org/", "http://dx.doi.org/")


@dataclass(frozen=True)
class Finder:
    gate: Gate
    brief: bool = False

    def item(self, uuid: str) -> Item | None:
        try:
            return Item(self.gate, self.gate.item(uuid), brief=self.brief)
        except NotFound:
            return None

    def heir(self, found: Resource) -> Resource | None:
        """Of a merged person. Whoever may reinstate it still gets the record itself."""
        item = self.gate.item(found.body["uuid"]) if found.body.get("withdrawn") else None
        uuid = heir_of(self.gate, item) if item and item.tombstone else None
        return self._object(uuid) if uuid else None

    def holder(self, uuid: str) -> tuple[Item | None, int]:
        """The item that a bundle or a bitstream would belong to, and its number there."""
        owner, number = find_file(uuid) or ("", 0)
        return self.item(owner), number

    def object(self, uuid: str, kind: str = "") -> Resource:
        found = self._object(uuid)
        if found is None or kind not in ("", found.body["type"]):
            raise NotFound(f"There is no such {kind or 'object'}.")
        return found

    def _object(self, uuid: str) -> Resource | None:
        if node := self.gate.site.tree.nodes.get(uuid):
            return place_resource(self.gate, node)
        if item := self.item(uuid):
            return item.resource()
        item, number = self.holder(uuid)
        return item.files.numbered(number) if item else None

    def identified(self, name: str) -> Resource:
        """By a handle or a DOI."""
        handle, doi = _BEFORE_HANDLE.sub("", name), _DOI.fullmatch(name)
        if "/" not in handle:
            raise Refused("id: give a handle or a DOI.", 501 if name else 400)
        found = self._object(identifiers.resolve(handle) or "")
        if found := found or (self._with_doi(doi[1]) if doi else None):
            return found
        raise NotFound("Nothing here has this identifier.")

    def _with_doi(self, doi: str) -> Resource | None:
        cases = {doi, doi.lower(), doi.upper()}
        ways = (Filter(_DOI_FIELDS, start + one) for start in _DOI_STARTS for one in sorted(cases))
        hits = find(self.gate, Search(filters=(Filter(any_of=tuple(ways)),), size=1)).items
        return Item(self.gate, hits[0], brief=self.brief).resource() if hits else None
