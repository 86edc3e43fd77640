"""File contents, named by their SHA-256."""

import hashlib
import os
import tempfile
from pathlib import Path
from typing import IO, BinaryIO

_CHUNK = 1 << 20


class Blobs:
    def __init__(self, root: Path) -> None:
        self.root = root

    def path(self, sha256: str) -> Path:
        return self.root / sha256[:2] / sha256[2:4] / sha256

    def open(self, sha256: str) -> BinaryIO:
        return self.path(sha256).open("rb")

    def put(self, source: IO[bytes]) -> tuple[str, int]:
        """Returns checksum and size once the bytes are safely on disk."""
        self.root.mkdir(exist_ok=True)
        digest = hashlib.sha256()
        with tempfile.TemporaryDirectory(dir=self.root, prefix="incoming-") as scratch:
            incoming = Path(scratch, "file")
            with incoming.open("wb") as target:
                while chunk := source.read(_CHUNK):
                    digest.update(chunk)
                    target.write(chunk)
                target.flush()
                os.fsync(target.fileno())
            path = self.path(digest.hexdigest())
            path.parent.mkdir(parents=True, exist_ok=True)
            incoming.replace(path)
        for folder in path.parents[:3]:
            _sync_folder(folder)
        return path.name, path.stat().st_size


def _sync_folder(folder: Path) -> None:
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
