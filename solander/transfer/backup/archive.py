"""The archive: a plain tar file that begins with a manifest and ends with checksums and a seal."""

import hashlib
import tarfile
import time
from importlib.metadata import version
from typing import IO

from msgspec import Struct

FORMAT = 1
MANIFEST, SUMS, SEAL = "manifest.json", "SHA256SUMS", "SEAL"
CHUNK = 1 << 20
BLOCK = tarfile.BLOCKSIZE
ENDING = 4 * BLOCK  # the seal's header and content, and the two empty blocks that end a tar file


class Database(Struct, frozen=True):
    engine: str
    version: str
    member: str
    migrations: tuple[str, ...]


class Manifest(Struct, frozen=True):
    """A stored format: only add to it."""

    format: int
    release: str
    created: str
    database: Database


def this_release() -> str:
    return version("solander")


def header(name: str, size: int, mode: int = 0o600, mtime: float = 0) -> bytes:
    info = tarfile.TarInfo(name)
    info.size, info.mode, info.mtime = size, mode, int(mtime)
    return info.tobuf(tarfile.PAX_FORMAT, "utf-8")


def sum_line(sha256: str, name: str) -> bytes:
    """As `sha256sum --check` reads it."""
    return f"{sha256}  {name}\n".encode(errors="surrogateescape")


def ending(sha256: str) -> bytes:
    """Follows from all the bytes before it, so that no byte of the archive can change unseen."""
    return (header(SEAL, 65) + f"{sha256}\n".encode()).ljust(ENDING, b"\0")


class Writer:
    """Unlike `tarfile`, it keeps nothing in memory for each member."""

    def __init__(self, target: IO[bytes], sums: IO[bytes]) -> None:
        self._target, self._sums, self._whole = target, sums, hashlib.sha256()

    def add(self, name: str, source: IO[bytes], mode: int = 0o600) -> str:
        """Returns the checksum of what was written."""
        sha256 = self._member(name, source, mode)
        self._sums.write(sum_line(sha256, name))
        return sha256

    def close(self) -> None:
        self._member(SUMS, self._sums, 0o600)
        self._target.write(ending(self._whole.hexdigest()))

    def _member(self, name: str, source: IO[bytes], mode: int) -> str:
        left = size = source.seek(0, 2)
        source.seek(0)
        self._write(header(name, size, mode, time.time()))
        digest = hashlib.sha256()
        while left:
            if not (chunk := source.read(min(left, CHUNK))):
                raise OSError(f"{name} changed while it was read.")
            digest.update(chunk)
            self._write(chunk)
            left -= len(chunk)
        self._write(bytes(-size % BLOCK))
        return digest.hexdigest()

    def _write(self, data: bytes) -> None:
        self._whole.update(data)
        self._target.write(data)
