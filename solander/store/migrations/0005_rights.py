"""Grants, the audit log, secret settings, and who may read an item."""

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


class Secret(Table):
    name = TextField(primary_key=True)
    value = TextField()


def up(_migrator: object, db: Database) -> None:
    tables = Table.__subclasses__()
    with db.bind_ctx(tables):
        db.create_tables(tables)
    for table, column in (("account", "disabled"),):
        db.execute_sql(f"ALTER TABLE {table} ADD COLUMN {column} BOOLEAN NOT NULL DEFAULT FALSE")
