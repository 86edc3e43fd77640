"""A record as a file gives it, before it is matched with what the repository holds."""

from dataclasses import dataclass, field

from solander.store.records import Value, Visibility

Column = tuple[str, str | None]  # a field and a language


@dataclass(frozen=True)
class CollectionName:
    """Any of the three may find the collection; those given are used if it has to be created."""

    uuid: str = ""
    handle: str = ""
    name: str = ""

    def __str__(self) -> str:
        return self.name or self.handle or self.uuid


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
