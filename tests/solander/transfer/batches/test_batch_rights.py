"""A collection's manager runs batches there, and learns nothing of what lies elsewhere."""

import json

import pytest

from solander.access.system import SYSTEM
from solander.content.batches.types import Conflicts
from solander.content.grants import grant, revoke
from solander.errors import Forbidden, NotFound
from solander.formats.incoming import Incoming, IncomingFile
from solander.store import items
from solander.store.records import Value
from solander.transfer import batches
from tests.support.batches import everything, prepared, told

UNKNOWN = "0b7d7a52-5d0c-4a44-9f0e-0d8d2f1c3a11"


@pytest.fixture
def granted(repo):
    return grant(SYSTEM, repo.account("mo").email, "collection-manager", "place", repo.collection)


@pytest.fixture
def manager(repo, granted):
    return repo.viewer("mo")


def errors(viewer, text):
    return told(batches.report_of(viewer, prepared(text, viewer).uuid).errors)


def test_they_change_their_own_and_neither_see_nor_lose_what_is_hidden(repo, manager):
    uuid = repo.add({"dc.subject": ["open", Value("secret", level=2)]})
    preview = prepared(
        f"id,collection,dc.title,dc.subject\n{uuid},,A,new\n+,Articles,B,\n", manager
    )
    for _when in ("before", "after"):
        changes = batches.changes_of(manager, preview.uuid)
        [change] = [one for one in changes if one.effect == "updated"]
        assert [side.values("dc.subject") for side in (change.old, change.new)] == [
            (Value("open"),),
            (Value("new"),),
        ]
        batches.apply_batch(manager, preview.uuid)
    assert (repo.texts(uuid, "dc.subject"), items.total()) == (["new", "secret"], 2)
    batches.undo_batch(manager, preview.uuid)
    assert (repo.texts(uuid, "dc.subject"), items.total()) == (["open", "secret"], 1)


def test_they_change_nothing_beyond_it(repo, manager):
    foreign = repo.add(collection=repo.add_collection("Other"))
    before = everything()
    for text, message in {
        f"id,dc.type\n{foreign},Book\n": "may not",
        f"id,action,dc.type\n{foreign},expunge,\n": "may not",
        "collection,dc.title\nOther,A\n": "may not",
        "collection,dc.title\nNew,A\n": "There is no collection New.",
        "collection,dc.title,local.new\nArticles,A,x\n": "not in the metadata registry",
        "# Solander settings: site\nsite.name: Mine\n": "may not",
    }.items():
        assert message in errors(manager, text)[0]
    assert everything() == before
    with pytest.raises(Forbidden):
        prepared("dc.title\nA\n", repo.viewer("nobody"))


def test_a_closed_item_is_answered_like_none(repo, manager):
    other = repo.add_collection("Other")
    closed = [repo.add(title=f"T{n}", collection=other, visibility="restricted") for n in range(5)]
    names = {"id": (closed[0], UNKNOWN), "handle": (items.load(closed[0]).handle, "123456789/999")}
    for column, pair in names.items():
        for action in ("", "expunge"):
            head = f"{column},action,collection,dc.title\n"
            previews = [
                prepared(head + f"{key},{action},Articles,A\n" * 2, manager) for key in pair
            ]
            first, second = ((one.counts, batches.report_of(manager, one.uuid)) for one in previews)
            assert first == second
    alike = "collection,dc.title\n" + "".join(f"Articles,T{n}\n" for n in range(5))
    assert (len(prepared(alike, manager).cautions), len(prepared(alike).cautions)) == (0, 1)


def test_a_guess_at_a_hidden_value_or_file_is_not_confirmed(repo, manager):
    uuid = repo.add({"dc.subject": Value("secret", level=2)})
    right, wrong = (
        json.dumps(
            {"uuid": uuid, "metadata": {"dc.subject": [{"value": text, "securityLevel": 2}]}}
        )
        for text in ("secret", "wrong")
    )
    assert errors(manager, right) == errors(manager, wrong) != []
    record = Incoming("row", uuid=uuid, files=[IncomingFile("a", sha256=repo.file().sha256)])
    preview = batches.prepare_records(manager, "in", [record])
    assert told(batches.report_of(manager, preview.uuid).errors) == [
        "row, a: There is no such file."
    ]


def test_rights_that_were_lost_since_the_preview_count(repo, granted, manager):
    preview = prepared(f"id,dc.type\n{repo.add()},Book\n", manager)
    revoke(SYSTEM, granted)
    with pytest.raises(Conflicts, match="in row 2: Your account may not"):
        batches.apply_batch(manager, preview.uuid)


def test_a_batch_is_its_authors(repo, manager):
    admin = repo.viewer("admin")
    mine, theirs = (prepared("collection,dc.title\nArticles,A\n", one) for one in (manager, admin))
    assert [one.uuid for one in batches.list_batches(manager)] == [mine.uuid]
    assert [one.uuid for one in batches.list_batches(admin)] == [theirs.uuid, mine.uuid]
    for function in ("summary_of", "changes_of", "apply_batch", "discard_batch", "prepare_undo"):
        with pytest.raises(NotFound):
            getattr(batches, function)(manager, theirs.uuid)
    with pytest.raises(Forbidden):
        batches.apply_batch(admin, mine.uuid)
