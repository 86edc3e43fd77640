"""A bitstream's content, verified as it streams to the disk."""

import hashlib
import io
from typing import IO, cast

from solander.messages import _
from solander.site import current_site
from solander.store.folder import data_folder
from solander.store.live_sites import Shelf

from .client import Answer, Failed, Passing, Refused
from .hal import Api, Checksum, Thing

_ALGORITHMS = ("md5", "sha1", "sha256", "sha512")


class _Verified(io.RawIOBase):
    """Raises before its end is told, so a wrong file is never stored."""

    def __init__(self, answer: Answer, algorithm: str, checksum: str, size: int | None) -> None:
        self._answer, self._checksum, self._size, self._read = answer, checksum, size, 0
        self._digest = hashlib.new(algorithm or "md5", usedforsecurity=False)
        self._most = _largest() if size is None else size

    def read(self, size: int = 1 << 20, /) -> bytes:
        chunk = self._answer.read(size)
        self._digest.update(chunk)
        self._read += len(chunk)
        if self._read > self._most or not (chunk or self._is_right()):
            raise Passing(_("The file does not match its checksum."))
        return chunk

    def _is_right(self) -> bool:
        return self._size in (None, self._read) and self._checksum in ("", self._digest.hexdigest())


def checksum_of(file: Thing) -> tuple[str, str]:
    """Algorithm and value. Both are empty if it has none that can be verified."""
    stated = file.check_sum or Checksum()
    algorithm, value = (stated.algorithm or "md5").lower().replace("-", ""), stated.value or ""
    known = algorithm in _ALGORITHMS and value.isascii() and value.isalnum()
    return (algorithm, value.lower()) if known else ("", "")


def held_content(shelf: Shelf, file: Thing) -> str:
    """Its SHA-256, if it was fetched before and is still there."""
    sha256 = shelf.file(_name(file))
    return sha256 if sha256 and data_folder().blobs.keep(sha256) else ""


def download(api: Api, shelf: Shelf, file: Thing) -> str:
    if (file.size_bytes or 0) > _largest():
        raise Failed(_("The file is larger than uploads.max_file_megabytes allows."))

    def store(answer: Answer) -> str:
        content = _Verified(answer, *checksum_of(file), file.size_bytes or None)
        return data_folder().blobs.put(cast(IO[bytes], content))[0]

    sha256 = api.client.fetch(_address(api, file), store)
    shelf.keep_file(_name(file), sha256)
    return sha256


def is_given(api: Api, file: Thing) -> bool:
    """Would this client get it? A redirect may lead to a store of files, or to a sign-in page."""

    def is_content(answer: Answer) -> bool:
        is_page = "text/html" in answer.headers.get("Content-Type", "")
        return not is_page or answer.url == _address(api, file)

    try:
        return api.client.fetch(_address(api, file), is_content, "HEAD")
    except Refused:
        return False


def _address(api: Api, file: Thing) -> str:
    return f"{api.url}/core/bitstreams/{file.uuid}/content"


def _name(file: Thing) -> str:
    return f"{file.uuid} {file.size_bytes} {checksum_of(file)[1]}"


def _largest() -> int:
    return int(current_site().setting("uploads.max_file_megabytes")) * 1_000_000
