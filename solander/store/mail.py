"""Mail that waits to be sent, the secret links in it, and the attempts that throttles count."""

from peewee import AutoField, DoubleField, IntegerField, TextField

from .models import Table


class Letter(Table):
    """Deleted once it is sent."""

    uuid = TextField(primary_key=True)
    recipient = TextField()
    subject = TextField()
    body = TextField()
    url = TextField()  # follows the body
    link = TextField()  # a MailedLink whose secret completes the URL, or empty
    created = TextField()


class MailedLink(Table):
    uuid = TextField(primary_key=True)
    purpose = TextField()
    subject = TextField(index=True)  # an account, an address or a request for a copy
    stamp = TextField()  # of the state that it was made for
    hours = IntegerField()
    # These two are set as its letter is sent.
    digest = TextField(null=True, unique=True)
    expires = DoubleField(null=True, index=True)


class FormAttempt(Table):
    id = AutoField()
    key = TextField(index=True)
    time = DoubleField(index=True)
