"""Readers' requests for a copy of a closed file."""

from peewee import IntegerField, TextField

from .models import Table

OPEN, APPROVED, DECLINED = "open", "approved", "declined"


class CopyRequest(Table):
    uuid = TextField(primary_key=True)
    item = TextField(index=True)
    number = IntegerField()
    sha256 = TextField()  # of the file as it was asked for
    account = TextField()  # empty for an anonymous reader
    name = TextField()
    email = TextField()
    message = TextField()
    created = TextField()
    state = TextField(index=True)
    answer = TextField(default="")
    answered = TextField(default="")
    answered_by = TextField(default="")
