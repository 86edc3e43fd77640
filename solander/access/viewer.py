"""The person behind a request, with all that rules can ask about them."""

from dataclasses import dataclass

from solander.store import items
from solander.store.database import run

ADMINISTRATORS = "Administrator"

# UNION, not UNION ALL: it ends even if groups should form a circle.
_GROUPS = """
WITH RECURSIVE above (uuid) AS (
    SELECT parent FROM membership WHERE member = ?
    UNION SELECT parent FROM membership JOIN above ON member = above.uuid
) SELECT uuid, name FROM user_group WHERE uuid IN (SELECT uuid FROM above)"""


@dataclass(frozen=True, slots=True)
class Viewer:
    uuid: str = ""
    name: str = ""
    email: str = ""
    groups: frozenset[str] = frozenset()  # by name, indirect ones too
    group_uuids: frozenset[str] = frozenset()
    owns: frozenset[str] = frozenset()  # items
    system: bool = False
    timeless: bool = False  # sees only what stays visible until the item or a layout changes

    @property
    def signed_in(self) -> bool:
        return bool(self.uuid)

    @property
    def admin(self) -> bool:
        return self.system or ADMINISTRATORS in self.groups


ANONYMOUS = Viewer()
INDEXER = Viewer(timeless=True)


def groups_above(member: str) -> dict[str, str]:
    """The names, by UUID, of all groups that hold an account or a group."""
    return dict(run(_GROUPS, member))


def viewer_with_session(session_key: str) -> Viewer | None:
    return _viewer("session_key", session_key)


def viewer_of(account: str) -> Viewer | None:
    """None for an account that is unknown or disabled."""
    return _viewer("uuid", account)


def _viewer(column: str, key: str) -> Viewer | None:
    rows = run(f"SELECT uuid, name, email FROM account WHERE {column} = ? AND NOT disabled", key)
    if not rows:
        return None
    uuid, name, email = rows[0]
    groups = groups_above(uuid)
    owns = frozenset(items.pointed_at(uuid, "owner"))
    return Viewer(uuid, name or email, email, frozenset(groups.values()), frozenset(groups), owns)
