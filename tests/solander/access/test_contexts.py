import pytest
from msgspec.structs import replace

from solander.access.contexts import context, contexts
from solander.access.functions import EDIT, may
from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.content.grants import grant, revoke
from solander.content.items import save_item
from solander.content.people import add_group
from solander.errors import Forbidden, Invalid
from solander.site.layout.types import Field
from solander.site.profiles import Profile
from solander.store import items
from solander.store.records import Value
from tests.support.layouts import box, layout
from tests.support.repo import link


def give(repo, name, profile, *where, by=None):
    holder = repo.account(name).uuid
    return grant(repo.viewer(by) if by else SYSTEM, holder, profile, *where)


def edits(repo, name, *uuids):
    return [may(repo.viewer(name), EDIT, items.load(uuid)) for uuid in uuids]


def save(repo, uuid, by=None, **changes):
    stored = items.load(uuid)
    viewer = repo.viewer(by) if by else SYSTEM
    save_item(viewer, uuid, stored.revision, replace(stored.record, **changes))


def test_a_move_changes_an_items_rights_at_once_and_a_mapping_does_not(repo):
    other, uuid = repo.add_collection("Other"), repo.add()
    give(repo, "here", "editor", "place", repo.collection)
    give(repo, "there", "editor", "place", other)
    give(repo, "above", "editor", "place", repo.community)

    def editors():
        return [name for name in ("here", "there", "above") if edits(repo, name, uuid) == [True]]

    save(repo, uuid, mapped=(other,))
    assert editors() == ["here", "above"]
    save(repo, uuid, collection=other)
    assert editors() == ["there", "above"]


def test_contexts_that_depend_on_the_holder(repo):
    ann = repo.add(entity="Person", owner="ann")
    written = repo.add({"dc.contributor.author": link("Ann", ann)})
    guessed = repo.add({"dc.contributor.author": link("Ann", ann, 300)})
    sent = repo.add(submitter=repo.account("ann").uuid)
    authored = give(repo, "ann", "editor", "authored")
    assert edits(repo, "ann", ann, written, guessed, sent) == [True, True, False, False]
    revoke(SYSTEM, authored)
    grant(SYSTEM, "@signed-in", "editor", "submitted")
    assert edits(repo, "ann", written, sent) + edits(repo, "bob", sent) == [False, True, False]


def test_a_head_of_department_reaches_the_works_of_its_sub_units(repo):
    faculty, rival = repo.add(entity="OrgUnit"), repo.add(entity="OrgUnit")
    school = repo.add({"organization.parentOrganization": link("F", faculty)}, entity="OrgUnit")
    people = [
        repo.add({"person.affiliation.name": link("U", u)}, entity="Person")
        for u in (faculty, school, rival)
    ]
    works = [repo.add({"dc.contributor.author": link("A", person)}) for person in people]
    give(repo, "head", "editor", "unit", faculty)
    assert edits(repo, "head", *works) == [True, True, False]


def test_a_grant_to_a_group_reaches_the_groups_inside_it(repo):
    uuid = repo.add()
    repo.account("ann", "Interns")
    add_group(SYSTEM, "Interns", ["Library"])
    grant(SYSTEM, "Library", "editor", "item", uuid)
    assert edits(repo, "ann", uuid, repo.add()) == [True, False]


def test_a_registered_context_decides_reading_and_search_too(repo, monkeypatch):
    for part in ("_stacks", "_live"):
        monkeypatch.setattr(contexts, part, dict(getattr(contexts, part)))
    uuid = repo.add({"dc.type": "Thesis"}, title="kelp", visibility="restricted")
    assert repo.client("ann").found("kelp") == []

    def kinds(_uuid, record):
        return [value.text for value in record.metadata.get("dc.type", ())]

    context("theses", "Theses", of_item=kinds, of_holder=lambda _holding: ["Thesis"])
    change_setting(SYSTEM, "addons.off", "another")  # as switching its add-on on does
    give(repo, "ann", "reader", "theses")
    assert repo.client("ann").found("kelp") == [uuid]


def test_nobody_grants_more_than_they_hold(repo):
    other, uuid = repo.add_collection("Other"), repo.add()
    give(repo, "kim", "collection-manager", "place", repo.collection)
    give(repo, "ann", "editor", "item", uuid, by="kim")
    for where in (("place", other), ("place", repo.community), ("site",), ("authored",)):
        with pytest.raises(Forbidden):
            give(repo, "ann", "editor", *where, by="kim")
    with pytest.raises(Forbidden):
        give(repo, "bob", "editor", "item", uuid, by="ann")
    assert (
        repo.client("admin")
        .get("/admin/profiles/new")
        .submit({"label": "Doorkeeper", "functions": "manage-access"})
        .status
        == 200
    )
    give(repo, "door", "doorkeeper", "site")
    with pytest.raises(Forbidden):
        give(repo, "door", "editor", "site", by="door")
    assert repo.client("door").get("/admin/grants/new").texts("#profile option") == ["Doorkeeper"]
    assert repo.client("door").get("/admin/profiles").status == 403


def test_only_one_who_manages_access_changes_what_a_policy_or_a_condition_rests_on(repo):
    guarded = box("a", "dc.publisher", level="policy", policy=("cris.policy.eperson",))
    repo.lay_out(layout(guarded, box("b", Field("dc.source"), condition='has("dc.rights")')))
    uuid = repo.add({"dc.publisher": "secret", "dc.source": "secret"})
    give(repo, "ed", "editor", "place", repo.collection)
    give(repo, "kim", "collection-manager", "place", repo.collection)
    friend = link("Bob", repo.account("bob").uuid)
    for field, value in (("cris.policy.eperson", friend), ("dc.rights", Value("Free"))):
        metadata = {**repo.stored(uuid).metadata, field: (value,)}
        with pytest.raises(Invalid, match="manage access"):
            save(repo, uuid, "ed", metadata=metadata)
        save(repo, uuid, "kim", metadata=metadata)
    assert {"dc.publisher", "dc.source"} <= repo.seen(uuid, "bob").metadata.keys()


@pytest.mark.parametrize("key", ["mail.host", "mail.password", "signin.cas.url", "site.url"])
def test_configuring_the_site_is_no_way_to_become_its_administrator(repo, key):
    repo.publish("profile", "operator", Profile("Operator", ("configure",)))
    give(repo, "op", "operator", "site")
    change_setting(repo.viewer("op"), "site.name", "Ours")
    with pytest.raises(Forbidden):
        change_setting(repo.viewer("op"), key, "https://example.org")
