"""Limits on the forms that anyone can use to cause a mail."""

import time
from ipaddress import ip_network

from solander.errors import SolanderError
from solander.messages import _
from solander.site import current_site
from solander.store.database import writing
from solander.store.mail import FormAttempt

from ..mail.links import digest

WINDOW = 3600
PER_CLIENT = 20


class TooOften(SolanderError):
    def __init__(self) -> None:
        super().__init__(_("That has been tried too often. Try again in an hour."))


def throttle(form: str, client: str, limits: dict[str, int]) -> None:
    """Counts one use against the client's address, and against each key of `limits`."""
    if current_site().setting("limits.enabled"):
        limits = limits | {f"client {_network(client)}": PER_CLIENT}
    keys = {digest(f"{form} {key}"): most for key, most in limits.items()}
    with writing():
        FormAttempt.delete().where(FormAttempt.time < time.time() - WINDOW).execute()
        if any(
            FormAttempt.select().where(FormAttempt.key == key).count() >= most
            for key, most in keys.items()
        ):
            raise TooOften
        for key in keys:
            FormAttempt.create(key=key, time=time.time())


def _network(client: str) -> str:
    """With IPv6, one client has a whole network of addresses."""
    if ":" not in client or "." in client:
        return client
    try:
        return str(ip_network((client, 64), strict=False))
    except ValueError:
        return client
