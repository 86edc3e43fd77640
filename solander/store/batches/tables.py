"""The tables of staged batches."""

from peewee import AutoField, BooleanField, IntegerField, TextField
from playhouse.sqlite_ext import AutoIncrementField

from ..models import Table


class BatchPlan(Table):
    """A batch from its first row on. Once applied, it also has a row in `batch`."""

    id = AutoIncrementField()  # never used again: rows may still be on their way
    uuid = TextField(unique=True)
    account = TextField(index=True)  # empty for a command
    acting = TextField()  # the one grant that its author had switched to
    state = TextField()
    touched = TextField()
    done = IntegerField()
    rules = TextField()  # a digest of the site and the rights that its rows were judged by
    summary = TextField()
    setup = TextField()
    request = TextField()  # its stored sources and choices
    faults = TextField()


class BatchRow(Table):
    """An item as it is going to be."""

    id = AutoField()
    plan = IntegerField()
    number = IntegerField()
    effect = TextField()
    place = TextField()
    uuid = TextField()
    revision = IntegerField()  # that it replaces; 0 for a new item
    problem = TextField()  # found when it was judged again
    handle = TextField()
    mint = IntegerField()  # without a handle: which of the batch's new ones it gets
    last_file = IntegerField()
    entity = TextField()
    collection = TextField()
    withdrawn = BooleanField()
    visibility = TextField()
    document = TextField()

    class Meta:
        indexes = ((("plan", "number"), True),)


class BatchTie(Table):
    """What goes into another table with a row: a pointer, an identifier, a job."""

    id = AutoField()
    plan = IntegerField()
    kind = TextField()
    number = IntegerField()
    role = TextField()
    value = TextField()

    class Meta:
        indexes = ((("plan", "kind", "number"), False),)
