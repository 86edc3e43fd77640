"""A record as a file gives it, before it is matched with what the repository holds."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO, Literal

from solander.store.records import ORIGINAL, Policy, Value, Visibility

Column = tuple[str, str | None]  # a field and a language
Action = Literal["", "withdraw", "reinstate", "delete"]


@dataclass(frozen=True)
class CollectionName:
    """Any of the three may find the collection; those given are used if it has to be created."""

    uuid: str = ""
    handle: str = ""
    name: str = ""

    def __str__(self) -> str:
        return self.name or self.handle or self.uuid


@dataclass
class IncomingPlace:
    """Found by UUID, else by handle, else by its name under its parent. Or else created."""

    where: str
    kind: str  # community or collection
    metadata: dict[str, list[Value]]  # dc.title is its name; fields that are absent stay
    uuid: str = ""
    handle: str = ""
    # An earlier one of the same import, or the UUID or handle of a community. Empty: the top.
    parent: "IncomingPlace | str" = ""


@dataclass
class IncomingFile:
    name: str
    # Called once, before the next record is asked for. None: `sha256` is stored already.
    open: Callable[[], IO[bytes]] | None = None
    sha256: str = ""  # with `open`, the content is checked against it
    bundle: str = ORIGINAL
    metadata: dict[str, list[Value]] = field(default_factory=dict)  # such as dc.description
    # Empty: it is open. None: not stated, so a file that the item has keeps its own.
    policies: tuple[Policy, ...] | None = None
    reason: str = ""  # for its embargo. This and `listed` count only together with `policies`.
    listed: bool = True
    primary: bool = False  # it then comes first
    uuid: str = ""  # or the number that an old DSpace knew it by; kept for old links
    sequence: int | None = None  # likewise
    number: int = 0  # that another Solander gave it; a new item keeps it, and so its address


@dataclass
class Incoming:
    where: str
    metadata: dict[str, list[Value]] = field(default_factory=dict)
    levelled: set[str] = field(default_factory=set)  # fields whose values all state a level
    uuid: str = ""
    handle: str = ""
    former_handle: str = ""  # found in its metadata; kept if no item has it
    old_id: str = ""  # its number in DSpace 5 or older
    collections: list[CollectionName] = field(default_factory=list)  # the owner first
    withdrawn: bool | None = None
    visibility: Visibility | None = None
    readers: tuple[str, ...] = ()
    # The cells of a table row, which changes only these. None: the record is whole.
    cells: dict[Column, str] | None = None
    partial: bool = False  # without cells: fields that are absent stay, and empty ones go
    action: Action = ""
    files: list[IncomingFile] | None = None  # all that the item is to have. None: they stay.
    revision: int | None = None  # that it was made from: if the item has another, it conflicts
    origin: str = ""  # a lasting name at its source, such as an OAI identifier, to find it again
    discoverable: bool = True  # without `visibility`, False makes a public item unlisted
