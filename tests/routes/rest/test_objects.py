"""Communities, collections, items and files in DSpace's shapes."""

from hashlib import sha256

import pytest
from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content import counting
from solander.content.grants import grant
from solander.content.items import set_withdrawn
from solander.content.tree import create_node
from solander.formats.rest import hal
from solander.sample.pictures import portrait
from solander.store.file_names import file_uuid, keep_former
from solander.store.jobs import run_next
from solander.store.records import Policy, Value
from tests.support.repo import link
from tests.support.rest import API, Api, entries, names

NOTHING = "00000000-0000-4000-8000-000000000000"
FAR = Policy(start="2999-01-01")


def closed(repo, name, *policies, **rest):
    return replace(repo.file(name, name.encode()), policies=policies, **rest)


def test_the_tree_is_walked_by_its_links(repo, api):
    repo.add_collection("Theses")
    create_node(SYSTEM, "community", repo.community, {"dc.title": "School"})
    assert names(api.follow(api.get(API), "communities")) == ["Faculty", "School"]
    [top] = entries(api.get("core/communities/search/top"))
    assert (top["type"], list(top["metadata"])) == ("community", ["dc.title"])
    assert names(api.follow(top, "subcommunities")) == ["School"]
    [theses] = entries(api.follow(top, "collections"))
    assert api.follow(theses, "parentCommunity") == top
    assert api.status(top["_links"]["parentCommunity"]["href"]) == 204
    assert api.status(f"core/collections/{top['uuid']}") == 404


def test_lists_are_paged_and_sorted(repo, api):
    for name in "CAEBD":
        repo.add_collection(name)
    page = api.get("core/collections", size=2, page=1, sort="dc.title,desc")
    assert names(page) == ["C", "B"]
    assert page["page"] == {"size": 2, "totalElements": 5, "totalPages": 3, "number": 1}
    near = {name: names(api.follow(page, name)) for name in ("prev", "next", "first", "last")}
    assert near == {"prev": ["E", "D"], "next": ["A"], "first": ["E", "D"], "last": ["A"]}
    assert "next" not in api.follow(page, "last")["_links"]
    assert api.get("core/collections", size=5000)["page"]["size"] == 1000
    assert api.get("discover/facets/author", size=5000)["page"]["size"] == 100


def test_an_item_has_its_values_and_its_collections(repo, api):
    authors = ["Ann", Value("Bob", "en", "orcid:1", 600)]
    uuid = repo.add({"dc.contributor.author": authors}, mapped=(repo.add_collection("Other"),))
    response = api.ask(f"core/items/{uuid}")
    item = response.json
    assert response.mimetype == "application/hal+json"
    assert item["metadata"]["dc.contributor.author"][1] == {
        "value": "Bob",
        "language": "en",
        "authority": "orcid:1",
        "confidence": 600,
        "place": 1,
    }
    assert (item["inArchive"], item["discoverable"], item["withdrawn"]) == (True, True, False)
    assert item["lastModified"] == repo.seen(uuid).saved.replace("+", ".000+")
    assert api.follow(item, "owningCollection")["name"] == "Articles"
    assert names(api.follow(item, "mappedCollections")) == ["Other"]
    assert api.follow(item, "accessStatus")["status"] == "metadata.only"


def test_every_link_leads_somewhere(repo, admin):
    author = link("Ann", repo.add(title="Ann", entity="Person"))
    files = [repo.file("ann.png", portrait("Ann"))]
    uuid = repo.add({"dc.contributor.author": author}, files=files)
    while run_next():
        pass

    def links(part):
        inner = part.values() if isinstance(part, dict) else part if isinstance(part, list) else ()
        own = {part["href"]} if isinstance(part, dict) and "href" in part else set()
        return own.union(*map(links, inner))

    starts = ("authn/status", f"authz/resourcepolicies/search/resource?uuid={uuid}")
    waiting, seen = (
        {*starts, f"layout/tabs/search/findByItem?uuid={uuid}", "discover/facets"},
        set(),
    )
    while waiting:
        seen.add(url := waiting.pop())
        response = admin.ask(url)
        assert response.status_code in (200, 204), url
        if response.is_json and "?f." not in url:  # filters combine without end
            waiting |= links(response.json) - seen
    assert sum(url.endswith("/content") for url in seen) == 2  # the file and its thumbnail


def test_embeds_nest_up_to_their_limits(repo, api, monkeypatch):
    path = "core/items/" + repo.add(files=[repo.file(f"{n}.txt") for n in range(3)])
    assert "_embedded" not in api.get(path)
    sizes = {"embed.size": "bundles/bitstreams=2"}
    found = api.get(path, embed="bundles/bitstreams/format,thumbnail,unknown", **sizes)["_embedded"]
    assert (found.keys(), found["thumbnail"]) == ({"bundles", "thumbnail"}, None)
    files = entries(found["bundles"])[0]["_embedded"]["bitstreams"]
    assert [one["_embedded"]["format"]["mimetype"] for one in entries(files)] == ["text/plain"] * 2
    assert names(api.follow(files, "next")) == ["2.txt"]
    owner = api.get(path, projection="full")["_embedded"]["owningCollection"]
    assert "_embedded" not in owner["_embedded"]["parentCommunity"]
    assert api.status(path, embed="bundles/item/bundles/item") == 200
    assert "more than 4 levels" in api.ask(path, embed="a/b/c/d/e").json["message"]
    monkeypatch.setattr(hal, "MOST_RESOURCES", 4)
    assert "more than 4 resources" in api.ask(path, embed="bundles/bitstreams").json["message"]


def test_the_brief_projection_narrows_and_never_widens(repo, api):
    fields = {"dc.subject": "kelp", "dc.publisher": ["Press", Value("Secret", level=2)]}
    item = api.get(f"core/items/{repo.add(fields)}", projection="preventMetadataSecurity")
    assert item["metadata"].keys() == {"dc.title", "dc.publisher"}
    assert [one["value"] for one in item["metadata"]["dc.publisher"]] == ["Press"]


def test_links_to_readable_items_are_relationships(repo, api, admin):
    ann, bob = (repo.add(entity="Person", visibility=one) for one in ("public", "restricted"))
    uuid = repo.add({"dc.contributor.author": [link("Bob", bob), link("Ann", ann)]})
    assert bob not in api.ask(f"core/items/{uuid}", projection="full").text
    [one] = entries(api.get(f"core/items/{uuid}/relationships"))
    assert one["_embedded"]["relationshipType"]["leftwardType"] == "isAuthorOfPublication"
    assert (one["leftPlace"], api.follow(one, "rightItem")["uuid"]) == (1, ann)
    hidden, _open = entries(admin.get(f"core/items/{uuid}/relationships"))
    assert api.status(hidden["_links"]["self"]["href"]) == 404


def test_a_file_is_described_sent_in_ranges_and_counted(repo, api):
    uuid = repo.add(files=[repo.file("notes.txt", b"0123456789")])
    file = api.files(uuid)["notes.txt"]
    digest = sha256(b"0123456789").hexdigest()
    assert file["checkSum"] == {"checkSumAlgorithm": "SHA-256", "value": digest}
    assert (file["sizeBytes"], file["sequenceId"], file["bundleName"]) == (10, 1, "ORIGINAL")
    url = file["_links"]["content"]["href"]
    counting.pending.clear()
    assert api.ask(url, "HEAD").content_length == 10
    assert api.ask(url, headers={"Range": "bytes=2-4"}).data == b"234"
    beyond = api.ask(url, headers={"Range": "bytes=20-"})
    assert (beyond.json["status"], beyond.headers["Content-Range"]) == (416, "bytes */10")
    assert not counting.pending
    assert api.ask(url).data == b"0123456789"
    assert [tuple(use)[1:3] for use in counting.pending] == [(uuid, 1)]


def test_an_imported_file_keeps_its_uuid_and_sequence(repo, api):
    uuid = repo.add(files=[repo.file()])
    keep_former(uuid, 1, key=NOTHING, sequence=7)
    file = api.get(f"core/bitstreams/{NOTHING}")
    assert (file["uuid"], file["sequenceId"]) == (NOTHING, 7)
    assert api.ask(file["_links"]["content"]["href"]).data == b"some notes"


def test_a_closed_file_is_named_and_not_given(repo, api, admin):
    files = [closed(repo, "thesis.txt", FAR), repo.file(), closed(repo, "x", FAR, listed=False)]
    uuid = repo.add(files=files)
    seen = api.files(uuid)
    assert list(seen) == ["thesis.txt", "notes.txt"]
    assert seen["thesis.txt"]["checkSum"]["value"] is None
    bundle = api.follow(seen["notes.txt"], "bundle")
    assert api.follow(bundle, "primaryBitstream")["name"] == "thesis.txt"
    url = seen["thesis.txt"]["_links"]["content"]["href"]
    assert [one.status(url) for one in (api, Api(repo, "reader"), admin)] == [401, 403, 200]
    for viewer in (api, admin):
        status = viewer.get(f"core/items/{uuid}/accessStatus")
        assert (status["status"], status["embargoDate"]) == ("embargo", "2999-01-01")
    assert api.status(f"core/bitstreams/{file_uuid(uuid, 3)}") == 404


@pytest.mark.parametrize("name", [None, "reader"])
def test_what_may_not_be_seen_answers_as_what_does_not_exist(repo, admin, name):
    uuid = repo.add(files=[repo.file()], visibility="restricted")
    file, viewer = admin.files(uuid)["notes.txt"], Api(repo, name)
    bundle = admin.follow(file, "bundle")["uuid"]

    def told(path):
        answer = viewer.ask(path).json
        return answer["status"], answer["message"]

    for path, key in (
        ("core/items/{}", uuid),
        ("core/items/{}/bundles", uuid),
        ("core/bundles/{}", bundle),
        ("core/bitstreams/{}/content", file["uuid"]),
        ("dso/find?uuid={}", file["uuid"]),
        ("layout/tabs/search/findByItem?uuid={}", uuid),
        ("discover/search/objects?configuration=RELATION.Publication.x&scope={}", uuid),
        ("authz/resourcepolicies/search/resource?uuid={}", uuid),
    ):
        assert admin.status(path.format(key)) < 400
        assert told(path.format(key)) == told(path.format(NOTHING)), path
    assert told(f"pid/find?id={repo.seen(uuid, 'admin').handle}") == told("pid/find?id=1/999")


def test_a_withdrawn_item_is_empty_and_only_administrators_list_all(repo, api, admin):
    gone = repo.add(title="Gone", files=[repo.file()])
    set_withdrawn(SYSTEM, gone, True)
    for name in ("unlisted", "restricted", "public"):
        repo.add(title=name, visibility=name)
    item = api.get(f"core/items/{gone}", embed="bundles,owningCollection")
    assert (item["withdrawn"], item["name"], item["metadata"]) == (True, None, {})
    assert (entries(item["_embedded"]["bundles"]), item["_embedded"]["owningCollection"]) == (
        [],
        None,
    )
    assert admin.get(f"core/items/{gone}")["name"] == "Gone"
    assert (api.status("core/items"), Api(repo, "reader").status("core/items")) == (401, 403)
    page = admin.get("core/items", size=2)
    assert names(page) + names(admin.follow(page, "next")) == ["unlisted", "restricted", "public"]
    assert names(admin.get("core/items", sort="lastModified,desc", size=1)) == ["public"]


def test_identifiers_lead_to_their_objects(repo, api):
    uuid = repo.add({"dc.identifier.doi": "10.1234/kelp"})
    handle = repo.seen(uuid).handle
    spellings = ("", "hdl:", "http://hdl.handle.net/", "https://old.example.org/xmlui/handle/")
    for name in (*(start + handle for start in spellings), "https://doi.org/10.1234/KELP"):
        response = api.ask("pid/find", id=name, embed="bundles")
        assert response.status_code == 302, name
        assert response.location == f"http://localhost{API}/core/items/{uuid}?embed=bundles"
    assert [api.status("pid/find", id=name) for name in ("", "kelp", "10.1/x")] == [400, 501, 404]
    assert api.get(api.ask("dso/find", uuid=repo.collection).location)["name"] == "Articles"


def test_policies_and_levels_are_for_those_who_manage_access(repo, api, admin):
    repo.account("staff", "Staff")
    files = [
        closed(repo, "a", FAR, Policy("groups", ("Staff",)), reason="Patent"),
        closed(repo, "b", Policy("signed-in", end="2999-12-31")),
        closed(repo, "c", Policy("groups"), listed=False),
        closed(repo, "d"),
    ]
    uuid = repo.add({"dc.subject": ["kelp", Value("moss", level=2)]}, files=files)
    restricted = repo.add(visibility="restricted", readers=("Staff",))
    search = "authz/resourcepolicies/search/resource"

    def policies(key, **more):
        return [
            (
                one["_embedded"]["group"]["name"],
                one["startDate"],
                one["endDate"],
                one["description"],
            )
            for one in entries(admin.get(search, uuid=key, **more))
        ]

    assert {name: policies(file["uuid"]) for name, file in admin.files(uuid).items()} == {
        "a": [("Anonymous", "2999-01-01", None, "Patent"), ("Staff", None, None, "Patent")],
        "b": [("Signed-in users", None, "2999-12-31", None)],
        "c": [("Administrator", None, None, None)],
        "d": [("Anonymous", None, None, None)],
    }
    assert admin.files(uuid)["c"]["listed"] is False
    assert policies(restricted) == [("Staff", None, None, None)]
    assert policies(uuid, action="WRITE") == []
    subjects = admin.get(f"core/items/{uuid}")["metadata"]["dc.subject"]
    assert [one["securityLevel"] for one in subjects] == [0, 2]
    assert "securityLevel" not in api.ask(f"core/items/{uuid}").text
    for name, place in (("here", repo.collection), ("there", repo.add_collection("Other"))):
        grant(SYSTEM, repo.account(name).email, "collection-manager", "place", place)
    viewers = (api, *(Api(repo, name) for name in ("staff", "there", "here")))
    assert [one.status(search, uuid=uuid) for one in viewers] == [401, 403, 403, 200]
