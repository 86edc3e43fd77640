"""Who holds what, and in words."""

from dataclasses import replace

from solander.messages import _, pgettext
from solander.site import current_site
from solander.store import items
from solander.store.grants import SIGNED_IN, StoredGrant, accounts_in, all_grants
from solander.store.models import Account, UserGroup
from solander.store.records import AUTHOR_FIELDS, OWNER_FIELD, authorities, links

from .contexts import SITE, contexts
from .functions import Function, may
from .gate import Gate
from .viewer import ADMINISTRATORS, AS_ADMINISTRATOR, Viewer, viewer_of

MOST_HOLDERS = 200


def holders_of(function: Function, item: str) -> list[Viewer]:
    """The item's owners and those with a grant for it; if there are none, the administrators.

    A grant to everyone who is signed in counts for the item's submitter and its linked authors.
    """
    stored = items.load(item)
    if stored is None:
        return []
    record = stored.record
    near = [*sorted(authorities(record.metadata, OWNER_FIELD)), record.submitter]
    for person in items.load_many(sorted(links(record.metadata, AUTHOR_FIELDS))):
        near += sorted(authorities(person.record.metadata, OWNER_FIELD))
    viewers = filter(
        None, map(viewer_of, dict.fromkeys([*near, *_accounts_with(function)][:MOST_HOLDERS]))
    )
    return [v for v in viewers if may(as_ordinary(v), function, stored)] or administrators()


def _accounts_with(function: Function) -> list[str]:
    site = current_site()
    return accounts_in(
        [
            g.holder
            for g in all_grants()
            if (profile := site.profile(g.profile)) and function.name in profile.functions
        ]
    )


def granted(function: Function) -> list[Viewer]:
    """Those who hold it somewhere, in person or through a group."""
    return list(filter(None, map(viewer_of, _accounts_with(function))))


def as_ordinary(viewer: Viewer) -> Viewer:
    """Without the rights of an administrator: those are asked only as a last resort."""
    return replace(viewer, groups=viewer.groups - {ADMINISTRATORS})


def administrators() -> list[Viewer]:
    group = UserGroup.get_or_none(name=ADMINISTRATORS)
    return list(filter(None, map(viewer_of, accounts_in([group.uuid] if group else []))))


def group_names() -> list[str]:
    return sorted((group.name for group in UserGroup.select()), key=str.casefold)


def holder_name(uuid: str) -> str:
    if uuid == SIGNED_IN:
        return _("Everyone who is signed in")
    if group := UserGroup.get_or_none(uuid=uuid):
        return _("The group %(name)s", name=group.name)
    account = Account.get_or_none(uuid=uuid)
    return (
        f"{account.name} <{account.email}>"
        if account and account.name
        else account.email
        if account
        else uuid
    )


def profile_name(gate: Gate, grant: StoredGrant) -> str:
    if grant is AS_ADMINISTRATOR:
        return _("Administrator")
    profile = gate.site.profile(grant.profile)
    return pgettext("profile", profile.label) if profile else grant.profile


def context_name(gate: Gate, grant: StoredGrant) -> str:
    """An item is named only if this gate shows it."""
    known = contexts.get(grant.context)
    if known is None or not known.about:
        return _(known.label) if known else grant.context
    if known.about == "place":
        return gate.site.tree.full_name(grant.argument) or _("a deleted collection")
    name = next((item.title for item in gate.items([grant.argument])), "") or _("Restricted item")
    return name if known.name == "item" else f"{_(known.label)}: {name}"


def grant_name(gate: Gate, grant: StoredGrant) -> str:
    profile = profile_name(gate, grant)
    return profile if grant.context == SITE.name else f"{profile} · {context_name(gate, grant)}"
