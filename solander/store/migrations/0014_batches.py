"""Staged batches."""

from peewee import AutoField, BooleanField, Database, IntegerField, Model, TextField
from playhouse.sqlite_ext import AutoIncrementField


class Table(Model):
    class Meta:
        legacy_table_names = False


class BatchPlan(Table):
    id = AutoIncrementField()
    uuid = TextField(unique=True)
    account = TextField(index=True)
    acting = TextField()
    state = TextField()
    touched = TextField()
    done = IntegerField()
    rules = TextField()
    summary = TextField()
    setup = TextField()
    request = TextField()
    faults = TextField()


class BatchRow(Table):
    id = AutoField()
    plan = IntegerField()
    number = IntegerField()
    effect = TextField()
    place = TextField()
    uuid = TextField()
    revision = IntegerField()
    problem = TextField()
    handle = TextField()
    mint = IntegerField()
    last_file = IntegerField()
    entity = TextField()
    collection = TextField()
    withdrawn = BooleanField()
    visibility = TextField()
    document = TextField()

    class Meta:
        indexes = ((("plan", "number"), True),)


class BatchTie(Table):
    id = AutoField()
    plan = IntegerField()
    kind = TextField()
    number = IntegerField()
    role = TextField()
    value = TextField()

    class Meta:
        indexes = ((("plan", "kind", "number"), False),)


def up(_migrator: object, db: Database) -> None:
    tables = [BatchPlan, BatchRow, BatchTie]
    with db.bind_ctx(tables):
        db.create_tables(tables)
