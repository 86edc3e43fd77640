"""What people may change about their own account."""

from solander.access import Viewer
from solander.access.signin import sign_in
from solander.errors import Forbidden, invalid
from solander.messages import _
from solander.store.database import writing

from .. import people
from ..mail.outbox import post


def change_own_name(viewer: Viewer, name: str) -> None:
    if not viewer.signed_in:
        raise Forbidden
    with writing():
        people.rename(viewer, people.find_account(viewer.uuid), name)


def change_own_password(viewer: Viewer, current: str, password: str, client: str) -> str:
    """Ends every session. Returns the new session key, so that this one can go on."""
    if not viewer.signed_in:
        raise Forbidden
    key = sign_in(viewer.email, current, client)  # so that guesses here are throttled too
    stored = people.hashed(password) if key else ""
    with writing():
        account = people.find_account(viewer.uuid)
        if key != account.session_key:
            raise invalid("current", _("That is not your password."))
        people.store_password(viewer, account, stored)
        body = _("Your password was changed. If you did not do it, tell an administrator at once.")
        post(account.email, _("Your password was changed"), body)
    return account.session_key
