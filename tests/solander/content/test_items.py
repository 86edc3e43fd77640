import pytest
from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content.items import WouldReveal, create_item, restore_item, save_item
from solander.errors import Conflict, Forbidden, Invalid
from solander.site.layout.types import Field, FileFilter
from solander.store.records import GAP, Record, Value
from tests.support.layouts import box, group, layout
from tests.support.repo import link


def changed(repo, uuid, name, fields, **options):
    """Saves what that viewer sees, with these fields replaced."""
    item = repo.seen(uuid, name)
    record = Record({**item.metadata, **fields}, item.collection)
    return save_item(repo.viewer(name), uuid, item.revision, record, **options)


def test_only_owners_and_administrators_save(repo):
    uuid = repo.add(owner="owner")
    for name in (None, "stranger"):
        with pytest.raises(Forbidden):
            changed(repo, uuid, name, {"dc.title": (Value("No"),)})
    assert changed(repo, uuid, "owner", {"dc.title": (Value("Yes"),)})
    with pytest.raises(Forbidden):
        create_item(repo.viewer("owner"), repo.stored(uuid))


@pytest.mark.parametrize("change", ["withdraw", "move"])
def test_an_owner_neither_withdraws_nor_moves(repo, change):
    uuid = repo.add(owner="owner")
    changes = (
        {"withdrawn": True}
        if change == "withdraw"
        else {"collection": repo.add_collection("Other")}
    )
    with pytest.raises(Forbidden):
        save_item(repo.viewer("owner"), uuid, 1, replace(repo.stored(uuid), **changes))


def test_a_save_from_an_old_revision_is_a_conflict(repo):
    uuid = repo.add()
    changed(repo, uuid, "admin", {"dc.title": (Value("New"),)})
    with pytest.raises(Conflict):
        save_item(SYSTEM, uuid, 1, repo.stored(uuid))


def test_a_save_that_changes_nothing_makes_no_revision(repo):
    uuid = repo.add()
    assert not changed(repo, uuid, "admin", {})
    assert repo.seen(uuid).revision == 1


def test_a_save_keeps_the_fields_members_and_files_that_its_author_cannot_see(repo):
    closed = box(
        "closed",
        "dc.description",
        "crisrp.education.role",
        Field(files=FileFilter()),
        level="owner",
    )
    repo.lay_out(
        layout(
            box("open", "crisrp.education"),
            closed,
            box("x", group("crisrp.education", "crisrp.education.role"), level="owner"),
        )
    )
    fields = {
        "dc.description": "secret",
        "crisrp.education": ["A", "B"],
        "crisrp.education.role": ["a", "b"],
    }
    uuid = repo.add(fields, files=[repo.file()])
    changed(repo, uuid, "admin", {"crisrp.education": (Value("B"), Value("New"), Value("A"))})
    assert repo.texts(uuid, "dc.description") == ["secret"]
    assert repo.texts(uuid, "crisrp.education.role") == ["b", GAP.text, "a"]
    assert len(repo.stored(uuid).files) == 1


def test_another_entity_type_warns_of_each_field_that_it_reveals(repo):
    uuid = repo.add({"oairecerif.amount": "5"}, entity="Funding", owner="owner")
    as_project = {"dspace.entity.type": (Value("Project"),)}
    with pytest.raises(Invalid, match="right to manage access"):
        changed(repo, uuid, "owner", as_project, reveal=True)
    with pytest.raises(WouldReveal) as caught:
        changed(repo, uuid, "admin", as_project)
    assert [exposure.subject for exposure in caught.value.exposures] == ["oairecerif.amount"]
    assert changed(repo, uuid, "admin", as_project, reveal=True)


def test_an_owner_cannot_link_themselves_into_a_policy(repo):
    uuid = repo.add({"oairecerif.amount": "5"}, entity="Funding", owner="owner")
    profile = repo.add(entity="Person", owner="owner")
    with pytest.raises(Invalid, match=r"crisfund\.investigators"):
        changed(repo, uuid, "owner", {"crisfund.investigators": (link("Me", profile),)})


def test_restoring_brings_back_files_and_keeps_what_the_restorer_cannot_see(repo):
    repo.lay_out(layout(box("closed", "dc.description", level="admin")))
    uuid = repo.add(
        {"dc.description": "old secret"}, title="Old", owner="owner", files=[repo.file()]
    )
    changed(
        repo, uuid, "admin", {"dc.title": (Value("New"),), "dc.description": (Value("new secret"),)}
    )
    assert repo.stored(uuid).files == ()
    assert restore_item(repo.viewer("owner"), uuid, 1, 2)
    assert repo.texts(uuid, "dc.title") == ["Old"]
    assert repo.texts(uuid, "dc.description") == ["new secret"]
    assert [file.number for file in repo.stored(uuid).files] == [1]


def test_a_file_number_is_never_used_again(repo):
    uuid = repo.add(files=[repo.file()])
    save_item(SYSTEM, uuid, 1, replace(repo.stored(uuid), files=()))
    save_item(SYSTEM, uuid, 2, replace(repo.stored(uuid), files=(repo.file("other.txt"),)))
    assert [file.number for file in repo.stored(uuid).files] == [2]


def test_every_fault_of_a_record_is_named(repo):
    record = Record(
        {"no.such": (Value("x"),), "dspace.entity.type": (Value("Alien"),)}, repo.community
    )
    with pytest.raises(Invalid) as caught:
        create_item(SYSTEM, record)
    assert [fault.where for fault in caught.value.faults] == [
        "no.such",
        "dspace.entity.type",
        "collection",
    ]


def test_restoring_neither_publishes_a_value_nor_drops_the_owner(repo):
    uuid = repo.add({"dc.description": "Note"})
    owner = link("Owner", repo.viewer("owner").uuid)
    changed(
        repo,
        uuid,
        "admin",
        {"dc.description": (Value("Note", level=2),), "dspace.object.owner": (owner,)},
    )
    assert not restore_item(repo.viewer("owner"), uuid, 1, 2)
