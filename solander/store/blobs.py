"""File contents, named by their SHA-256."""

import errno
import hashlib
import logging
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, BinaryIO

from solander.errors import SolanderError
from solander.messages import _

_CHUNK = 1 << 20
SCRATCH = "incoming-"

log = logging.getLogger(__name__)


class DiskFull(SolanderError):
    def __init__(self) -> None:
        super().__init__(
            _(
                "The server has no room for this file. Tell the site's administrators,"
                " and try later."
            )
        )


@contextmanager
def minding_room() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        log.error("A file could not be stored: %s", error)
        raise DiskFull from error


class Blobs:
    def __init__(self, root: Path) -> None:
        self.root = root

    def path(self, sha256: str) -> Path:
        return self.root / sha256[:2] / sha256[2:4] / sha256

    def open(self, sha256: str) -> BinaryIO:
        return self.path(sha256).open("rb")

    @minding_room()
    def put(self, source: IO[bytes]) -> tuple[str, int]:
        """Returns checksum and size once the bytes are safely on disk."""
        self.root.mkdir(exist_ok=True)
        digest = hashlib.sha256()
        with tempfile.TemporaryDirectory(dir=self.root, prefix=SCRATCH) as scratch:
            incoming = Path(scratch, "file")
            with incoming.open("wb") as target:
                while chunk := source.read(_CHUNK):
                    digest.update(chunk)
                    target.write(chunk)
                target.flush()
                os.fsync(target.fileno())
            self.adopt(incoming, sha256 := digest.hexdigest())
        return sha256, self.path(sha256).stat().st_size

    def adopt(self, written: Path, sha256: str) -> None:
        """Moves in a file from below `root`, which the caller has synced and summed."""
        path = self.path(sha256)
        path.parent.mkdir(parents=True, exist_ok=True)
        written.replace(path)
        for folder in path.parents[:3]:
            _sync_folder(folder)


def _sync_folder(folder: Path) -> None:
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
