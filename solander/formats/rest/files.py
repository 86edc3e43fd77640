"""An item's bundles and bitstreams.

A bundle, and a thumbnail that was made here, have no number of their own. Each takes one from a
range that no file reaches, and so has a UUID as a file does.
"""

import mimetypes
from collections.abc import Callable
from functools import cached_property, partial
from zlib import crc32

from solander.access import Gate, VisibleItem
from solander.access.functions import MANAGE_ACCESS
from solander.access.inventory import files_in_order
from solander.access.policies import admits, opening_day
from solander.access.visible import is_unlisted
from solander.errors import NotFound
from solander.store.file_names import file_uuid, former_names
from solander.store.records import ORIGINAL, RESTRICTED, TITLE_FIELD, File, Value

from .hal import Json, Many, Resource
from .objects import described

PICTURES, BUNDLES = 1 << 30, 1 << 31  # where those ranges begin
THUMBNAIL = "THUMBNAIL"
UNKNOWN_TYPE = "application/octet-stream"


class Files:
    def __init__(self, gate: Gate, item: VisibleItem, owner: Callable[[], Resource]) -> None:
        self.gate, self.item, self._owner = gate, item, owner
        self._manages = MANAGE_ACCESS.name in item.functions

    @cached_property
    def _all(self) -> list[File]:
        return files_in_order(self.item)

    @cached_property
    def _former(self) -> tuple[dict[int, str], dict[int, int]]:
        return former_names(self.item.uuid)

    @cached_property
    def _bundles(self) -> dict[int, str]:
        return {_bundle_number(file.bundle): file.bundle for file in self._all}

    @cached_property
    def _originals(self) -> list[File]:
        return [file for file in self._all if file.bundle == ORIGINAL and not is_unlisted(file)]

    def file(self, number: int) -> File | None:
        """Open or closed."""
        return next((file for file in self._all if file.number == number), None)

    def numbered(self, number: int) -> Resource | None:
        if number in self._bundles:
            return self._bundle(self._bundles[number])
        if source := self.item.file(number - PICTURES):
            return self._made_picture(source)
        file = self.file(number)
        return self._bitstream(file) if file else None

    def bundles(self) -> Many:
        return Many("bundles", list(self._bundles.values()), self._bundle, str)

    def thumbnail(self) -> Resource | None:
        return next(filter(None, map(self._thumbnail_of, self._originals)), None)

    def access_status(self) -> Resource:
        first = self._originals[0] if self._originals else None
        return self._status(f"core/items/{self.item.uuid}", first)

    def _bundle(self, name: str) -> Resource:
        uuid = bundle_uuid(self.item.uuid, name)
        files = [file for file in self._all if file.bundle == name]
        primary = self._originals if name == ORIGINAL else []
        return Resource(
            f"core/bundles/{uuid}",
            described("bundle", uuid, name, {TITLE_FIELD: [Value(name)]}),
            {
                "item": self._owner,
                "bitstreams": lambda: Many("bitstreams", files, self._bitstream, lambda f: f.name),
                "primaryBitstream": lambda: self._bitstream(primary[0]) if primary else None,
            },
        )

    def _bitstream(self, file: File) -> Resource:
        uuids, sequences = self._former
        uuid = uuids.get(file.number) or file_uuid(self.item.uuid, file.number)
        path, is_stored = f"core/bitstreams/{uuid}", file.number < PICTURES
        metadata = {TITLE_FIELD: (Value(file.name),), **file.metadata}
        body = described("bitstream", uuid, file.name, metadata, levels=self._manages) | {
            "bundleName": file.bundle,
            "sizeBytes": file.size,
            "checkSum": {"checkSumAlgorithm": "SHA-256", "value": file.sha256 or None},
            "sequenceId": sequences.get(file.number, file.number) if is_stored else None,
        }
        return Resource(
            path,
            body | {"listed": file.listed} if self._manages else body,
            {
                "bundle": lambda: self._bundle(file.bundle) if is_stored else None,
                "format": lambda: Resource(f"{path}/format", _format(file.media_type)),
                "thumbnail": partial(self._thumbnail_of, file),
                "accessStatus": partial(self._status, path, file),
            },
            {"content": f"{path}/content"},
        )

    def _thumbnail_of(self, file: File) -> Resource | None:
        if file.bundle != ORIGINAL or not file.sha256:
            return None
        for other in self.item.files:
            if other.bundle == THUMBNAIL and other.name.rpartition(".")[0] == file.name:
                return self._bitstream(other)
        return self._made_picture(file)

    def _made_picture(self, source: File) -> Resource | None:
        try:
            made, stream = self.gate.open_picture(self.item, source.number, "thumbnail")
        except (NotFound, FileNotFoundError):
            return None
        stream.close()
        facts = (made.name, made.sha256, made.size, made.media_type)
        return self._bitstream(
            File(PICTURES + source.number, *facts, THUMBNAIL, policies=source.policies)
        )

    def _status(self, path: str, file: File | None) -> Resource:
        """What an anonymous reader can do with the file, whoever asks."""
        today, day = self.gate.site.today, ""
        if file is None:
            status = "metadata.only"
        elif self.item.visibility == RESTRICTED or self.item.withdrawn:
            status = "restricted"
        elif file.sha256 and admits(file.policies, today, signed_in=False, groups=()):
            status = "open.access"
        else:
            day = opening_day(file, today)
            status = "embargo" if day else "restricted"
        body = {"status": status, "embargoDate": day or None, "type": "accessStatus"}
        return Resource(f"{path}/accessStatus", body)


def bundle_uuid(item: str, name: str) -> str:
    return file_uuid(item, _bundle_number(name))


def _bundle_number(name: str) -> int:
    return BUNDLES | crc32(name.encode())


def _format(media_type: str) -> Json:
    known = media_type != UNKNOWN_TYPE
    extensions = [one[1:] for one in mimetypes.guess_all_extensions(media_type) if known]
    return {
        "id": crc32(media_type.encode()) >> 1,
        "shortDescription": extensions[0].upper() if extensions else "Unknown",
        "description": media_type,
        "mimetype": media_type,
        "supportLevel": "KNOWN" if known else "UNKNOWN",
        "internal": False,
        "extensions": extensions,
        "type": "bitstreamformat",
    }
