"""Simple Archive Format in a zip archive. A folder is taken before any reader is asked."""

import io
import zipfile

from solander.formats.limits import MOST_SPREADSHEET_MEGABYTES, require_at_most
from solander.formats.saf.folder import DUBLIN_CORE
from solander.formats.saf.notes import PLACES
from solander.formats.zips import minding_damage, plain_path

from ..packages import take_archive
from ..sources import Reading, reader


@reader(2)
def simple_archive(reading: Reading) -> bool:
    source = reading.source
    if not source.head().startswith(b"PK\x03\x04"):
        return False
    with source.open() as file:
        with minding_damage(source.name):
            paths = zipfile.ZipFile(file).namelist()
        if not any(
            plain_path(p).rpartition("/")[2].lower() in (DUBLIN_CORE, PLACES) for p in paths
        ):
            # The readers of other archives take them whole.
            require_at_most(file.seek(0, io.SEEK_END), MOST_SPREADSHEET_MEGABYTES, source.name)
            return False
    take_archive(source, reading.choices, reading.contents, reading.report)
    return True
