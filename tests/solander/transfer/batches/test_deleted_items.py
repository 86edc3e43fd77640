"""Where batches meet the bin."""

import pytest
from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content.bin import binned_items, delete_item, purge_item
from solander.store import items
from solander.store.records import Value
from solander.transfer import batches
from tests.support.batches import told


def test_a_row_brings_an_item_back_as_it_was_but_for_its_columns(repo):
    mapped = (repo.add_collection("Maps"),)
    uuid = repo.add({"dc.subject": "Kept"}, withdrawn=True, mapped=mapped)
    before = repo.stored(uuid)
    delete_item(SYSTEM, uuid)
    assert repo.load(f"id,dc.title\n{uuid},New\n").ok
    metadata = {**before.metadata, "dc.title": (Value("New"),)}
    assert repo.stored(uuid) == replace(before, metadata=metadata)


@pytest.mark.parametrize("purged", [False, True])
def test_a_corrected_file_gets_the_handles_of_the_import_that_was_undone(repo, purged):
    rows = "T,https://hdl.handle.net/99/7,Ice\nU,https://hdl.handle.net/99/7,Snow\n"
    batches.undo_batch(SYSTEM, repo.load(f"dc.title,dc.identifier.uri,dc.type\n{rows}").batch)
    for binned in list(binned_items(SYSTEM)) if purged else ():
        purge_item(SYSTEM, binned.uuid)
    outcome = repo.load(f"dc.title,dc.identifier.uri,dc.subject\n{rows}")
    first, second = items.load_all()
    assert (outcome.counts["created"], first.handle, second.handle != "99/7") == (2, "99/7", True)
    assert first.record.metadata.keys() == {"dc.title", "dc.identifier.uri", "dc.subject"}


def test_a_file_whose_import_was_undone_is_not_called_a_repeat(repo):
    batches.undo_batch(SYSTEM, repo.load("dc.title\nT\n").batch)
    assert repo.load("dc.title\nT\n").report.warnings == []


def test_an_undo_lists_the_items_that_were_deleted_since(repo):
    uuids = [repo.add() for _ in range(3)]
    handles = [items.load(one).handle for one in uuids]
    batch = repo.load("id,dc.type\n" + "".join(f"{one},Map\n" for one in uuids)).batch
    delete_item(SYSTEM, uuids[0])
    repo.load(f"id,action\n{uuids[1]},expunge\n")
    undo = batches.undo_batch(SYSTEM, batch)
    assert told(batches.report_of(SYSTEM, undo.uuid).warnings) == [
        f"{handle}: It was changed afterwards, and stays as it is." for handle in handles[:2]
    ]
    assert repo.texts(uuids[2], "dc.type") == []
