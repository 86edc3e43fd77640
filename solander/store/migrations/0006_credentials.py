"""Sessions, API tokens and identities from elsewhere."""

from peewee import SQL, AutoField, CompositeKey, Database, ForeignKeyField, Model, TextField

_OF_ACCOUNT = "FOREIGN KEY (account) REFERENCES account (uuid) ON DELETE CASCADE"


class Table(Model):
    class Meta:
        legacy_table_names = False


class BrowserSession(Table):
    digest = TextField(primary_key=True)
    expires = TextField(index=True)


class ApiToken(Table):
    uuid = TextField(primary_key=True)
    account = TextField(index=True)
    name = TextField()
    digest = TextField(unique=True)
    created = TextField()
    expires = TextField(null=True)
    used = TextField(null=True)

    class Meta:
        constraints = (SQL(_OF_ACCOUNT),)


class OutsideIdentity(Table):
    id = AutoField()
    account = TextField(index=True)
    method = TextField()
    issuer = TextField()
    subject = TextField()
    label = TextField()  # by which its owner knows it
    created = TextField()

    class Meta:
        indexes = ((("method", "issuer", "subject"), True),)
        constraints = (SQL(_OF_ACCOUNT),)


class MappedMembership(Table):
    """Marks a membership as given by an identity's attributes. It goes with the membership."""

    identity = ForeignKeyField(OutsideIdentity, column_name="identity", on_delete="CASCADE")
    member = TextField()
    parent = TextField()

    class Meta:
        primary_key = CompositeKey("member", "parent", "identity")
        constraints = (
            SQL(
                "FOREIGN KEY (member, parent) REFERENCES membership (member, parent)"
                " ON DELETE CASCADE"
            ),
        )


def up(_migrator: object, db: Database) -> None:
    tables = Table.__subclasses__()
    with db.bind_ctx(tables):
        db.create_tables(tables)
