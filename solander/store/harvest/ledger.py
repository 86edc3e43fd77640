"""One entry for each item that was ever listed in public, kept in the transaction of its save."""

from datetime import date, timedelta

from peewee import AutoField, BooleanField, CompositeKey, IntegerField, TextField

from ..database import now, run
from ..models import Table
from ..records import AUTHOR_FIELDS, ORIGINAL, PUBLIC, Metadata, Record, links

MAPPED, DAY, LINK, FORMER = "mapped", "day", "link", "former"

ORCID_FIELD = "person.identifier.orcid"
FUNDING_FIELDS = ("dc.relation.funding", "dc.relation.project")
# A harvested record borrows these fields from the items that it links to in those.
BORROWED_FIELDS = (
    *(ORCID_FIELD, "oairecerif.funder", "crispj.funder", "oairecerif.funding.identifier"),
    *("oaire.awardNumber", "oaire.awardURI", "oaire.fundingStream"),
)
BORROWING_FIELDS = (*AUTHOR_FIELDS, *FUNDING_FIELDS)


class HarvestEntry(Table):
    """A deleted one stays as it last was in public."""

    id = AutoField()  # counts public items only, so a gap in it tells of nothing
    handle = TextField(unique=True)
    uuid = TextField()
    entity = TextField()
    collection = TextField()
    deleted = BooleanField()
    changed = TextField(index=True)

    class Meta:
        indexes = ((("collection", "id"), False),)


class HarvestTie(Table):
    """What else an entry depends on: a mapped collection, an embargo's day, or a linked item.

    Each save replaces those. An entity type that it formerly had in public stays for ever.
    """

    role = TextField()
    value = TextField()
    entry = IntegerField(index=True)

    class Meta:
        primary_key = CompositeKey("role", "value", "entry")


class HarvestRule(Table):
    """A part of the site's configuration that shapes many records, and when it last changed."""

    name = TextField(primary_key=True)
    digest = TextField()
    changed = TextField()


def note_item(uuid: str, handle: str, record: Record, before: Record | None = None) -> None:
    """For an item that is saved, or whose row comes back. Call it within that transaction."""
    if lends_otherwise(record, before):
        _touch_borrowers(uuid)
    if not _is_listed(record):
        _delete(handle)
        return
    run(
        "INSERT INTO harvest_tie (role, value, entry) SELECT ?, entity, id FROM harvest_entry"
        " WHERE handle = ? AND entity != ? ON CONFLICT DO NOTHING",
        *(FORMER, handle, record.entity),
    )
    run(
        "INSERT INTO harvest_entry (handle, uuid, entity, collection, deleted, changed)"
        " VALUES (?, ?, ?, ?, FALSE, ?) ON CONFLICT (handle) DO UPDATE SET deleted = FALSE,"
        " uuid = excluded.uuid, entity = excluded.entity, collection = excluded.collection,"
        " changed = excluded.changed",
        *(handle, uuid, record.entity, record.collection, now()),
    )
    entry = "SELECT id FROM harvest_entry WHERE handle = ?"
    run(f"DELETE FROM harvest_tie WHERE entry = ({entry}) AND role != ?", handle, FORMER)
    for tie in ties_of(record):
        run(f"INSERT INTO harvest_tie (role, value, entry) VALUES (?, ?, ({entry}))", *tie, handle)


def note_removal(uuid: str, handle: str) -> None:
    """For an item whose row goes away. Call it within that transaction."""
    _touch_borrowers(uuid)
    _delete(handle)


def lends_otherwise(record: Record, before: Record | None) -> bool:
    return _lent(record) != _lent(before)


def _is_listed(record: Record) -> bool:
    return record.visibility == PUBLIC and not record.withdrawn


def _delete(handle: str) -> None:
    sql = "UPDATE harvest_entry SET deleted = TRUE, changed = ? WHERE handle = ? AND NOT deleted"
    run(sql, now(), handle)


def _lent(record: Record | None) -> Metadata:
    metadata = record.metadata if record and _is_listed(record) else {}
    return {field: metadata[field] for field in BORROWED_FIELDS if field in metadata}


def _touch_borrowers(uuid: str) -> None:
    run(
        "UPDATE harvest_entry SET changed = ? WHERE NOT deleted"
        " AND id IN (SELECT entry FROM harvest_tie WHERE role = ? AND value = ?)",
        *(now(), LINK, uuid),
    )


def ties_of(record: Record) -> set[tuple[str, str]]:
    ties = {(MAPPED, collection) for collection in record.mapped}
    ties |= {(LINK, key) for key in links(record.metadata, BORROWING_FIELDS) if len(key) == 36}
    for policy in (p for file in record.files if file.bundle == ORIGINAL for p in file.policies):
        if policy.who == "everyone" and policy.start:
            ties.add((DAY, policy.start))
        if policy.who == "everyone" and "" < policy.end < date.max.isoformat():
            ties.add((DAY, (date.fromisoformat(policy.end) + timedelta(1)).isoformat()))
    return ties
