"""What has been fetched from live sites, and what was imported of it."""

from peewee import AutoField, CompositeKey, Database, IntegerField, Model, TextField


class Table(Model):
    class Meta:
        legacy_table_names = False


class LiveSite(Table):
    id = AutoField()
    address = TextField(unique=True)
    progress = TextField()


class LiveEntry(Table):
    site = IntegerField()
    name = TextField()
    sweep = IntegerField()
    offered = TextField()
    stamp = TextField()
    copy = TextField()

    class Meta:
        primary_key = CompositeKey("site", "name")


class LiveFile(Table):
    site = IntegerField()
    name = TextField()
    sha256 = TextField()
    fetched = TextField()

    class Meta:
        primary_key = CompositeKey("site", "name")


class LiveRun(Table):
    id = AutoField()
    site = IntegerField()
    batch = TextField()


class LiveImport(Table):
    site = IntegerField()
    name = TextField()
    run = IntegerField(index=True)
    copy = TextField()

    class Meta:
        primary_key = CompositeKey("site", "name", "run")


def up(_migrator: object, db: Database) -> None:
    tables = Table.__subclasses__()
    with db.bind_ctx(tables):
        db.create_tables(tables)
