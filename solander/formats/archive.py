"""Reads the files of a zip archive, in memory and within bounds."""

import io
import zipfile
from pathlib import PurePosixPath

from solander.errors import invalid
from solander.messages import _

from .zips import DAMAGE, check_member

MOST_FILES = 5000
MOST_MEGABYTES = 20

_OF_SPREADSHEETS = {"[Content_Types].xml", "mimetype", "content.xml"}


def read_site_archive(data: bytes, where: str) -> dict[str, bytes] | None:
    return read_archive(data, where, ".yaml")


def read_archive(data: bytes, where: str, ending: str) -> dict[str, bytes] | None:
    """By path, without hidden files. None if it is no archive with a file of that ending."""
    if not data.startswith(b"PK\x03\x04"):
        return None
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except DAMAGE:
        return None
    names = set(archive.namelist())
    if names & _OF_SPREADSHEETS or not any(name.endswith(ending) for name in names):
        return None
    members = [one for one in archive.infolist() if not one.is_dir()]
    _check(members, where)
    try:
        return {
            one.filename: archive.open(one).read(one.file_size + 1)
            for one in members
            if not any(part.startswith(".") for part in PurePosixPath(one.filename).parts)
        }
    except DAMAGE as error:
        raise invalid(where, _("This archive cannot be read: %(cause)s.", cause=error)) from error


def _check(members: list[zipfile.ZipInfo], where: str) -> None:
    if len(members) > MOST_FILES or sum(one.file_size for one in members) > MOST_MEGABYTES * 2**20:
        message = _("An archive may unpack to at most %(files)d files and %(size)d MB.")
        raise invalid(where, message % {"files": MOST_FILES, "size": MOST_MEGABYTES})
    for one in members:
        check_member(one, where)
