"""The bin, removals for the index to follow, fixity, and notes of upkeep."""

from peewee import BigIntegerField, Database, Model, TextField


class Table(Model):
    class Meta:
        legacy_table_names = False


class BinnedItem(Table):
    uuid = TextField(primary_key=True)
    handle = TextField()
    deleted = TextField(index=True)
    author = TextField()
    batch = TextField(null=True, index=True)
    document = TextField()
    belongings = TextField()


class Removal(Table):
    uuid = TextField(primary_key=True)
    change = BigIntegerField(unique=True)


class Fixity(Table):
    sha256 = TextField(primary_key=True)
    size = BigIntegerField()
    checked = TextField(index=True)
    fault = TextField(index=True)


class UpkeepNote(Table):
    name = TextField(primary_key=True)
    time = TextField()
    detail = TextField()


def up(_migrator: object, db: Database) -> None:
    tables = Table.__subclasses__()
    with db.bind_ctx(tables):
        db.create_tables(tables)
