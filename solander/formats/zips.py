"""A zip archive of any size, whose members are unpacked as they are read."""

import io
import stat
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePosixPath, PureWindowsPath
from typing import IO, Any

from solander.errors import invalid
from solander.messages import _

from .limits import FREE_EXPANSION_MEGABYTES, MEGABYTE, MOST_EXPANSION, MOST_MEMBERS

DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)

_ENCRYPTED, _UTF8 = 0x1, 0x800


@contextmanager
def minding_damage(where: str) -> Iterator[None]:
    try:
        yield
    except DAMAGE as error:
        raise invalid(where, _("This archive cannot be read: %(cause)s.", cause=error)) from error


def leads_out(path: str) -> bool:
    plain = PurePosixPath(path.replace("\\", "/"))
    return plain.is_absolute() or ".." in plain.parts or PureWindowsPath(path).is_absolute()


def plain_path(path: str) -> str:
    """As every system would spell it."""
    return unicodedata.normalize("NFC", PurePosixPath(path.replace("\\", "/")).as_posix())


def check_member(member: zipfile.ZipInfo, where: str) -> None:
    name = member.filename.replace("\\", "/")
    if leads_out(name) or stat.S_ISLNK(member.external_attr >> 16):
        raise invalid(where, _("The path “%(name)s” leads out of the archive.", name=name))
    # The other methods are unpacked with no bound on memory.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise invalid(where, _("“%(name)s” is not packed with Deflate.", name=name))
    if member.flag_bits & _ENCRYPTED:
        raise invalid(where, _("“%(name)s” is locked with a password.", name=name))


class Zip:
    """It is checked as it is opened. No member ever gives more than the size that it states."""

    def __init__(self, file: IO[bytes], where: str) -> None:
        self._where = where
        with minding_damage(where):
            self._archive = zipfile.ZipFile(file)
        members = self._archive.infolist()
        allowed = max(
            file.seek(0, io.SEEK_END) * MOST_EXPANSION, FREE_EXPANSION_MEGABYTES * MEGABYTE
        )
        if len(members) > MOST_MEMBERS or sum(one.file_size for one in members) > allowed:
            message = _("An archive may unpack to at most %(files)d files and %(size)d MB.")
            raise invalid(where, message % {"files": MOST_MEMBERS, "size": allowed // MEGABYTE})
        self.members: dict[str, zipfile.ZipInfo] = {}
        for member in members:
            check_member(member, where)
            if member.filename.endswith(("/", "\\")):
                continue
            if self.members.setdefault(path := _path(member), member) is not member:
                raise invalid(where, _("The archive holds “%(name)s” twice.", name=path))

    def open(self, path: str) -> IO[bytes]:
        with minding_damage(where := f"{self._where}/{path}"):
            return io.BufferedReader(_Member(self._archive.open(self.members[path]), where))


def _path(member: zipfile.ZipInfo) -> str:
    """Many programs write names in UTF-8 and do not say so."""
    if not member.flag_bits & _UTF8:
        with suppress(UnicodeError):
            return plain_path(member.filename.encode("cp437").decode())
    return plain_path(member.filename)


class _Member(io.RawIOBase):
    """Damage shows only while it is read, and then has to name the member."""

    def __init__(self, stream: IO[bytes], where: str) -> None:
        self._stream, self._where = stream, where

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        with minding_damage(self._where):
            data = self._stream.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)

    def close(self) -> None:
        self._stream.close()
        super().close()
