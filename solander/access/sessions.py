"""The server's half of a session. Without it, a copy of the cookie is worth nothing."""

import hashlib
import secrets
from datetime import UTC, datetime, timedelta

from solander.messages import N_
from solander.site import current_site
from solander.site.settings import setting
from solander.store.credentials import BrowserSession
from solander.store.database import now, run, writing

setting("signin.session_days", 14, N_("After how many days people must sign in again."), least=1)

_CENTURY = 36_500


def digest(secret: str) -> str:
    """For long random secrets only: they cannot be guessed, so a quick hash will do."""
    return hashlib.sha256(secret.encode()).hexdigest()


def from_now(days: float) -> str:
    return (datetime.now(UTC) + timedelta(days=min(days, _CENTURY))).isoformat(timespec="seconds")


def open_session() -> str:
    ticket, days = secrets.token_urlsafe(), current_site().setting("signin.session_days")
    with writing():
        BrowserSession.delete().where(BrowserSession.expires <= now()).execute()
        BrowserSession.create(digest=digest(ticket), expires=from_now(days))
    return ticket


def is_open(ticket: str) -> bool:
    query = "SELECT 1 FROM browser_session WHERE digest = ? AND expires > ?"
    return bool(run(query, digest(ticket), now()))


def close_session(ticket: str) -> None:
    run("DELETE FROM browser_session WHERE digest = ?", digest(ticket))
