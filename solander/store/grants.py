"""Grants: a profile, given to a person or a group, in a context."""

from collections.abc import Collection
from typing import NamedTuple

from peewee import TextField

from .database import among, run
from .models import Table

SIGNED_IN = "@signed-in"  # as a holder: every account


class RightsGrant(Table):
    uuid = TextField(primary_key=True)
    holder = TextField()
    profile = TextField()
    context = TextField()
    argument = TextField()

    class Meta:
        indexes = ((("holder", "profile", "context", "argument"), True),)


class StoredGrant(NamedTuple):
    uuid: str
    holder: str
    profile: str
    context: str
    argument: str  # the place or the item that the context is about, if any


_SELECT = "SELECT uuid, holder, profile, context, argument FROM rights_grant"


def all_grants() -> list[StoredGrant]:
    return [
        StoredGrant(*row) for row in run(f"{_SELECT} ORDER BY context, argument, profile, holder")
    ]


def grants_to(holders: Collection[str]) -> list[StoredGrant]:
    return sorted(StoredGrant(*row) for row in among(f"{_SELECT} WHERE holder IN", holders))


def accounts_in(holders: Collection[str]) -> list[str]:
    """These, and all members of these, as far as they are accounts."""
    found, waiting = set(holders), set(holders)
    while (
        waiting := {
            row[0] for row in among("SELECT member FROM membership WHERE parent IN", waiting)
        }
        - found
    ):
        found |= waiting
    return sorted(row[0] for row in among("SELECT uuid FROM account WHERE uuid IN", found))
