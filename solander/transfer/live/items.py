"""One item of a DSpace. A signed-in run also asks as the public, to open no more than that gets."""

from collections.abc import Iterator

from msgspec.structs import replace

from solander.access.policies import admits
from solander.content.files import clean_name
from solander.content.validation import clean_text
from solander.errors import Fault
from solander.messages import _
from solander.site import current_site
from solander.store.live_sites import Shelf
from solander.store.records import (
    ENTITY_FIELD,
    ORIGINAL,
    PUBLIC,
    RESTRICTED,
    TITLE_FIELD,
    UNLISTED,
    Values,
    as_uuid,
)

from .client import Failed, Refused
from .copies import CLOSED, CopiedFile, Copy, Fetched, FileAccess, Progress
from .downloads import checksum_of, download, held_content, is_given
from .hal import Api, Thing
from .policies import Policies, file_access, item_readers, read_policies
from .values import as_public_sees, metadata_of

_FILES = "bundles/bitstreams"
EMBEDS = ("owningCollection", "mappedCollections", _FILES, "bundles/primaryBitstream")


class ItemReader:
    def __init__(self, api: Api, outside: Api, shelf: Shelf, item: Thing) -> None:
        self._api, self._outside, self._shelf, self._item = api, outside, shelf, item
        self._signed_in, self._path = api is not outside, f"core/items/{item.uuid}"
        self._where, self._today = clean_text(item.handle or item.uuid), current_site().today
        self._missing: list[Fault] = []
        self._notes: list[Fault] = []
        self._whole = True

    def read(self, user: str, progress: Progress) -> Fetched:
        item, metadata = self._item, metadata_of(self._item)
        public = self._public_view() if self._signed_in else item
        if public and public is not item:
            metadata = self._compared(metadata, public, progress)
        policies = self._policies(item, self._where) if self._signed_in else None
        readers = self._readers(policies, public) if self._signed_in else None
        listing = PUBLIC if item.discoverable else UNLISTED
        copy = Copy(
            item.uuid.lower(),
            clean_text(item.handle or ""),
            metadata=metadata,
            collections=self._collections(),
            withdrawn=item.withdrawn,
            visibility=listing if readers is None else RESTRICTED,
            readers=readers or (),
            files=tuple(self._files(public)),
        )
        told = tuple(self._missing), tuple(self._notes)
        return Fetched(copy, user, bool(policies), bool(public), False, self._whole, *told)

    def _public_view(self) -> Thing | None:
        try:
            return None if self._item.withdrawn else self._outside.thing(self._path, embed=_FILES)
        except Refused:
            return None

    def _compared(
        self, metadata: dict[str, Values], public: Thing, progress: Progress
    ) -> dict[str, Values]:
        shown = metadata_of(public)
        progress.shown |= shown.keys()
        if public.last_modified == self._item.last_modified:
            plain = (f for f, values in metadata.items() if any(not v.level for v in values))
            progress.hidden |= {field for field in plain if field not in shown}
        kind = {
            ENTITY_FIELD: metadata.get(ENTITY_FIELD, ())
        }  # it chooses the layout, and must stay
        return as_public_sees(metadata, shown | kind)

    def _policies(self, thing: Thing, where: str) -> Policies | None:
        try:
            return read_policies(self._api, thing.uuid, withdrawn=self._item.withdrawn)
        except Failed as error:
            self._whole &= isinstance(error, Refused)
            self._notes.append(Fault(where, _("Its policies cannot be read. It arrives closed.")))
            return None

    def _readers(self, policies: Policies | None, public: Thing | None) -> tuple[str, ...] | None:
        """None: everyone."""
        if policies is None:
            return ()
        readers, exact = item_readers(policies, self._today)
        if readers is None and not (public or self._item.withdrawn):
            readers, exact = (), False
        if not exact:
            self._note_inexact(self._where)
        return readers

    def _note_inexact(self, where: str) -> None:
        message = _("Some of its policies cannot be expressed here. It is closed to those readers.")
        self._notes.append(Fault(where, message))

    def _collections(self) -> tuple[str, ...]:
        found: list[Thing | None] = []
        try:
            found.append(self._api.one_of(self._item, self._path, "owningCollection"))
            found += self._api.all_of(self._item, self._path, "mappedCollections")
        except Refused as refusal:
            self._miss(f"{self._where}, collection", refusal)
        return tuple(dict.fromkeys(uuid for one in found if one and (uuid := as_uuid(one.uuid))))

    def _files(self, public: Thing | None) -> Iterator[CopiedFile]:
        shown = self._public_files(public) if public and self._signed_in else None
        try:
            bundles = self._api.all_of(self._item, self._path, "bundles", embed="bitstreams")
        except Refused as refusal:
            return self._miss(f"{self._where}, {ORIGINAL}", refusal)
        for bundle in bundles:
            name = clean_text(bundle.name or "") or ORIGINAL
            for file in self._bitstreams(bundle, name):
                where = f"{self._where}, {clean_name(file.name or '') or file.uuid}"
                try:
                    yield self._file(file, name, shown, where)
                except Failed as error:
                    self._miss(where, error)
        return None

    def _public_files(self, public: Thing) -> dict[str, Thing]:
        shown: dict[str, Thing] = {}
        for bundle in _unless_refused(self._outside, public, self._path, "bundles"):
            path = f"core/bundles/{bundle.uuid}"
            shown |= {
                one.uuid: one for one in _unless_refused(self._outside, bundle, path, "bitstreams")
            }
        return shown

    def _bitstreams(self, bundle: Thing, name: str) -> list[Thing]:
        """The primary one first."""
        path = f"core/bundles/{bundle.uuid}"
        files: list[Thing] = []
        try:
            files = self._api.all_of(bundle, path, "bitstreams")
            primary = len(files) > 1 and self._api.one_of(bundle, path, "primaryBitstream")
        except Refused as refusal:
            if not files:
                self._miss(f"{self._where}, {name}", refusal)
            return files
        return sorted(files, key=lambda file: file.uuid != primary.uuid) if primary else files

    def _file(
        self, file: Thing, bundle: str, shown: dict[str, Thing] | None, where: str
    ) -> CopiedFile:
        """`shown` is what the public is told of, if that has to be asked and can be."""
        held = held_content(self._shelf, file)
        sha256 = held or download(self._api, self._shelf, file)
        if not checksum_of(file)[0]:
            self._notes.append(Fault(where, _("The source gives no checksum to verify.")))
        metadata, name = metadata_of(file), clean_name(file.name or "") or "file"
        if self._signed_in:
            access = self._access(file, shown, where)
        else:
            access = FileAccess(CLOSED if held and not is_given(self._api, file) else ())
        if shown and file.uuid in shown:
            metadata = as_public_sees(metadata, metadata_of(shown[file.uuid]))
        if [value.text for value in metadata.get(TITLE_FIELD, ())] == [clean_text(file.name or "")]:
            del metadata[TITLE_FIELD]  # DSpace keeps the name there
        sequence = file.sequence_id if (file.sequence_id or 0) > 0 else None
        return CopiedFile(file.uuid.lower(), name, sha256, bundle, metadata, access, sequence)

    def _access(self, file: Thing, shown: dict[str, Thing] | None, where: str) -> FileAccess:
        policies = self._policies(file, where)
        access = file_access(policies, self._today) if policies else FileAccess(CLOSED)
        if policies and policies.partly and access.policies:
            self._note_inexact(where)
        if shown is None:
            return replace(access, listed=file.listed is not False)
        listed = file.uuid in shown
        is_open = admits(access.policies, self._today, signed_in=False, groups=())
        # A Solander's layout may hide a file, and then an embargo's end does not open it.
        if (
            not (listed and is_given(self._outside, file))
            if is_open
            else file.listed and not listed
        ):
            message = _(
                "The public does not get this file, whatever its policies say. It arrives closed."
            )
            self._notes.append(Fault(where, message))
            access = FileAccess(CLOSED)
        return replace(access, listed=listed)

    def _miss(self, where: str, error: Failed) -> None:
        self._whole &= isinstance(error, Refused)
        self._missing.append(Fault(where, str(error)))


def _unless_refused(api: Api, owner: Thing, path: str, name: str) -> list[Thing]:
    try:
        return api.all_of(owner, path, name)
    except Refused:
        return []
