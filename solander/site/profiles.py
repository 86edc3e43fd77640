"""Profiles: named sets of functions."""

from msgspec import Struct

OWNER_PROFILE = "owner"  # everyone has it for the items that they own


class Profile(Struct, frozen=True, forbid_unknown_fields=True):
    label: str
    functions: tuple[str, ...] = ()
