"""Accounts and groups."""

import hashlib
import hmac
import re
import secrets
from collections.abc import Iterable
from uuid import uuid4

from peewee import fn

from solander.access import Viewer, require
from solander.access.functions import MANAGE_ACCESS, MANAGE_PEOPLE
from solander.access.signin import hash_password
from solander.access.viewer import ADMINISTRATORS, groups_above
from solander.errors import NotFound, invalid
from solander.messages import _
from solander.store.database import now, writing
from solander.store.folder import data_folder
from solander.store.models import Account, Membership, UserGroup

from .validation import clean_text

SHORTEST_PASSWORD = 8
_EMAIL = re.compile(r"[^\s@<>\x00-\x1f]+@[^\s@<>\x00-\x1f]+")


def add_account(
    viewer: Viewer, email: str, password: str | None, *, name: str = "", groups: Iterable[str] = ()
) -> str:
    """Missing groups are created. Without a password the account cannot sign in."""
    require(viewer, MANAGE_PEOPLE)
    return _add_account(email, password, name, groups).uuid


def set_password(viewer: Viewer, email: str, password: str) -> None:
    """Also ends the account's sessions."""
    require(viewer, MANAGE_PEOPLE)
    changes = Account.update(password=_hashed(password), session_key=secrets.token_urlsafe())
    if not changes.where(Account.email == email.strip().lower()).execute():
        raise NotFound(_("There is no account for %(email)s.", email=email))


def add_group(viewer: Viewer, name: str, parents: Iterable[str] = ()) -> str:
    """Finds or creates it. Its members count as members of each parent."""
    require(viewer, MANAGE_PEOPLE)
    with writing():
        uuid = _group(name)
        for parent in map(_group, parents):
            if parent == uuid or uuid in groups_above(parent):
                raise invalid(name, _("A group cannot be inside itself."))
            Membership.get_or_create(member=uuid, parent=parent)
    return uuid


def group_names() -> set[str]:
    return {group.name for group in UserGroup.select()}


def groups_by_uuid() -> dict[str, str]:
    return {
        group.uuid: group.name for group in UserGroup.select().order_by(fn.LOWER(UserGroup.name))
    }


def suggest_accounts(viewer: Viewer, text: str) -> dict[str, str]:
    """Names by UUID."""
    require(viewer, MANAGE_ACCESS)
    matching = Account.email.contains(text) | Account.name.contains(text)
    accounts = Account.select().where(matching).order_by(Account.email).limit(8)
    return {account.uuid: account.name or account.email for account in accounts}


def suggest_groups(viewer: Viewer, text: str) -> dict[str, str]:
    require(viewer, MANAGE_ACCESS)
    groups = UserGroup.select().where(UserGroup.name.contains(text))
    return {group.uuid: group.name for group in groups.order_by(fn.LOWER(UserGroup.name)).limit(8)}


def first_run_token() -> str | None:
    """The secret in the link that creates the administrator. None once there is any account."""
    if Account.select().exists():
        return None
    return hmac.new(data_folder().secret_key.encode(), b"first run", hashlib.sha256).hexdigest()[
        :32
    ]


def require_first_run(token: str) -> None:
    expected = first_run_token()
    if expected is None or not hmac.compare_digest(expected.encode(), token.encode()):
        raise NotFound(_("This link is not valid, or has been used."))


def add_first_administrator(token: str, email: str, password: str, name: str) -> str:
    """Returns the session key, to sign them in."""
    with writing():
        require_first_run(token)
        return _add_account(email, password, name, [ADMINISTRATORS]).session_key


def _add_account(email: str, password: str | None, name: str, groups: Iterable[str]) -> Account:
    email = email.strip().lower()
    if not _EMAIL.fullmatch(email):
        raise invalid("email", _("“%(text)s” is not an email address.", text=email))
    hashed = None if password is None else _hashed(password)
    with writing():
        if Account.get_or_none(email=email):
            raise invalid("email", _("There is already an account for %(email)s.", email=email))
        account = Account.create(
            uuid=str(uuid4()),
            email=email,
            name=clean_text(name),
            password=hashed,
            session_key=secrets.token_urlsafe(),
            created=now(),
        )
        for group in groups:
            Membership.get_or_create(member=account.uuid, parent=_group(group))
    return account


def _hashed(password: str) -> str:
    if len(password) < SHORTEST_PASSWORD:
        raise invalid("password", _("Use at least %(count)d characters.", count=SHORTEST_PASSWORD))
    return hash_password(password)


def _group(name: str) -> str:
    if not (name := clean_text(name)):
        raise invalid("group", _("Give it a name."))
    group, _created = UserGroup.get_or_create(name=name, defaults={"uuid": str(uuid4())})
    return str(group.uuid)
