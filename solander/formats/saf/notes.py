"""What the format itself cannot say, in files that DSpace passes over. Only add to these types."""

from typing import Annotated, TypeVar

import msgspec
from msgspec import Meta, Struct

from solander.errors import Report, invalid
from solander.store.file_names import MOST_FILES
from solander.store.records import Policy, Visibility

from ..json_parts import JsonCollection, JsonMetadata
from ..limits import MOST_TEXT_MEGABYTES, read_at_most
from ..text import Opener, decode_text

ITEM_NOTES = "solander.json"  # in an item's folder
PLACES = "solander-places.json"  # beside the folders

T = TypeVar("T")


class FileNotes(Struct, omit_defaults=True):
    name: str  # which may not be fit for a folder
    metadata: JsonMetadata = {}
    policies: tuple[Policy, ...] = ()
    reason: str = ""
    listed: bool = True
    # The options as they were written to `contents`. If someone changes one there, that counts.
    options: dict[str, str] = {}
    # What its addresses are made of: its number, and the names that it had in an old DSpace.
    number: Annotated[int, Meta(ge=0, le=MOST_FILES)] = 0
    uuid: str = ""
    sequence: int | None = None


class ItemNotes(Struct):
    uuid: str = ""
    collections: list[JsonCollection] = []
    withdrawn: bool | None = None
    visibility: Visibility | None = None
    readers: tuple[str, ...] = ()
    files: dict[str, FileNotes] = {}  # by their names in the folder


def read_notes(opener: Opener, kind: type[T], where: str) -> T:
    text = decode_text(read_at_most(opener, MOST_TEXT_MEGABYTES, where), where, Report(), "utf-8")
    try:
        return msgspec.json.decode(text, type=kind)
    except (msgspec.MsgspecError, RecursionError) as error:
        raise invalid(where, str(error)) from error


def write_notes(notes: object) -> bytes:
    return msgspec.json.format(msgspec.json.encode(notes), indent=1) + b"\n"
