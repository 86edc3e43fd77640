"""Grants, the audit log, secret settings, and disabled accounts."""

from peewee import AutoField, Database, Model, TextField


class Table(Model):
    class Meta:
        legacy_table_names = False


class AuditEntry(Table):
    id = AutoField()
    time = TextField(index=True)
    area = TextField()
    action = TextField()
    actor = TextField(index=True)
    actor_name = TextField()
    subject = TextField(index=True)
    detail = TextField()


class RightsGrant(Table):
    uuid = TextField(primary_key=True)
    holder = TextField()
    profile = TextField()
    context = TextField()
    argument = TextField()

    class Meta:
        indexes = ((("holder", "profile", "context", "argument"), True),)


class Secret(Table):
    name = TextField(primary_key=True)
    value = TextField()


def up(_migrator: object, db: Database) -> None:
    tables = Table.__subclasses__()
    with db.bind_ctx(tables):
        db.create_tables(tables)
    db.execute_sql("ALTER TABLE account ADD COLUMN disabled BOOLEAN NOT NULL DEFAULT FALSE")
