"""Finding people and groups, a page at a time, for those who manage them."""

from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Any, Generic, TypeVar

from peewee import fn

from solander.access import Viewer, require
from solander.access.functions import MANAGE_PEOPLE
from solander.access.viewer import groups_above
from solander.errors import invalid
from solander.messages import _
from solander.store.database import among
from solander.store.models import Account, Membership, UserGroup

from ..people import find_account
from ..validation import clean_text
from .groups import find_group

PAGE_SIZE = 25
LARGE_GROUP = 5000
Row = TypeVar("Row")


@dataclass(frozen=True)
class Person:
    uuid: str
    email: str
    name: str
    disabled: bool
    has_password: bool
    created: str
    groups: dict[str, str]  # names by UUID, of those that hold it directly


@dataclass(frozen=True)
class Group:
    uuid: str
    name: str
    members: int  # people and groups that are directly in it


@dataclass(frozen=True)
class Found(Generic[Row]):
    rows: list[Row]
    total: int
    number: int

    @property
    def pages(self) -> int:
        return _pages(self.total)


def people(
    viewer: Viewer, query: str, number: int, *, group: str = "", disabled: bool = False
) -> Found[Person]:
    require(viewer, MANAGE_PEOPLE)
    found = _matching(Account.select(), query, Account.email, Account.name)
    if group:
        found = found.where(_is_in(group, Account.uuid))
    if disabled:
        found = found.where(Account.disabled)
    accounts, total, number = page_of(found, number, Account.email)
    return Found(_people(accounts), total, number)


def groups(viewer: Viewer, query: str, number: int, *, inside: str = "") -> Found[Group]:
    require(viewer, MANAGE_PEOPLE)
    found = _matching(UserGroup.select(), query, UserGroup.name)
    if inside:
        found = found.where(_is_in(inside, UserGroup.uuid))
    rows, total, number = page_of(found, number, fn.LOWER(UserGroup.name))
    return Found([_group(row) for row in rows], total, number)


def person(viewer: Viewer, uuid: str) -> Person:
    if uuid != viewer.uuid:
        require(viewer, MANAGE_PEOPLE)
    return _people([find_account(uuid)])[0]


def group(viewer: Viewer, uuid: str) -> Group:
    require(viewer, MANAGE_PEOPLE)
    return _group(find_group(uuid))


def holders_of_member(viewer: Viewer, uuid: str) -> list[tuple[str, str, bool]]:
    """Each group that it counts as a member of: UUID, name, and whether it is so directly."""
    require(viewer, MANAGE_PEOPLE)
    direct = _parents([uuid])[uuid]
    above = sorted(groups_above(uuid).items(), key=lambda pair: pair[1].casefold())
    return [(key, name, key in direct) for key, name in above]


def group_called(viewer: Viewer, name: str) -> str:
    require(viewer, MANAGE_PEOPLE)
    if found := UserGroup.get_or_none(name=clean_text(name)):
        return str(found.uuid)
    raise invalid("group", _("There is no group “%(name)s”.", name=name))


def accounts_at(viewer: Viewer, addresses: list[str]) -> list[str]:
    require(viewer, MANAGE_PEOPLE)
    wanted = [address.lower() for address in addresses]
    found = dict(among("SELECT email, uuid FROM account WHERE email IN", wanted))
    if unknown := [address for address in wanted if address not in found]:
        some = ", ".join(unknown[:20])
        raise invalid("emails", _("There is no account for %(email)s.", email=some))
    return list(found.values())


def _matching(found: Any, query: str, *columns: Any) -> Any:
    for word in clean_text(query)[:200].split()[:6]:
        # SQLite ignores the case of ASCII letters only.
        spellings = {word} if word.isascii() else {word, word.lower(), word.title(), word.upper()}
        found = found.where(reduce(or_, (c.contains(s) for c in columns for s in spellings)))
    return found


def _members(group: str) -> Any:
    return Membership.select(Membership.member).where(Membership.parent == group)


def _is_in(group: str, key: Any) -> Any:
    """A small group is read whole and sorted. For a large one, testing rows in order is quicker."""
    members = _members(group)
    if members.count() < LARGE_GROUP:
        return key.in_(members)
    return fn.EXISTS(members.where(Membership.member == key))


def _pages(total: int) -> int:
    return max(-(-total // PAGE_SIZE), 1)


def page_of(found: Any, number: int, *order: Any) -> tuple[list[Any], int, int]:
    """The rows, their total, and the number of the page: the last, if it was beyond that."""
    total = found.count()
    number = min(number, _pages(total))
    return list(found.order_by(*order).paginate(number, PAGE_SIZE)) if total else [], total, number


def page_in(rows: list[Row], number: int) -> Found[Row]:
    number = max(1, min(number, _pages(len(rows))))
    return Found(rows[(number - 1) * PAGE_SIZE : number * PAGE_SIZE], len(rows), number)


def _parents(members: list[str]) -> dict[str, dict[str, str]]:
    found: dict[str, dict[str, str]] = {member: {} for member in members}
    sql = (
        "SELECT member, uuid, name FROM membership JOIN user_group ON uuid = parent WHERE member IN"
    )
    for member, uuid, name in sorted(among(sql, members), key=lambda row: row[2].casefold()):
        found[member][uuid] = name
    return found


def _people(accounts: list[Account]) -> list[Person]:
    parents = _parents([account.uuid for account in accounts])
    return [
        Person(a.uuid, a.email, a.name, a.disabled, bool(a.password), a.created, parents[a.uuid])
        for a in accounts
    ]


def _group(row: UserGroup) -> Group:
    return Group(row.uuid, row.name, _members(row.uuid).count())
