"""Deposit pages that were sent without a session."""

from peewee import Database, Model, TextField


class ParkedPage(Model):
    key = TextField(primary_key=True)
    browser = TextField(index=True)
    expires = TextField()
    body = TextField()

    class Meta:
        table_name = "parked_page"


def up(_migrator: object, db: Database) -> None:
    with db.bind_ctx([ParkedPage]):
        db.create_tables([ParkedPage])
