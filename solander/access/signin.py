"""Passwords, and the throttle on guessing them."""

import threading
import time
import unicodedata
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from solander.errors import SolanderError
from solander.messages import _
from solander.site import current_site
from solander.store.database import writing
from solander.store.models import Account, SignInAttempt

from .methods import OwnAccount

WINDOW = 15 * 60
# Failures allowed in the window. The first is low; the second is higher, so that a stranger
# cannot cheaply lock someone out.
PER_ACCOUNT_AND_ADDRESS = 5
PER_ACCOUNT = 25
PER_ADDRESS = 50

hasher = PasswordHasher()
_one_at_a_time = threading.Lock()  # each check takes 64 MiB


class Throttled(SolanderError):
    def __init__(self) -> None:
        super().__init__(_("Too many failed attempts. Try again in 15 minutes."))


def hash_password(password: str) -> str:
    with _one_at_a_time:
        return hasher.hash(password)


def sign_in(email: str, password: str, address: str) -> str | None:
    """The account's session key, or None if the two do not belong together."""
    count_attempt(email, address)
    own = account_with_password(email, password)
    account = Account.get_or_none(uuid=own.uuid, disabled=False) if own else None
    if account is None:
        return None
    forget_attempts(email, address)
    return account.session_key


def account_with_password(email: str, password: str) -> OwnAccount | None:
    """Not throttled: count the attempt first."""
    account = Account.get_or_none(email=email.strip().lower())
    stored = account.password if account else None
    # An unknown address takes as long as a wrong password, so that time tells nothing.
    if not _verify(stored or _decoy(), password) or not (account and stored):
        return None
    return OwnAccount(account.uuid)


def forget_attempts(name: str, address: str) -> None:
    same = (SignInAttempt.email == _folded(name)) & (SignInAttempt.address == address)
    SignInAttempt.delete().where(same).execute()


def _folded(name: str) -> str:
    """A directory takes many spellings for one name. They share one allowance."""
    plain = unicodedata.normalize("NFKD", name[:1000]).casefold()
    return "".join(one for one in plain if unicodedata.category(one)[0] not in "CMZ")


def count_attempt(name: str, address: str) -> None:
    """Counted before it is checked, so that attempts in parallel count too."""
    email = _folded(name)
    with writing():
        SignInAttempt.delete().where(SignInAttempt.time < time.time() - WINDOW).execute()
        limits = [
            ({"email": email, "address": address}, PER_ACCOUNT_AND_ADDRESS),
            ({"email": email}, PER_ACCOUNT),
        ]
        if current_site().setting("limits.enabled"):
            limits.append(({"address": address}, PER_ADDRESS))
        if any(SignInAttempt.filter(**which).count() >= most for which, most in limits):
            raise Throttled
        SignInAttempt.create(email=email, address=address, time=time.time())


def _verify(stored: str, password: str) -> bool:
    try:
        with _one_at_a_time:
            return hasher.verify(stored, password)
    except VerificationError:
        return False


@cache
def _decoy() -> str:
    return hash_password("no account has this")
