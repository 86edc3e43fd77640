"""The person behind a request, with all that rules can ask about them."""

from dataclasses import dataclass, replace

from solander.site import Site, current_site
from solander.site.profiles import OWNER_PROFILE
from solander.store import items
from solander.store.database import run
from solander.store.grants import SIGNED_IN, StoredGrant, grants_to

from .contexts import OWNED, SITE, Holding, keys_of_holder

ADMINISTRATORS = "Administrator"
AS_ADMINISTRATOR = StoredGrant("administrator", "", "", SITE.name, "")
AS_OWNER = StoredGrant("owner", "", OWNER_PROFILE, OWNED.name, "")

# UNION, not UNION ALL: it ends even if groups should form a circle.
_GROUPS = """
WITH RECURSIVE above (uuid) AS (
    SELECT parent FROM membership WHERE member = ?
    UNION SELECT parent FROM membership JOIN above ON member = above.uuid
) SELECT uuid, name FROM user_group WHERE uuid IN (SELECT uuid FROM above)"""


@dataclass(frozen=True, slots=True)
class Held:
    """A grant as it applies to one person: its functions, and the keys of what it covers."""

    grant: StoredGrant
    functions: frozenset[str]
    keys: frozenset[str]


@dataclass(frozen=True, slots=True)
class Viewer:
    uuid: str = ""
    name: str = ""
    email: str = ""
    groups: frozenset[str] = frozenset()  # by name, indirect ones too
    group_uuids: frozenset[str] = frozenset()
    owns: frozenset[str] = frozenset()  # items
    held: tuple[Held, ...] = ()
    acting: tuple[Held, ...] = ()  # all of those, or the one that they have switched to
    system: bool = False
    timeless: bool = False  # sees only what every reader of an item may, whatever the settings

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


def viewer_with_session(session_key: str, acting: str = "") -> Viewer | None:
    """`acting` is the one grant to act in. One that they no longer hold leaves them with all."""
    viewer = _viewer("session_key", session_key)
    chosen = tuple(held for held in viewer.held if held.grant.uuid == acting) if viewer else ()
    if viewer is None or not chosen:
        return viewer
    dropped = set() if chosen[0].grant is AS_ADMINISTRATOR else {ADMINISTRATORS}
    return replace(viewer, acting=chosen, groups=viewer.groups - dropped)


def viewer_of(account: str) -> Viewer | None:
    """None for an account that is unknown or disabled."""
    return _viewer("uuid", account)


def _viewer(column: str, key: str) -> Viewer | None:
    rows = run(f"SELECT uuid, name, email FROM account WHERE {column} = ? AND NOT disabled", key)
    if not rows:
        return None
    uuid, name, email = rows[0]
    return assembled(
        uuid, name or email, email, groups_above(uuid), frozenset(items.pointed_at(uuid, "owner"))
    )


def assembled(
    uuid: str, name: str, email: str, groups: dict[str, str], owns: frozenset[str]
) -> Viewer:
    site = current_site()
    grants = [AS_ADMINISTRATOR] if ADMINISTRATORS in groups.values() else []
    grants += [*grants_to([uuid, *groups, SIGNED_IN]), *([AS_OWNER] if owns else [])]
    held = tuple(_held(grant, Holding(uuid, owns, grant.argument, site), site) for grant in grants)
    return Viewer(
        uuid, name, email, frozenset(groups.values()), frozenset(groups), owns, held, held
    )


def _held(grant: StoredGrant, holding: Holding, site: Site) -> Held:
    profile = site.profile(grant.profile)
    return Held(
        grant,
        frozenset(profile.functions if profile else ()),
        keys_of_holder(grant.context, holding),
    )
