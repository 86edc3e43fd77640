"""Searches, facets and layouts."""

import pytest

from solander.access.system import SYSTEM
from solander.content.grants import grant
from solander.content.items import set_withdrawn
from solander.formats.rest import searching
from solander.search import follower
from solander.site.layout.types import BoxSpec, Security
from solander.site.queries import Filter, StoredQuery
from solander.store.database import run
from solander.store.records import Value
from tests.support.layouts import box, group, layout, tab
from tests.support.repo import link
from tests.support.rest import Api, entries, hits

OBJECTS = "discover/search/objects"


@pytest.fixture
def shelf(repo):
    def add(title, author, year, **rest):
        return repo.add(
            {"dc.contributor.author": author, "dc.date.issued": year}, title=title, **rest
        )

    return [
        add("Kelp forests", link("Lee, Ann", "orcid:1"), "2001", files=[repo.file()]),
        add("Moss", "Lee, Bob", "2010-05"),
        add("Kelp farms", "Lee, Bob", "2020", collection=repo.add_collection("Kelp studies")),
    ]


def test_highlights_are_html_of_what_the_viewer_sees(api, repo):
    secret = Value("Kelp in secret", level=2)
    repo.add({"dc.description.abstract": secret, "dc.subject": "Moss"}, title="Kelps & 1 < 2")

    def highlights(query):
        [hit] = entries(api.get(OBJECTS, query=query)["_embedded"]["searchResult"])
        return hit["hitHighlights"]

    assert highlights("kelp") == {"dc.title": ["<em>Kelps</em> &amp; 1 &lt; 2"]}
    assert highlights("subject:moss") == {"dc.subject": ["<em>Moss</em>"]}
    assert highlights("") is None


def test_filters_with_each_operator(api, shelf):
    forests, moss, farms = "Kelp forests", "Moss", "Kelp farms"
    for name, value, wanted in (
        ("author", "Lee, Bob,equals", {moss, farms}),
        ("author", "Lee, Bob,notequals", {forests}),
        ("author", "ann,contains", {forests}),
        ("author", "orcid:1,authority", {forests}),
        ("author", "orcid:1,notauthority", {moss, farms}),
        ("author", "Lee, Bob,query", {moss, farms}),
        ("author", "-ann*,query", {moss, farms}),
        ("author", "id:orcid:1,query", {forests}),
        ("title", "kelp,notcontains", {moss}),
        ("title", "Moss,equals", {moss}),
        ("dateIssued", "[2005 TO *],equals", {moss, farms}),
        ("dateIssued", "2010,notequals", {forests, farms}),
        ("has_content_in_original_bundle", "true,equals", {forests}),
        ("entityType", "Publication,notequals", set()),
        ("entityType", "publication,contains", {forests, moss, farms}),
    ):
        assert set(api.found({f"f.{name}": value})) == wanted, (name, value)
    assert api.found({"f.author": "Lee, Bob,equals"}, query="kelp") == [farms]


def test_sorts_scope_and_configuration(repo, api, shelf):
    assert api.found(sort="dc.title,ASC") == ["Kelp farms", "Kelp forests", "Moss"]
    assert api.found(sort="dc.date.issued,desc") == ["Kelp farms", "Moss", "Kelp forests"]
    assert api.found(sort="dc.date.accessioned,asc") == ["Kelp forests", "Moss", "Kelp farms"]
    assert api.found(query="kelp", scope=repo.collection) == ["Kelp forests"]
    repo.add(title="Ann", entity="Person")
    assert api.found(configuration="person") == ["Ann"]


def test_places_are_hits_where_asked_and_page_with_the_items(api, shelf):
    assert api.found(dsoType="COMMUNITY") == ["Faculty"]
    assert api.found(dsoType="collection", query="dc.title:stud* -moss") == ["Kelp studies"]
    page, seen = api.get(OBJECTS, dsoType="all", size=2, sort="dc.title,asc"), []
    while "next" in (result := page["_embedded"]["searchResult"])["_links"]:
        seen, page = seen + hits(page), api.follow(result, "next")
    places = ["Articles", "Faculty", "Kelp studies"]
    assert seen + hits(page) == [*places, "Kelp farms", "Kelp forests", "Moss"]


def test_each_facet_value_links_to_as_many_hits_as_it_counts(api, shelf):
    facets = {one["name"]: one for one in api.get(OBJECTS)["_embedded"]["facets"]}
    assert {"author", "dateIssued", "has_content_in_original_bundle"} <= facets.keys()
    for value in (value for facet in facets.values() for value in entries(facet)):
        assert len(hits(api.follow(value, "search"))) == value["count"], value
    first = api.get("discover/facets/author", size=1)
    assert [(one["label"], one["count"]) for one in entries(first)] == [("Lee, Bob", 2)]
    last = api.follow(first, "next")
    assert (entries(last)[0]["label"], "next" in last["_links"]) == ("Lee, Ann", False)
    assert entries(api.get("discover/facets/author", prefix="an")) == entries(
        api.get(last["_links"]["self"]["href"])
    )


def test_what_changed_since_a_time(api, shelf):
    for uuid, day in zip(shelf, ("03", "01", "02"), strict=True):
        run("UPDATE item SET saved = ? WHERE uuid = ?", f"2024-05-{day}T00:00:00+00:00", uuid)
    for query, wanted in (
        ("lastModified:[* TO *]", ["Moss", "Kelp farms", "Kelp forests"]),
        ("lastModified:[2024-05-02T00:00:00Z TO *]", ["Kelp farms", "Kelp forests"]),
        ("lastModified:{2024-05-02T00:00:00.000Z TO NOW]", ["Kelp forests"]),
        ("lastModified:[* TO 2024-05-02T00:00:00Z}", ["Moss"]),
        (r"(moss OR forests) AND lastModified:[* TO 2024-05-02T00\:00\:00Z]", ["Moss"]),
        ("lastModified:[NOW-1DAY TO *]", []),
    ):
        assert api.found(query=query, sort="lastModified,asc") == wanted, query
    assert api.status(OBJECTS, query="moss OR lastModified:[* TO *]") == 422


def test_those_who_manage_access_page_through_all_of_theirs(repo, api, admin):
    for name in ("public", "restricted", "unlisted"):
        repo.add(title=name, visibility=name)
    set_withdrawn(SYSTEM, repo.add(title="withdrawn"), True)
    view = {"configuration": "administrativeView", "sort": "dc.date.accessioned,asc"}
    assert admin.found(**view) == ["public", "restricted", "unlisted", "withdrawn"]
    assert admin.found({"f.withdrawn": "true,equals"}, **view) == ["withdrawn"]
    assert admin.found(query="-withdrawn:true AND discoverable:true", **view) == [
        "public",
        "restricted",
    ]
    assert admin.found(configuration="undiscoverable") == ["unlisted"]
    assert (api.status(OBJECTS, **view), api.found(query="withdrawn:true")) == (401, [])
    email = repo.account("other").email
    grant(SYSTEM, email, "collection-manager", "place", repo.add_collection("Other"))
    assert Api(repo, "other").found(**view) == ["public"]


def test_a_copy_is_told_to_wait_while_the_index_is_behind(repo, admin, shelf, monkeypatch):
    assert len(admin.found()) == 3
    monkeypatch.setattr(follower, "SMALL", 0)
    repo.add()
    response = admin.ask(OBJECTS, configuration="administrativeView")
    assert (response.status_code, response.headers["Retry-After"]) == (503, "5")


def test_paging_ends_for_strangers(api, admin, shelf):
    last = searching.DEEPEST_HIT // 100 - 1
    for path in (OBJECTS, "discover/facets/author"):
        assert [api.status(path, size=100, page=n) for n in (last, last + 1)] == [200, 400]
        assert admin.status(path, size=100, page=999_999_999) == 200


def test_tabs_hold_the_boxes_that_the_viewer_passes_and_that_have_content(repo, api, admin):
    repo.publish("query", "Citing", StoredQuery((Filter(("dc.relation",), links_to="{0}"),)))
    authors = group("dc.contributor.author", "oairecerif.author.affiliation")
    citing = {"type": "RELATION", "options": {"query": "Citing"}}
    repo.lay_out(
        layout(
            box("head", "dc.title", authors),
            box("empty", "dc.rights"),
            box("secret", "dc.publisher", level="admin"),
            BoxSpec("citing", **citing),
            BoxSpec("watched", **citing, security=Security("admin")),
            tab("main", "head", "empty", "citing", "watched"),
            tab("inner", "secret"),
        )
    )
    uuid = repo.add({"dc.publisher": "Press"})
    repo.add({"dc.relation": link("It", uuid)}, title="A reply")

    def boxes(viewer):
        return {
            one["shortname"]: {
                each["shortname"]: each
                for row in one["rows"]
                for cell in row["cells"]
                for each in cell["boxes"]
            }
            for one in entries(viewer.get("layout/tabs/search/findByItem", uuid=uuid))
        }

    seen = boxes(api)
    assert {name: list(inner) for name, inner in seen.items()} == {"main": ["head", "citing"]}
    assert boxes(admin)["inner"]["secret"]["security"] == 1
    rows = seen["main"]["head"]["configuration"]["rows"]
    title, nested = (field for row in rows for cell in row["cells"] for field in cell["fields"])
    assert (title["metadata"], nested["fieldType"]) == ("dc.title", "METADATAGROUP")
    name = seen["main"]["citing"]["configuration"]["discovery-configuration"]
    assert api.found(configuration=name, scope=uuid) == ["A reply"]
    watched = {"configuration": "RELATION.Publication.watched", "scope": uuid}
    assert (api.found(**watched), admin.found(**watched)) == ([], ["A reply"])
