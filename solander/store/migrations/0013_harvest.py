"""An entry for each item that is or ever was listed in public, read from its history."""

import json
from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from peewee import (
    AutoField,
    BooleanField,
    CompositeKey,
    Database,
    IntegerField,
    Model,
    TextField,
)

LINKING = ("dc.contributor.author", "dc.creator", "dc.relation.funding", "dc.relation.project")
GAP = "#PLACEHOLDER_PARENT_METADATA_VALUE#"


class Table(Model):
    class Meta:
        legacy_table_names = False


class HarvestEntry(Table):
    id = AutoField()
    handle = TextField(unique=True)
    uuid = TextField()
    entity = TextField()
    collection = TextField()
    deleted = BooleanField()
    changed = TextField(index=True)

    class Meta:
        indexes = ((("collection", "id"), False),)


class HarvestTie(Table):
    role = TextField()
    value = TextField()
    entry = IntegerField(index=True)

    class Meta:
        primary_key = CompositeKey("role", "value", "entry")


class HarvestRule(Table):
    name = TextField(primary_key=True)
    digest = TextField()
    changed = TextField()


def up(_migrator: object, db: Database) -> None:
    tables = Table.__subclasses__()
    with db.bind_ctx(tables):
        db.create_tables(tables)
    serial = 0
    batch = "SELECT id, uuid, handle, saved, document FROM item WHERE id > ? ORDER BY id LIMIT 500"
    while rows := db.execute_sql(batch, (serial,)).fetchall():
        for row in rows:
            _enter(db, *row[1:])
        serial = rows[-1][0]


def _enter(db: Database, uuid: str, handle: str, changed: str, document: str) -> None:
    record = json.loads(document)
    if deleted := not _is_listed(record):
        history = "SELECT saved, document FROM revision WHERE item = ? ORDER BY revision DESC"
        for saved, earlier in db.execute_sql(history, (uuid,)).fetchall():
            if _is_listed(record := json.loads(earlier)):
                break
            changed = saved  # it went with the first save after its last public one
        else:
            return
    types = (value[0] for value in record["metadata"].get("dspace.entity.type", ()))
    entity = next((text for text in types if text != GAP), "") or "Publication"
    db.execute_sql(
        "INSERT INTO harvest_entry (handle, uuid, entity, collection, deleted, changed)"
        " VALUES (?, ?, ?, ?, ?, ?)",
        (handle, uuid, entity, record["collection"], deleted, changed),
    )
    for tie in set(_ties(record)):
        db.execute_sql(
            "INSERT INTO harvest_tie (role, value, entry)"
            " SELECT ?, ?, id FROM harvest_entry WHERE handle = ?",
            (*tie, handle),
        )


def _is_listed(record: dict[str, Any]) -> bool:
    return record.get("visibility", "public") == "public" and not record.get("withdrawn")


def _ties(record: dict[str, Any]) -> Iterator[tuple[str, str]]:
    yield from (("mapped", collection) for collection in record.get("mapped", ()))
    for field in LINKING:
        for _text, _language, authority, confidence, _level in record["metadata"].get(field, ()):
            if len(authority or "") == 36 and confidence >= 400:
                yield "link", authority
    originals = (file for file in record.get("files", ()) if file["bundle"] == "ORIGINAL")
    policies = (policy for file in originals for policy in file.get("policies", ()))
    for policy in (one for one in policies if one.get("who", "everyone") == "everyone"):
        if policy.get("start"):
            yield "day", policy["start"]
        if "" < policy.get("end", "") < date.max.isoformat():
            yield "day", (date.fromisoformat(policy["end"]) + timedelta(1)).isoformat()
