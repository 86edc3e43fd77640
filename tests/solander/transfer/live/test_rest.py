import hashlib

import pytest

from solander.site import current_site
from solander.store import items
from solander.store.records import Value
from tests.support.dspace import ADMIN, DSpace, Thing
from tests.support.repo import link
from tests.support.standin import Reply, StandIn, counted, told


@pytest.mark.parametrize(
    "path", ["", "/", "/home", "/server", "/server/#/server/api", "/server/api/"]
)
def test_a_dspace_is_known_by_any_of_its_addresses(old, path):
    old.item()
    assert counted(old.copy()) == {"created": 1}
    assert counted(old.copy(path)) == {"unchanged": 1}


def test_the_front_page_may_name_an_api_elsewhere_but_no_password_follows_it(old):
    old.item()
    with StandIn() as front:
        front.on("config.json", *[Reply(200, {"rest": {"baseUrl": f"{old.url}/server"}})] * 2)
        assert f"import {old.url}/server/api." in told(front.copy(account=ADMIN))
        assert [one.method for one in old.requests] == ["GET"]
        assert counted(front.copy()) == {"created": 1}


def test_another_kind_of_site_is_named_as_such(repo):
    with StandIn() as site:
        assert "Neither DSpace's REST API nor OAI-PMH" in told(site.copy())


@pytest.mark.parametrize("embeds", [True, False])
def test_tree_items_and_files_arrive_with_their_names(repo, old, embeds):
    old.embeds = embeds
    titles = [{"value": "Theses", "language": "en"}, {"value": "Tesis", "language": "es"}]
    school = old.place("community", "School", old.community)
    theses = old.place("collection", "Theses", school, {"dc.title": titles, "dc.rights": ["Ours"]})
    others = [old.place("collection", name, school) for name in "AB"]
    authors = [{"value": "Second", "place": 1}, {"value": "First", "place": 0, "language": "*"}]
    item = old.item(
        "Kelp", {"dc.contributor.author": authors, "local.a b": ["x\0y"]}, mapped=[theses, *others]
    )
    old.file(item, "a.txt", metadata={"dc.description": ["Appendix"]}, algorithm="SHA-256")
    old.file(item, "b.txt")
    main = old.file(item, "main.txt", b"kelp", primary=True)
    old.file(item, "license.txt", bundle="LICENSE")

    outcome = old.copy()

    assert (outcome.counts["communities"], outcome.counts["collections"]) == (2, 4)
    tree, record = current_site().tree, repo.stored(item.uuid)
    assert [node.handle for node in tree.path(theses.uuid)] == [
        old.community.handle,
        school.handle,
        theses.handle,
    ]
    assert tree.nodes[theses.uuid].metadata == {
        "dc.title": (Value("Theses", "en"), Value("Tesis", "es")),
        "dc.rights": (Value("Ours"),),
    }
    assert record.collection == old.collection.uuid
    assert record.mapped == (theses.uuid, *(one.uuid for one in others))
    assert record.metadata["dc.contributor.author"] == (Value("First"), Value("Second"))
    assert repo.texts(item.uuid, "local.a_b") == ["x y"]
    assert [(file.bundle, file.name, file.first("dc.description")) for file in record.files] == [
        ("ORIGINAL", "main.txt", ""),
        ("ORIGINAL", "a.txt", "Appendix"),
        ("ORIGINAL", "b.txt", ""),
        ("LICENSE", "license.txt", ""),
    ]
    assert record.files[0].sha256 == hashlib.sha256(b"kelp").hexdigest()
    web = repo.app.test_client()
    assert web.get(f"/handle/{item.handle}").location.endswith(item.uuid)
    by_sequence = f"/bitstream/{item.handle}/{main.facts['sequenceId']}/renamed.bin"
    for address in (f"/bitstreams/{main.uuid}/download", by_sequence):
        assert web.get(address, follow_redirects=True).data == b"kelp"


def virtual(text, number):
    return {"value": text, "authority": f"virtual::{number}"}


def test_relationships_and_authorities_become_links(repo, old):
    names = {"person.familyName": ["Okafor"], "person.givenName": ["Ada"]}
    person = old.item("", {"dspace.entity.type": ["Person"], **names})
    project = old.item("Tides", {"dspace.entity.type": ["Project"]})
    issue = old.item("Issue 4", {"dspace.entity.type": ["JournalIssue"]})
    work = old.item(
        "Kelp",
        {
            "dc.contributor.author": ["Plain, P.", virtual("Okafor, A.", 7), "Last, L."],
            "relation.isAuthorOfPublication": [virtual(person.uuid, 7)],
            "relation.isAuthorOfPublication.latestForDiscovery": [virtual(person.uuid, 7)],
            "relation.isProjectOfPublication": [virtual(project.uuid, 8)],
            "relation.isJournalIssueOfPublication": [virtual(issue.uuid, 9)],
            "publicationissue.issueNumber": [virtual("4", 9)],
            "relation.isSequelOfPublication": [virtual(project.uuid, 10)],
        },
    )
    old.touch(person, {"relation.isPublicationOfAuthor": [virtual(work.uuid, 7)]})
    author = {"value": "Okafor, Ada", "authority": person.uuid.upper(), "confidence": 600}
    cris = old.item("Urchins", {"dc.contributor.author": [author]})

    assert counted(old.copy()) == {"created": 5}

    assert repo.stored(work.uuid).metadata == {
        "dc.title": (Value("Kelp"),),
        "dc.contributor.author": (
            Value("Plain, P."),
            link("Okafor, A.", person.uuid),
            Value("Last, L."),
        ),
        "dc.relation.project": (link("Tides", project.uuid),),
        "dc.relation.ispartof": (link("Issue 4", issue.uuid),),
        "publicationissue.issueNumber": (Value("4"),),
        "relation.isSequelOfPublication": (link("Tides", project.uuid),),
    }
    assert repo.stored(person.uuid).metadata.keys() == {"dc.title", "dspace.entity.type", *names}
    web = repo.app.test_client()
    page = web.get(f"/items/{person.uuid}").text
    assert "Okafor, Ada" in page
    assert f"/items/{person.uuid}" in web.get(f"/items/{cris.uuid}").text
    found = web.get(
        f"/server/api/discover/search/objects?configuration=RELATION.Person.researchoutputs&scope={person.uuid}"
    ).text
    assert work.uuid in found
    assert cris.uuid in found


def test_units_list_their_parts_and_works(repo, old):
    top, part = (old.item(name, {"dspace.entity.type": ["OrgUnit"]}) for name in ("Top", "Part"))
    old.touch(part, {"relation.isParentOrgUnitOf": [virtual(top.uuid, 1)]})
    old.touch(top, {"relation.isChildOrgUnitOf": [virtual(part.uuid, 1)]})
    work = old.item("Kelp", {"relation.isOrgUnitOfPublication": [virtual(top.uuid, 2)]})
    old.copy()
    assert repo.stored(top.uuid).metadata.keys() == {"dc.title", "dspace.entity.type"}
    search = f"/server/api/discover/search/objects?scope={top.uuid}&configuration=RELATION.OrgUnit"
    for box, found in (("organizations", part), ("publications", work)):
        assert found.uuid in repo.app.test_client().get(f"{search}.{box}").text


def test_a_dry_run_imports_nothing_and_spares_the_next_its_downloads(repo, old):
    old.file(old.item(), "a.txt")
    outcome = old.copy(dry_run=True)
    assert (counted(outcome), outcome.batch) == ({"created": 1}, None)
    assert (items.total(), current_site().tree.nodes) == (0, {})
    assert counted(old.copy()) == {"created": 1}
    assert old.asked("core/items/|content") == []


def test_a_faulty_batch_imports_nothing(repo, old):
    old.item()
    old.item().handle = "no handle"
    assert "is not a handle" in told(old.copy())
    assert (items.total(), current_site().tree.nodes) == (0, {})


def test_an_anonymous_run_from_a_privileged_network_is_refused(repo):
    with DSpace() as old:
        old.item()
        old.special = [Thing("group", "Campus")]
        assert "counts this machine among Campus" in told(old.copy())
        assert counted(old.copy(account=ADMIN)) == {"created": 1}
