"""Mail is queued with the change that it tells of, and sent by a job."""

import time
from dataclasses import dataclass
from datetime import UTC, datetime
from ipaddress import ip_address
from urllib.parse import urlsplit
from uuid import uuid4

from solander.access import Viewer, require
from solander.access.audit import CONFIGURATION, audit
from solander.access.functions import MANAGE_PEOPLE
from solander.errors import invalid
from solander.messages import N_, _
from solander.site import current_site
from solander.store import jobs
from solander.store.database import now, run, writing
from solander.store.mail import Letter, MailedLink
from solander.store.models import Job

from . import links
from .transport import deliver

TASK = "mail"
WAITS = (60, 300, 1800, 7200, 21600, 86400)

_loopback = ""


@dataclass(frozen=True)
class Waiting:
    uuid: str
    recipient: str
    subject: str
    created: str
    attempts: int
    error: str
    due: str  # empty once it is given up


def listening_at(url: str) -> None:
    """Until `site.url` is set, a server that only this machine can reach links to itself."""
    global _loopback
    host = urlsplit(url).hostname or ""
    try:
        local = host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        local = False
    _loopback = url if local else ""


def base_url() -> str:
    """What links begin with, or nothing. Never the Host header, which a request can choose."""
    return str(current_site().setting("site.url") or _loopback).rstrip("/")


def require_base_url() -> None:
    if not base_url():
        raise invalid("", _("No link can be mailed until an administrator sets site.url."))


def post(recipient: str, subject: str, body: str, path: str = "", link: str = "") -> None:
    """The page at `path` is named after the body, with the secret of `link` at its end."""
    if path:
        require_base_url()
    letter = Letter.create(
        uuid=str(uuid4()),
        recipient=recipient,
        subject=f"{current_site().setting('site.name')}: {subject}",
        body=body,
        url=path and base_url() + path,
        link=link,
        created=now(),
    )
    jobs.enqueue(TASK, letter.uuid)


def _send(uuid: str) -> None:
    if (letter := Letter.get_or_none(uuid=uuid)) is None:
        return
    token = links.activate(letter.link) if letter.link else ""
    if token is not None:
        try:
            deliver(letter, f"{letter.body}\n\n{letter.url}{token}".strip())
        except Exception:
            links.suspend(letter.link)
            raise
    letter.delete_instance()


jobs.tasks.add(TASK, _send)
jobs.back_off[TASK] = WAITS


def failures(viewer: Viewer) -> int:
    require(viewer, MANAGE_PEOPLE)
    return int(Job.select().where((Job.task == TASK) & (Job.error != "")).count())


def waiting(viewer: Viewer, most: int) -> list[Waiting]:
    """Those that failed come first. What they say is shown to nobody."""
    require(viewer, MANAGE_PEOPLE)
    rows = run(
        "SELECT uuid, recipient, subject, created, attempts, error, due FROM job"
        " JOIN letter ON uuid = argument WHERE task = ? ORDER BY error = '', id DESC LIMIT ?",
        *(TASK, most),
    )
    return [
        Waiting(uuid, to, subject, created, attempts, error, _moment(due))
        for uuid, to, subject, created, attempts, error, due in rows
    ]


def _moment(seconds: float | None) -> str:
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="seconds") if seconds else ""


def retry(viewer: Viewer) -> None:
    require(viewer, MANAGE_PEOPLE)
    with writing():
        failed = (Job.task == TASK) & (Job.error != "")
        if Job.update(due=time.time(), attempts=0, error="").where(failed).execute():
            audit(viewer, CONFIGURATION, N_("Sent failed mail again"))


def discard(viewer: Viewer, uuid: str) -> None:
    require(viewer, MANAGE_PEOPLE)
    with writing():
        if letter := Letter.get_or_none(uuid=uuid):
            Job.delete().where((Job.task == TASK) & (Job.argument == uuid)).execute()
            MailedLink.delete().where(MailedLink.uuid == letter.link).execute()
            letter.delete_instance()
            audit(viewer, CONFIGURATION, N_("Discarded a mail"), letter.recipient)


def send_test(viewer: Viewer) -> None:
    require(viewer, MANAGE_PEOPLE)
    with writing():
        post(viewer.email, _("Test message"), _("Mail from this site reaches you."))
