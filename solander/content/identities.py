"""Which account an identity from elsewhere belongs to, and the groups that come with it."""

from solander.access import Viewer
from solander.access.audit import RIGHTS, SIGN_IN, audit
from solander.access.mapping import groups_for
from solander.access.methods import Identity, Method, SignInFailed
from solander.errors import Conflict, Invalid, NotFound
from solander.messages import N_, _
from solander.site import current_site
from solander.store.credentials import MappedMembership, OutsideIdentity
from solander.store.database import now, writing
from solander.store.models import Account, Membership, UserGroup

from .accounts.groups import ensure_group, keeping_an_administrator
from .mail.addresses import is_address
from .people import LONGEST_NAME, create_account, viewer_for
from .validation import clean_text


def account_for(method: Method, identity: Identity) -> Account:
    """Finds, links or creates it, and brings its mapped groups up to date. In a transaction."""
    stored = _stored(method, identity) or _link(_by_address(method, identity), method, identity)
    account = Account.get(uuid=stored.account)
    _follow_attributes(stored, method, identity)
    return account


def link_identity(viewer: Viewer, method: Method, identity: Identity) -> None:
    """The viewer has proved both to be theirs, so the address does not matter."""
    with writing():
        stored = _stored(method, identity) or _link(Account.get(uuid=viewer.uuid), method, identity)
        if stored.account != viewer.uuid:
            raise SignInFailed(_("That identity is linked to another account."))
        _follow_attributes(stored, method, identity)


def identities_of(viewer: Viewer) -> list[OutsideIdentity]:
    return list(OutsideIdentity.filter(account=viewer.uuid).order_by(OutsideIdentity.id))


def unlink_identity(viewer: Viewer, number: int) -> None:
    with writing():
        own = {one.id: one for one in identities_of(viewer)}
        if number not in own:
            raise NotFound(_("No such identity is linked to your account."))
        stored = own.pop(number)
        left = {one.method for one in own.values()}
        if Account.get(uuid=viewer.uuid).password:
            left.add("password")
        if left.isdisjoint(current_site().setting("signin.methods")):
            raise Conflict(_("This is your only way of signing in, so it cannot be removed."))
        _set_groups(stored, set())
        stored.delete_instance()
        audit(viewer, SIGN_IN, N_("Unlinked an identity"), viewer.uuid, _describe(stored))


def _stored(method: Method, identity: Identity) -> OutsideIdentity | None:
    if not identity.subject.strip():
        raise SignInFailed(cause="the provider named no subject")
    found: OutsideIdentity | None = OutsideIdentity.get_or_none(
        method=method.name, issuer=identity.issuer, subject=identity.subject
    )
    return found


def _by_address(method: Method, identity: Identity) -> Account:
    """A new account needs a verified address too: else a stranger could lie in wait in it."""
    given = identity.email.strip()
    email = given.lower()
    advice = _(
        "No account here is linked to that identity. If you have an account, sign in another way"
        " and link it there. Otherwise ask the site's administrators."
    )

    def refusal(cause: str) -> SignInFailed:
        return SignInFailed(advice, cause=f"{identity.subject} <{email}>: {cause}")

    # The Kelvin sign becomes k in lower case, which would make it someone else's address.
    if not is_address(email) or given.isascii() != email.isascii():
        raise refusal("no usable address")
    if not (identity.verified or method.setting("trust_email")):
        raise refusal("the address is not verified")
    account: Account | None = Account.get_or_none(email=email)
    if account is None:
        if not method.setting("create_accounts"):
            raise refusal("no account, and create_accounts is off")
        return create_account(None, email, None, identity.name[:LONGEST_NAME])
    if OutsideIdentity.get_or_none(
        account=account.uuid, method=method.name, issuer=identity.issuer
    ):
        raise refusal("the address belonged to another subject of this issuer")
    return account


def _link(account: Account, method: Method, identity: Identity) -> OutsideIdentity:
    stored: OutsideIdentity = OutsideIdentity.create(
        account=account.uuid,
        method=method.name,
        issuer=identity.issuer,
        subject=identity.subject,
        label=clean_text(identity.email or identity.name or identity.subject)[:200],
        created=now(),
    )
    note(account, SIGN_IN, N_("Linked an identity"), _describe(stored))
    return stored


def _follow_attributes(stored: OutsideIdentity, method: Method, identity: Identity) -> None:
    wanted = groups_for(method.rules, identity.attributes, ignore_case=method.ignores_case)
    _set_groups(stored, wanted)


def _set_groups(stored: OutsideIdentity, names: set[str]) -> None:
    account, wanted = Account.get(uuid=stored.account), set()
    for name in sorted(names):
        wanted.add(group := ensure_group(viewer_for(account), name))
        pair = {"member": account.uuid, "parent": group}
        _membership, joined = Membership.get_or_create(**pair)
        if joined:
            note(account, RIGHTS, N_("Joined a group by attributes"), name)
        if joined or MappedMembership.filter(**pair).exists():  # else it was given by hand
            MappedMembership.get_or_create(identity=stored.id, **pair)
    for mark in list(MappedMembership.filter(identity=stored.id)):
        if mark.parent not in wanted:
            _leave(account, mark)


def _leave(account: Account, mark: MappedMembership) -> None:
    pair = {"member": account.uuid, "parent": mark.parent}
    if MappedMembership.filter(**pair).count() > 1:  # another identity still gives it
        mark.delete_instance()
        return
    action = N_("Left a group by attributes")
    try:
        with keeping_an_administrator():
            Membership.get(**pair).delete_instance()
    except Invalid:
        action = N_("Stayed in a group as the last administrator")
    note(account, RIGHTS, action, UserGroup.get(uuid=mark.parent).name)


def _describe(stored: OutsideIdentity) -> str:
    return f"{stored.method}, {stored.issuer}, {stored.subject}"


def note(account: Account, area: str, action: str, detail: str) -> None:
    """An audit entry for someone who is not a viewer yet."""
    audit(viewer_for(account), area, action, account.uuid, detail)
