"""Secret links. The secret is made as the mail leaves, so the database holds only its hash."""

import hashlib
import secrets
import time
from uuid import uuid4

from solander.errors import NotFound
from solander.messages import _
from solander.store.mail import MailedLink


class DeadLink(NotFound):
    def __init__(self) -> None:
        super().__init__(_("This link has expired, has been used, or is not complete."))


def digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def new_link(purpose: str, subject: str, hours: int, stamp: str = "") -> str:
    MailedLink.delete().where(MailedLink.expires < time.time()).execute()
    uuid = str(uuid4())
    MailedLink.create(uuid=uuid, purpose=purpose, subject=subject, hours=hours, stamp=stamp)
    return uuid


def activate(uuid: str) -> str | None:
    """Gives the link a new secret, and starts its time. None if it is gone."""
    token = secrets.token_urlsafe(24)
    change = MailedLink.update(digest=digest(token), expires=MailedLink.hours * 3600 + time.time())
    return token if change.where(MailedLink.uuid == uuid).execute() else None


def suspend(uuid: str) -> None:
    """Its letter was not sent, so it must not run out before the next attempt."""
    MailedLink.update(digest=None, expires=None).where(MailedLink.uuid == uuid).execute()


def follow(token: str, *purposes: str) -> MailedLink:
    link: MailedLink | None = MailedLink.get_or_none(digest=digest(token))
    if link is None or link.purpose not in purposes or (link.expires or 0) < time.time():
        raise DeadLink
    return link


def drop_links(subject: str) -> None:
    MailedLink.delete().where(MailedLink.subject == subject).execute()
