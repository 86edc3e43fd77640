"""What is kept of another site's records. These are stored as JSON: only add to them."""

import msgspec
from msgspec import Struct

from solander.access.viewer import ADMINISTRATORS
from solander.errors import Fault
from solander.store.records import PUBLIC, Policy, Values, Visibility

CLOSED = (Policy("groups", (ADMINISTRATORS,)),)


class FileAccess(Struct, frozen=True, omit_defaults=True):
    policies: tuple[Policy, ...] = ()
    reason: str = ""
    listed: bool = True


class CopiedFile(Struct, frozen=True, omit_defaults=True):
    uuid: str
    name: str
    sha256: str
    bundle: str
    metadata: dict[str, Values] = {}
    access: FileAccess = FileAccess()
    sequence: int | None = None


class Copy(Struct, frozen=True, omit_defaults=True):
    """An item, or else a community or collection, whose one collection is then its parent."""

    uuid: str = ""
    handle: str = ""
    origin: str = ""  # its OAI identifier
    kind: str = ""  # of a place
    metadata: dict[str, Values] = {}
    collections: tuple[str, ...] = ()
    withdrawn: bool = False
    visibility: Visibility = PUBLIC
    readers: tuple[str, ...] = ()
    files: tuple[CopiedFile, ...] = ()

    @property
    def where(self) -> str:
        return self.origin or self.handle or self.uuid


class Fetched(Struct, frozen=True, omit_defaults=True):
    """A copy, and how it was come by."""

    copy: Copy
    user: str = ""
    with_policies: bool = False
    compared: bool = True  # with what the public sees of it
    gone: bool = False  # the site no longer gives it, and the copy is closed accordingly
    whole: bool = True  # or else another try may bring more
    missing: tuple[Fault, ...] = ()  # told by every run
    notes: tuple[Fault, ...] = ()  # told when it is imported


class Progress(Struct, omit_defaults=True):
    sweep: int = 0
    # REST: the fields that the public was seen to get, and not to get.
    shown: set[str] = set()
    hidden: set[str] = set()
    # OAI-PMH: the format, when the last whole harvest began, and the one that is under way.
    prefix: str = ""
    since: str = ""
    began: str = ""
    token: str = ""


def encoded(value: Struct) -> str:
    return msgspec.json.encode(value).decode()


def read_fetched(text: str) -> Fetched | None:
    return msgspec.json.decode(text, type=Fetched) if text else None


def read_copy(text: str) -> Copy | None:
    return msgspec.json.decode(text, type=Copy) if text else None
