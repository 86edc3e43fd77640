"""Giving and taking back grants, and saying who may read an item."""

from collections.abc import Sequence
from uuid import uuid4

from msgspec.structs import replace

from solander.access import Gate, Viewer, require
from solander.access.audit import RIGHTS, audit
from solander.access.contexts import contexts
from solander.access.delegation import may_grant
from solander.access.functions import MANAGE_ACCESS, require_somewhere
from solander.errors import Forbidden, NotFound, invalid
from solander.messages import N_, _
from solander.site import current_site
from solander.store.database import writing
from solander.store.grants import SIGNED_IN, RightsGrant, StoredGrant, all_grants, grants_to
from solander.store.models import Account, UserGroup
from solander.store.records import RESTRICTED, Visibility

from .items import load_for_editing, save_item


def find_holder(viewer: Viewer, name: str) -> str | None:
    """By mail address, by the name of a group, or by UUID."""
    require_somewhere(viewer, MANAGE_ACCESS)
    account = Account.get_or_none((Account.email == name.lower()) | (Account.uuid == name))
    found = account or UserGroup.get_or_none((UserGroup.name == name) | (UserGroup.uuid == name))
    return found.uuid if found else name if name == SIGNED_IN else None


def grant(viewer: Viewer, holder: str, profile: str, context: str, argument: str = "") -> str:
    with writing():
        new = StoredGrant(
            str(uuid4()), find_holder(viewer, holder) or "", profile, context, argument
        )
        _validate(viewer, new)
        if not may_grant(viewer, new):
            raise Forbidden(
                _("You can grant only what you hold yourself, where you manage access.")
            )
        for old in grants_to([new.holder]):
            if old._replace(uuid=new.uuid) == new:
                return old.uuid
        RightsGrant.create(**new._asdict())
        audit(viewer, RIGHTS, N_("Granted a profile"), new.holder, _detail(new))
    return new.uuid


def revoke(viewer: Viewer, uuid: str) -> None:
    require_somewhere(viewer, MANAGE_ACCESS)
    with writing():
        old = next((one for one in all_grants() if one.uuid == uuid), None)
        if old is None:
            raise NotFound(_("There is no such grant."))
        if not may_grant(viewer, old):
            raise Forbidden
        RightsGrant.delete().where(RightsGrant.uuid == uuid).execute()
        audit(viewer, RIGHTS, N_("Took back a grant"), old.holder, _detail(old))


def _detail(one: StoredGrant) -> str:
    return " ".join(filter(None, (one.profile, one.context, one.argument)))


def _validate(viewer: Viewer, new: StoredGrant) -> None:
    site = current_site()
    if not new.holder:
        raise invalid("holder", _("No account has this address, and no group this name."))
    if site.profile(new.profile) is None:
        raise invalid("profile", _("There is no such profile."))
    if new.context not in contexts:
        raise invalid("context", _("There is no such context."))
    about = contexts[new.context].about
    if about == "place" and new.argument not in site.tree.nodes:
        raise invalid("place", _("Choose a community or a collection."))
    if (about == "item" and not Gate(viewer).items([new.argument])) or (not about and new.argument):
        raise invalid("item", _("This does not name one item. Give its handle or its address."))


def set_visibility(
    viewer: Viewer, uuid: str, visibility: Visibility, readers: Sequence[str] = ()
) -> None:
    with writing():
        stored = load_for_editing(viewer, uuid)
        require(viewer, MANAGE_ACCESS, stored)
        groups = tuple(readers) if visibility == RESTRICTED else ()
        save_item(
            viewer,
            uuid,
            stored.revision,
            replace(stored.record, visibility=visibility, readers=groups),
        )
