"""Signing in by any method, with its entries in the audit log."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from solander.access import ANONYMOUS, signin
from solander.access.audit import SIGN_IN, audit
from solander.access.methods import Identity, Method, OwnAccount, PasswordMethod, SignInFailed
from solander.access.sessions import from_now
from solander.messages import N_, _
from solander.store.audit import AuditEntry
from solander.store.database import writing
from solander.store.models import Account

from .identities import account_for, note
from .validation import clean_text


def admit(method: Method, proof: Identity | OwnAccount, address: str) -> str:
    """The session key of the account. A refusal changes nothing."""
    with writing():
        if isinstance(proof, OwnAccount):
            account = Account.get(uuid=proof.uuid)
        else:
            account = account_for(method, proof)
        if account.disabled:
            raise SignInFailed(
                _("This account is disabled. Ask the site's administrators."),
                cause=f"{account.email} is disabled",
            )
        note(account, SIGN_IN, N_("Signed in"), f"{method.name}, {address}")
    return str(account.session_key)


def check_password(
    methods: Sequence[PasswordMethod], name: str, password: str, address: str
) -> tuple[PasswordMethod, Identity | OwnAccount]:
    """By the first method that takes it. One that is down does not stop the others."""
    _count(name, address)
    failure = None
    for method in methods:
        try:
            proof = method.check(name.strip(), password)
        except SignInFailed as error:
            failure = error
            _note_failure(method.name, address, error.cause, _account_named(name))
            continue
        if proof:
            signin.forget_attempts(name, address)
            return method, proof
    if failure:
        raise failure
    tried = " ".join(method.name for method in methods)
    _note_failure(tried, address, "wrong name or password", _account_named(name))
    if any(method.outside for method in methods):
        raise SignInFailed(_("The name or the password is wrong."))
    raise SignInFailed(_("The email address or the password is wrong."))


@contextmanager
def noting_failure(method: Method, address: str) -> Iterator[None]:
    try:
        yield
    except SignInFailed as error:
        _note_failure(method.name, address, error.cause)
        raise


def _count(name: str, address: str) -> None:
    try:
        signin.count_attempt(name, address)
    except signin.Throttled:
        # Once in the window, so that a flood of guesses cannot fill the log.
        action, since = N_("Was stopped after too many attempts"), from_now(-signin.WINDOW / 86400)
        if not AuditEntry.filter(time__gte=since, action=action, detail=address).exists():
            audit(ANONYMOUS, SIGN_IN, action, _account_named(name), address)
        raise


def _note_failure(method: str, address: str, cause: str, account: str = "") -> None:
    detail = f"{method}, {address}: {clean_text(cause)}"
    audit(ANONYMOUS, SIGN_IN, N_("Failed to sign in"), account, detail)


def _account_named(name: str) -> str:
    """What was typed is never logged: it may be a password in the wrong field."""
    account = Account.get_or_none(email=name.strip().lower())
    return str(account.uuid) if account else ""
