"""Pinned and hidden entries."""

from peewee import CompositeKey, Database, Model, TextField


class Selection(Model):
    page = TextField()
    query = TextField()
    entry = TextField()
    state = TextField()

    class Meta:
        primary_key = CompositeKey("page", "query", "entry")


def up(_migrator: object, db: Database) -> None:
    with db.bind_ctx([Selection]):
        db.create_tables([Selection])
