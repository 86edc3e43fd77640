"""Mail, mailed links, throttles, and requests for a copy."""

from peewee import AutoField, Database, DoubleField, IntegerField, Model, TextField


class Table(Model):
    class Meta:
        legacy_table_names = False


class Letter(Table):
    uuid = TextField(primary_key=True)
    recipient = TextField()
    subject = TextField()
    body = TextField()
    url = TextField()
    link = TextField()
    created = TextField()


class MailedLink(Table):
    uuid = TextField(primary_key=True)
    purpose = TextField()
    subject = TextField(index=True)
    stamp = TextField()
    hours = IntegerField()
    digest = TextField(null=True, unique=True)
    expires = DoubleField(null=True, index=True)


class FormAttempt(Table):
    id = AutoField()
    key = TextField(index=True)
    time = DoubleField(index=True)


class CopyRequest(Table):
    uuid = TextField(primary_key=True)
    item = TextField(index=True)
    number = IntegerField()
    sha256 = TextField()
    account = TextField()
    name = TextField()
    email = TextField()
    message = TextField()
    created = TextField()
    state = TextField(index=True)
    answer = TextField(default="")
    answered = TextField(default="")
    answered_by = TextField(default="")


def up(_migrator: object, db: Database) -> None:
    tables = Table.__subclasses__()
    with db.bind_ctx(tables):
        db.create_tables(tables)
