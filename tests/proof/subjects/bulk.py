"""Bulk editing: a preview that changes the item with every marker, and the exports."""

from solander.formats.incoming import Incoming
from solander.store.records import Value
from solander.transfer.batches import prepare_records
from tests.proof.changes import Change

URL = "/admin/bulk"
AUDIENCES = {"zqbatch": {"manager", "admin"}}


def build(world):
    repo = world.repo
    uuids = (world.item, world.restricted, world.withdrawn)
    given = {"dc.subject": [Value("zqbatch")], "dc.contributor.author": []}
    records = [Incoming("row", given, uuid=uuid, partial=True) for uuid in uuids]
    world.batch = prepare_records(repo.viewer("manager"), "zqbatch", records).uuid
    world.namesakes = [repo.add(title="Ann", entity="Person", visibility="unlisted") for _ in "12"]


def choices(world, rule):
    one, other = world.namesakes
    is_merge = "/merge/" in rule
    return {(f"{URL}/",): [{"uuid": [one if is_merge else world.batch], "other": [other]}]}


def questions(world, url):
    if url.startswith(f"{URL}/export"):
        statuses = ("", "withdrawn", "unlisted")
        return [
            *(f"?format={kind}&place={world.collection}" for kind in ("jsonl", "saf")),
            *(f"?of=search&status={status}" for status in statuses),
        ]
    return ["?edit=add&query=kelp"] if url == f"{URL}/search" else []


def changes(world):
    upload = {"file": b"dc.title\nNew", "collection": world.collection}
    return {
        f"{URL}/upload": Change(f"{URL}/upload", "manager", upload),
        f"{URL}/search": Change(
            f"{URL}/search?edit=map", "manager", {"collection": world.collection}
        ),
        f"{URL}/<key:uuid>": Change(f"{URL}/{world.batch}", "manager", press="discard"),
        f"{URL}/merge/<key:uuid>/<other>": Change(f"{URL}/merge/{'/'.join(world.namesakes)}"),
    }
