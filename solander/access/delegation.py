"""Nobody gives away, or takes over, more than they hold."""

from solander.errors import Forbidden
from solander.messages import _
from solander.site import Site, current_site
from solander.site.deposit.shelf import DEPOSIT_KINDS, name_and_place
from solander.site.documents import DESCRIBED, Key
from solander.site.pages import page_and_place
from solander.site.profiles import Profile
from solander.store import items
from solander.store.grants import StoredGrant, grants_to
from solander.store.models import UserGroup

from .contexts import ITEM, PLACE, SITE
from .functions import (
    CONFIGURE,
    EDIT_FORMS,
    EDIT_LAYOUTS,
    MANAGE_ACCESS,
    Function,
    Target,
    functions,
    may,
    may_somewhere,
)
from .viewer import ADMINISTRATORS, Viewer, groups_above

# Whoever could change these settings could sign in as anyone, or read as anyone.
_KEYS_TO_THE_SITE = (
    "signin.",
    "proxy.",
    "mail.",
    "accounts.",
    "site.url",
    "metadata.trusted_group",
)


def may_grant(viewer: Viewer, grant: StoredGrant) -> bool:
    """Or take it back. The viewer must manage access there, and hold its functions there."""
    return oversees(viewer, grant) and _holds(viewer, current_site(), grant)


def oversees(viewer: Viewer, grant: StoredGrant) -> bool:
    return viewer.admin or may(viewer, MANAGE_ACCESS, _scope(current_site(), grant))


def grantable_profiles(viewer: Viewer) -> dict[str, Profile]:
    """Those that the viewer could grant somewhere."""
    site = current_site()
    return {
        name: profile
        for name in site.names("profile")
        if (profile := site.profile(name))
        and all(may_somewhere(viewer, one) for one in _functions_of(profile) if not one.site_only)
    }


def _functions_of(profile: Profile | None) -> list[Function]:
    """An add-on that is switched off still has its functions in profiles."""
    names = profile.functions if profile else ()
    return [functions.get(name) or Function(name, name) for name in names]


def _scope(site: Site, grant: StoredGrant) -> Target:
    """A context that depends on its holder can reach anywhere, and so counts as the whole site."""
    if grant.context == PLACE.name:
        return site.tree.nodes.get(grant.argument)
    return items.load(grant.argument) if grant.context == ITEM.name else None


def _holds(viewer: Viewer, site: Site, grant: StoredGrant) -> bool:
    wanted, scope = _functions_of(site.profile(grant.profile)), _scope(site, grant)
    return all(
        may(viewer, one, scope) for one in wanted if grant.context == SITE.name or not one.site_only
    )


def holds_all_of(viewer: Viewer, holder: str) -> bool:
    """Has the viewer every right of this account or group, those from its groups included?"""
    if viewer.admin:
        return True
    groups = groups_above(holder)
    if group := UserGroup.get_or_none(uuid=holder):
        groups[holder] = group.name
    if ADMINISTRATORS in groups.values():
        return False
    # Being in a group, or being named in an item, also opens things to read.
    if not may(viewer, MANAGE_ACCESS) and (
        not groups.keys() <= viewer.group_uuids
        or (holder != viewer.uuid and items.any_names(holder))
    ):
        return False
    site = current_site()
    return all(_holds(viewer, site, grant) for grant in grants_to([holder, *groups]))


def require_all_of(viewer: Viewer, holder: str) -> None:
    """Before adding to a group, or changing an account in a way that could hand it over."""
    if not holds_all_of(viewer, holder):
        raise Forbidden(_("This account or group has rights that you do not."))


def place_of(site: Site, key: Key) -> Target:
    """The community or collection whose own document this is."""
    if key.kind in DESCRIBED:
        return site.tree.nodes.get(DESCRIBED[key.kind].place(key.name))
    if key.kind in DEPOSIT_KINDS:
        return site.tree.nodes.get(name_and_place(key)[1])
    return (
        site.tree.nodes.get(page_and_place(key.name)[1])
        if key.kind in ("layout", "restrictions")
        else None
    )


def may_change(viewer: Viewer, site: Site, key: Key) -> bool:
    if key.kind == "profile":  # whoever could edit their own profile would hold everything
        return viewer.admin
    if key.kind in DESCRIBED:
        return may(viewer, functions[DESCRIBED[key.kind].function], place_of(site, key))
    if key.kind in DEPOSIT_KINDS:
        return may(viewer, EDIT_FORMS, place_of(site, key))
    if key.kind == "restrictions":
        return may(viewer, MANAGE_ACCESS, place_of(site, key))
    return may(
        viewer, EDIT_LAYOUTS if key.kind in ("layout", "query") else CONFIGURE, place_of(site, key)
    )


def may_set(viewer: Viewer, setting: str) -> bool:
    # A badge's script runs in the browser of whoever opens an item, an administrator too.
    runs_script = setting.startswith("metrics.") and setting.endswith((".script", ".hosts"))
    is_key = runs_script or setting.startswith(_KEYS_TO_THE_SITE)
    return viewer.admin or (may(viewer, CONFIGURE) and not is_key)
