"""Counted views and downloads."""

from peewee import (
    CompositeKey,
    Database,
    DoubleField,
    ForeignKeyField,
    IntegerField,
    Model,
    TextField,
)


class Table(Model):
    class Meta:
        legacy_table_names = False


class Item(Table):
    uuid = TextField(unique=True)


class DailyUsage(Table):
    item = ForeignKeyField(Item, Item.uuid, column_name="item", index=False, on_delete="CASCADE")
    kind = TextField()
    day = TextField(index=True)
    count = IntegerField()

    class Meta:
        primary_key = CompositeKey("item", "kind", "day")


class RecentUse(Table):
    mark = TextField(primary_key=True)
    time = DoubleField(index=True)


def up(_migrator: object, db: Database) -> None:
    tables = [DailyUsage, RecentUse]
    with db.bind_ctx([Item, *tables]):
        db.create_tables(tables)
