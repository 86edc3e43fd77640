"""The ways into an account that prove an address: invitation, reset and registration."""

from collections.abc import Iterable

from solander.access import ANONYMOUS, Viewer, require
from solander.access.audit import RIGHTS, SIGN_IN, audit
from solander.access.delegation import require_all_of
from solander.access.functions import MANAGE_PEOPLE
from solander.errors import NotFound, invalid
from solander.messages import N_, _, ngettext
from solander.site import current_site
from solander.site.settings import setting
from solander.store.database import writing
from solander.store.models import Account

from .. import people
from ..mail.addresses import checked_address, is_address
from ..mail.links import DeadLink, digest, drop_links, follow, new_link
from ..mail.outbox import post, require_base_url
from .throttle import throttle

PASSWORD, REGISTRATION = "password", "registration"
INVITATION_DAYS, RESET_HOURS, REGISTRATION_HOURS = 7, 2, 24
PER_RECIPIENT = 3

setting("accounts.self_registration", False, N_("Lets people make their own accounts."))
setting(
    "accounts.registration_domains",
    (),
    N_("The mail domains that may register, each with its subdomains. If empty, any may."),
    check=lambda domains, _site: (
        ""
        if all(is_address(f"a@{domain}") for domain in domains)
        else _("Give domains such as example.org, without @ or *.")
    ),
)


def has_passwords() -> bool:
    """Without them, a mailed link would be a way past the institution's sign-in."""
    return "password" in current_site().setting("signin.methods")


def require_passwords() -> None:
    if not has_passwords():
        raise NotFound(_("This site keeps no passwords. Sign in through your institution."))


def invite(viewer: Viewer, email: str, name: str = "", groups: Iterable[str] = ()) -> str:
    """The account exists at once, without a password, so that it can be given rights."""
    with writing():
        uuid = people.add_account(viewer, email, None, name=name, groups=groups)
        send_link(viewer, uuid)
    return uuid


def send_link(viewer: Viewer, uuid: str) -> None:
    """To choose a password: an invitation, if the account has none."""
    require(viewer, MANAGE_PEOPLE)
    with writing():
        account = people.find_account(uuid)
        require_all_of(viewer, uuid)
        if not has_passwords():
            raise invalid("", _("This site keeps no passwords, so there is no link to send."))
        if account.disabled:
            raise invalid("", _("This account is disabled. Enable it first."))
        if account.password:
            _mail_reset(account)
            return audit(viewer, RIGHTS, N_("Sent a link to reset a password"), uuid)
        body = _(
            "%(name)s has made an account for you. Choose its password with this link, which"
            " works once, for %(days)d days:",
            name=viewer.name,
            days=INVITATION_DAYS,
        )
        link = new_link(PASSWORD, uuid, INVITATION_DAYS * 24, _stamp(account))
        post(account.email, _("Your invitation"), body, "/password/", link)
        return audit(viewer, RIGHTS, N_("Sent an invitation"), uuid)


def ask_for_reset(email: str, client: str) -> None:
    """Ends in the same way whether or not the address has an account."""
    require_passwords()
    email = checked_address(email)
    with writing():
        _admit(email, client)
        if account := Account.get_or_none(email=email):
            _answer_holder(account)


def link_holder(token: str) -> tuple[str, bool]:
    """The address that a link to choose a password is for, and whether it has one already."""
    account = _account_of(token)
    return account.email, bool(account.password)


def choose_password(token: str, password: str) -> str:
    """Returns the session key, to sign them in."""
    _account_of(token)  # before the costly hash
    stored = people.hashed(password)
    with writing():
        account = _account_of(token)
        people.store_password(people.viewer_for(account), account, stored)
        drop_links(account.uuid)
        return _entered(account)


def require_registration() -> None:
    require_passwords()
    if not current_site().setting("accounts.self_registration"):
        raise NotFound(_("This site does not let people make their own accounts."))


def ask_to_register(email: str, client: str) -> None:
    """Ends in the same way whether or not the address has an account."""
    require_registration()
    email = checked_address(email)
    if not _may_register(email):
        domains = ", ".join(current_site().setting("accounts.registration_domains"))
        raise invalid("email", _("Use an address at %(domains)s.", domains=domains))
    with writing():
        _admit(email, client)
        if account := Account.get_or_none(email=email):
            return _answer_holder(account)
        body = _(
            "Someone asked for an account with this address. If it was not you, do nothing."
            " Otherwise follow this link, which works once, for %(hours)d hours:",
            hours=REGISTRATION_HOURS,
        )
        link = new_link(REGISTRATION, email, REGISTRATION_HOURS)
        return post(email, _("Finish making your account"), body, "/register/", link)


def registrant(token: str) -> str:
    """The address that a link to register is for."""
    require_registration()
    email = follow(token, REGISTRATION).subject
    if Account.get_or_none(email=email) or not _may_register(email):
        raise DeadLink
    return email


def register(token: str, name: str, password: str) -> str:
    """Returns the session key, to sign them in."""
    registrant(token)  # before the costly hash
    stored = people.hashed(password)
    with writing():
        account = people.create_account(None, registrant(token), stored, name)
        drop_links(account.email)
        return _entered(account)


def _entered(account: Account) -> str:
    audit(people.viewer_for(account), SIGN_IN, N_("Signed in by a mailed link"), account.uuid)
    return account.session_key


def _admit(email: str, client: str) -> None:
    require_base_url()
    throttle("account", client, {f"to {email}": PER_RECIPIENT})


def _may_register(email: str) -> bool:
    domains = current_site().setting("accounts.registration_domains")
    own = f".{email.partition('@')[2]}"
    return not domains or any(own.endswith(f".{domain.lower()}") for domain in domains)


def _answer_holder(account: Account) -> None:
    if account.disabled:
        return None
    audit(ANONYMOUS, SIGN_IN, N_("Asked to reset a password"), account.uuid)
    if account.password:
        return _mail_reset(account)
    # A password of its own would outlast the directory's say over who may sign in.
    body = _(
        "This address has an account, but no password on this site. Sign in through your"
        " institution, or ask an administrator for a new invitation."
    )
    return post(account.email, _("Your account"), body, "/login")


def _mail_reset(account: Account) -> None:
    body = ngettext(
        "This address has an account. To keep its password, do nothing. To choose a new one,"
        " follow this link, which works once, for %(count)d hour:",
        "This address has an account. To keep its password, do nothing. To choose a new one,"
        " follow this link, which works once, for %(count)d hours:",
        RESET_HOURS,
    )
    link = new_link(PASSWORD, account.uuid, RESET_HOURS, _stamp(account))
    post(account.email, _("Choose a new password"), body, "/password/", link)


def _stamp(account: Account) -> str:
    """Whatever changes one of these ends the links that were made before."""
    return digest(f"{account.email} {account.password} {account.session_key}")


def _account_of(token: str) -> Account:
    require_passwords()
    link = follow(token, PASSWORD)
    account: Account | None = Account.get_or_none(uuid=link.subject)
    if account is None or account.disabled or _stamp(account) != link.stamp:
        raise DeadLink
    return account
