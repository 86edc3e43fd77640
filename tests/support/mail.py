"""Reads the mail that a repository has sent."""

import re
from email import message_from_bytes, policy

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.content.mail.transport import mail_folder
from solander.store.jobs import run_next

SITE = "https://repository.example.org"


def configure(**values):
    """`mail_host` stands for mail.host."""
    for key, value in values.items():
        change_setting(SYSTEM, key.replace("_", ".", 1), value)


def send_all():
    while run_next(only="mail"):
        pass


def collect():
    """Sends what waits, and empties the folder."""
    send_all()
    paths = sorted(mail_folder().glob("*.eml"))
    messages = [message_from_bytes(path.read_bytes(), policy=policy.default) for path in paths]
    for path in paths:
        path.unlink()
    return messages


def path_in(message):
    return re.search(rf"{SITE}(/\S+)\s*$", message.get_content())[1]


def mailed_path(to):
    [message] = collect()
    assert message["To"] == to
    return path_in(message)
