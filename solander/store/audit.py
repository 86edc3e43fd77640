"""The audit log: who did what, and when. It names things, and never holds a metadata value."""

from peewee import AutoField, TextField

from .database import now, run
from .models import Table

SIGN_IN, RIGHTS, CONTENT, CONFIGURATION = AREAS = ("sign-in", "rights", "content", "configuration")


class AuditEntry(Table):
    id = AutoField()
    time = TextField(index=True)
    area = TextField()
    action = TextField()  # an English phrase, marked for translation where it is written
    actor = TextField(index=True)  # an account's UUID, or empty
    actor_name = TextField()
    subject = TextField(
        index=True
    )  # the UUID of an item, a place, an account or a group; or a name
    detail = TextField()


def write_entry(
    area: str, action: str, actor: str, actor_name: str, subject: str, detail: str
) -> None:
    run(
        "INSERT INTO audit_entry (time, area, action, actor, actor_name, subject, detail)"
        " VALUES (?, ?, ?, ?, ?, ?, ?)",
        *(now(), area, action, actor, actor_name, subject, detail),
    )
