"""Deposits."""

from peewee import Database, IntegerField, Model, TextField


class Deposit(Model):
    uuid = TextField(primary_key=True)
    submitter = TextField(index=True)
    state = TextField(index=True)
    collection = TextField()
    revision = IntegerField()
    saved = TextField()
    body = TextField()


def up(_migrator: object, db: Database) -> None:
    with db.bind_ctx([Deposit]):
        db.create_tables([Deposit])
