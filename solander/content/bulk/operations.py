"""What can be done to many items. These are stored as JSON: only add to them."""

from typing import Literal

from msgspec import Struct

from solander.search import Search

Matching = Literal["part", "whole", "pattern"]


class Replace(Struct, frozen=True, tag=True):
    fields: tuple[str, ...]
    old: str
    new: str = ""
    matching: Matching = "part"
    any_case: bool = False


class Add(Struct, frozen=True, tag=True):
    field: str
    text: str
    language: str = ""


class Remove(Struct, frozen=True, tag=True):
    field: str
    text: str
    any_case: bool = False


class Relocate(Struct, frozen=True, tag=True):
    how: Literal["move", "map", "unmap"]
    collection: str


class Withdraw(Struct, frozen=True, tag=True):
    withdrawn: bool = True


Operation = Replace | Add | Remove | Relocate | Withdraw


class EditHits(Struct, frozen=True, tag=True):
    search: Search
    operation: Operation
    total: int = 0  # hits when it was asked for
    form: str = ""  # the address of the form that asked for it, filled in


class Merge(Struct, frozen=True, tag=True):
    stays: str
    goes: str
