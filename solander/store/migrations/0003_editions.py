"""The published versions of items."""

from peewee import Database, ForeignKeyField, IntegerField, Model, TextField


class Item(Model):
    uuid = TextField(unique=True)


class ItemEdition(Model):
    item = ForeignKeyField(
        Item, Item.uuid, column_name="item", primary_key=True, on_delete="CASCADE"
    )
    series = TextField()
    number = IntegerField()
    published = TextField()
    summary = TextField()

    class Meta:
        legacy_table_names = False
        indexes = ((("series", "number"), True),)


def up(_migrator: object, db: Database) -> None:
    with db.bind_ctx([Item, ItemEdition]):
        db.create_tables([ItemEdition])
