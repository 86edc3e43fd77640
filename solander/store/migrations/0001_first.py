"""The first tables. A migration has its own copy of them, which never changes."""

from peewee import (
    BigIntegerField,
    BooleanField,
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


class Account(Table):
    uuid = TextField(primary_key=True)
    email = TextField(unique=True)
    name = TextField()
    password = TextField(null=True)
    session_key = TextField(unique=True)
    created = TextField()


class Batch(Table):
    uuid = TextField(primary_key=True)
    sources = TextField()
    digest = TextField(index=True)
    saved = TextField()
    author = TextField()


class Container(Table):
    uuid = TextField(primary_key=True)
    kind = TextField()
    handle = TextField()
    parent = ForeignKeyField("self", null=True, column_name="parent")
    metadata = TextField()


class Counter(Table):
    name = TextField(primary_key=True)
    value = BigIntegerField()


class Derivative(Table):
    source = TextField(primary_key=True)
    thumbnail = TextField(null=True)
    preview = TextField(null=True)
    text = TextField(null=True)
    error = TextField()


class Identifier(Table):
    name = TextField(primary_key=True)
    uuid = TextField(index=True)


class Item(Table):
    uuid = TextField(unique=True)
    handle = TextField()
    revision = IntegerField()
    change = BigIntegerField(unique=True)
    last_file = IntegerField()
    created = TextField()
    saved = TextField()
    author = TextField()
    note = TextField()
    batch = TextField(index=True, null=True)
    entity = TextField()
    collection = ForeignKeyField(Container, column_name="collection")
    withdrawn = BooleanField(index=True)
    visibility = TextField(index=True)
    document = TextField()


class Job(Table):
    task = TextField()
    argument = TextField()
    due = DoubleField(index=True, null=True)
    attempts = IntegerField()
    error = TextField()


class UserGroup(Table):
    uuid = TextField(primary_key=True)
    name = TextField(unique=True)


class Membership(Table):
    member = TextField()
    parent = ForeignKeyField(UserGroup, column_name="parent", on_delete="CASCADE")

    class Meta:
        primary_key = CompositeKey("member", "parent")


class Metric(Table):
    item = ForeignKeyField(Item, field=Item.uuid, column_name="item", index=False)
    type = TextField()
    count = DoubleField()
    acquired = TextField()
    last = BooleanField()
    url = TextField()
    week = DoubleField(null=True)
    month = DoubleField(null=True)

    class Meta:
        indexes = ((("item", "last"), False),)


class Pointer(Table):
    source = TextField()
    role = TextField()
    item = ForeignKeyField(Item, field=Item.uuid, column_name="item")

    class Meta:
        primary_key = CompositeKey("source", "role", "item")


class Revision(Table):
    item = ForeignKeyField(Item, field=Item.uuid, column_name="item", index=False)
    revision = IntegerField()
    saved = TextField()
    author = TextField()
    note = TextField()
    batch = TextField(index=True, null=True)
    document = TextField()

    class Meta:
        primary_key = CompositeKey("item", "revision")


class SignInAttempt(Table):
    email = TextField(index=True)
    address = TextField(index=True)
    time = DoubleField(index=True)


class SiteDraft(Table):
    kind = TextField()
    name = TextField()
    body = TextField(null=True)
    based_on = IntegerField()
    saved = TextField()
    author = TextField()

    class Meta:
        primary_key = CompositeKey("kind", "name")


class SiteVersion(Table):
    release = IntegerField(index=True)
    kind = TextField()
    name = TextField()
    body = TextField(null=True)
    current = BooleanField(index=True)
    saved = TextField()
    author = TextField()


def up(_migrator: object, db: Database) -> None:
    tables = Table.__subclasses__()
    with db.bind_ctx(tables):
        db.create_tables(tables)
        for name in ("site", "change", "handle"):
            Counter.create(name=name, value=0)
