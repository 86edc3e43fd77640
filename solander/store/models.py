"""The tables. A change here needs a migration; a test compares the two."""

from peewee import (
    AutoField,
    BigIntegerField,
    BooleanField,
    CompositeKey,
    DoubleField,
    ForeignKeyField,
    IntegerField,
    Model,
    TextField,
)

from .database import db


class Table(Model):
    class Meta:
        database = db
        legacy_table_names = False


class Counter(Table):
    name = TextField(primary_key=True)
    value = BigIntegerField()


class Container(Table):
    """A community or a collection."""

    uuid = TextField(primary_key=True)
    kind = TextField()
    handle = TextField()
    parent = ForeignKeyField("self", null=True, column_name="parent", object_id_name="parent_uuid")
    metadata = TextField()


class Item(Table):
    id = AutoField()
    uuid = TextField(unique=True)
    handle = TextField()
    revision = IntegerField()
    change = BigIntegerField(unique=True)  # its latest place in the log that the index follows
    last_file = IntegerField()
    created = TextField()
    saved = TextField()
    author = TextField()
    note = TextField()
    batch = TextField(null=True, index=True)
    # These four repeat parts of the document, for queries.
    entity = TextField()
    collection = ForeignKeyField(Container, column_name="collection")
    withdrawn = BooleanField(index=True)
    visibility = TextField(index=True)
    document = TextField()


class Revision(Table):
    """An item as it was before a save."""

    item = ForeignKeyField(Item, Item.uuid, column_name="item", index=False)
    revision = IntegerField()
    saved = TextField()
    author = TextField()
    note = TextField()
    batch = TextField(null=True, index=True)
    document = TextField()

    class Meta:
        primary_key = CompositeKey("item", "revision")


class Pointer(Table):
    """From an owner, a mapped collection or a unit to the item whose document names it."""

    source = TextField()
    role = TextField()
    item = ForeignKeyField(Item, Item.uuid, column_name="item")

    class Meta:
        primary_key = CompositeKey("source", "role", "item")


class Identifier(Table):
    """A handle, or the number that an item had in an old DSpace."""

    name = TextField(primary_key=True)
    uuid = TextField(index=True)


class Derivative(Table):
    """What was made from a file. Each is the SHA-256 of a stored file."""

    source = TextField(primary_key=True)
    thumbnail = TextField(null=True)
    preview = TextField(null=True)
    text = TextField(null=True)
    error = TextField()


class Metric(Table):
    id = AutoField()
    item = ForeignKeyField(Item, Item.uuid, column_name="item", index=False)
    type = TextField()
    count = DoubleField()
    acquired = TextField()
    last = BooleanField()
    url = TextField()
    week = DoubleField(null=True)
    month = DoubleField(null=True)

    class Meta:
        indexes = ((("item", "last"), False),)


class Account(Table):
    uuid = TextField(primary_key=True)
    email = TextField(unique=True)
    name = TextField()
    password = TextField(null=True)
    session_key = TextField(unique=True)  # replacing it ends every session
    disabled = BooleanField(default=False)
    created = TextField()


class UserGroup(Table):
    uuid = TextField(primary_key=True)
    name = TextField(unique=True)


class Membership(Table):
    member = TextField()  # an account or another group
    parent = ForeignKeyField(UserGroup, column_name="parent", on_delete="CASCADE")

    class Meta:
        primary_key = CompositeKey("member", "parent")


class SignInAttempt(Table):
    id = AutoField()
    email = TextField(index=True)
    address = TextField(index=True)
    time = DoubleField(index=True)


class SiteVersion(Table):
    """One published state of one site document."""

    id = AutoField()
    release = IntegerField(index=True)  # documents that were published together share it
    kind = TextField()
    name = TextField()
    body = TextField(null=True)  # None: back to the shipped default
    current = BooleanField(index=True)
    saved = TextField()
    author = TextField()


class SiteDraft(Table):
    kind = TextField()
    name = TextField()
    body = TextField(null=True)
    based_on = IntegerField()  # the release of the document when the draft began
    saved = TextField()
    author = TextField()

    class Meta:
        primary_key = CompositeKey("kind", "name")


class Batch(Table):
    """One import."""

    uuid = TextField(primary_key=True)
    sources = TextField()
    digest = TextField(index=True)
    saved = TextField()
    author = TextField()


class Job(Table):
    id = AutoField()
    task = TextField()
    argument = TextField()
    due = DoubleField(null=True, index=True)  # None: given up
    attempts = IntegerField()
    error = TextField()
