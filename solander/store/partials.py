"""Files that have not yet arrived in full. All is on disk, so any process can carry on with one."""

import hashlib
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import msgspec
from filelock import FileLock, Timeout
from msgspec import Struct

from solander.errors import SolanderError
from solander.messages import _

from .blobs import minding_room
from .folder import data_folder

PATIENCE = 5  # seconds


class Busy(SolanderError):
    """Another request is at work on the same upload."""


class Label(Struct, frozen=True):
    name: str
    size: int
    sha256: str = ""  # once it is whole and checked
    proof: str = ""  # then, a sum of the sender's checksums


def root() -> Path:
    """Among the stored files, so that finishing is a rename and never a copy."""
    return data_folder().blobs.root / "partial"


class Partial:
    def __init__(self, deposit: str, key: str) -> None:
        self.deposit, self.key = deposit, key
        self.folder = root() / f"{deposit}.{key}"
        self.data = self.folder / "data"

    @contextmanager
    def locked(self) -> Iterator[None]:
        try:
            with minding_room(), FileLock(self.folder / "lock", timeout=PATIENCE):
                yield
        except Timeout as error:
            raise Busy(_("The server is still at work on this file.")) from error

    def label(self) -> Label | None:
        try:
            return msgspec.json.decode((self.folder / "label.json").read_bytes(), type=Label)
        except (FileNotFoundError, msgspec.DecodeError):
            return None

    def set_label(self, label: Label) -> None:
        (draft := self.folder / "label.new").write_bytes(msgspec.json.encode(label))
        draft.replace(self.folder / "label.json")

    def length(self) -> int:
        try:
            return self.data.stat().st_size
        except FileNotFoundError:
            return 0

    def write(self, offset: int, chunk: bytes) -> None:
        """Not synced: `verify` finds whatever a power cut has spoilt."""
        self.data.touch()
        with self.data.open("r+b") as target:
            target.seek(offset)
            target.write(chunk)

    def verify(self, step: int, checksums: Sequence[str]) -> str:
        """The SHA-256 of all. If a chunk differs, nothing, and the file is cut off before it."""
        whole = hashlib.sha256()
        self.data.touch()
        with self.data.open("r+b") as stored:
            for index, checksum in enumerate(checksums):
                chunk = stored.read(step)
                if hashlib.sha256(chunk).hexdigest() != checksum:
                    stored.truncate(index * step)
                    return ""
                whole.update(chunk)
            os.fsync(stored.fileno())
        return whole.hexdigest()

    def touched(self) -> float:
        times = [0.0]
        for path in (self.folder, self.data):
            with suppress(FileNotFoundError):
                times.append(path.stat().st_mtime)
        return max(times)

    def remove(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def partials(deposit: str = "*") -> list[Partial]:
    return [Partial(*path.name.split(".", 1)) for path in sorted(root().glob(f"{deposit}.*"))]
