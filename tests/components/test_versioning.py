import logging

import pytest
from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content.editions import create_edition
from solander.content.items import set_withdrawn
from solander.site import current_site
from solander.site.queries import Filter
from solander.store import items
from solander.store.records import Value
from tests.support.layouts import box, layout
from tests.support.repo import link

VERSIONS = box("versions", type="VERSIONING")


def series(repo, count, fields=None):
    uuids = [repo.add(fields)]
    for number in range(2, count + 1):
        uuids.append(create_edition(SYSTEM, uuids[-1], f"Change {number}"))
    return uuids


def test_an_owner_makes_a_version_and_gains_nothing(repo):
    repo.lay_out(layout(VERSIONS, box("t", "dc.title"), box("x", "dc.publisher", level="admin")))
    fields = {
        "dc.publisher": "Secret press",
        "dc.subject": Value("Kept", level=2),
        "dc.identifier.doi": "10.5555/one",
        "dc.identifier.uri": "https://hdl.handle.net/1/2",
        "dc.identifier": ["https://doi.org/10.5555/ONE", "shelf 10.5555/one2"],
    }
    hidden = repo.file("hidden.txt", b"h", fields={"bitstream.hide": "true"})
    first, owner = repo.add(fields, owner="ann", files=[repo.file(), hidden]), repo.client("ann")
    url = f"/items/{first}/versions/new"
    assert url in owner.get(f"/items/{first}").attributes("href", ".sidebar a")
    page = owner.get(url).submit({"summary": "<b>Better</b>"})
    second = page.url.removeprefix("/items/")
    assert page.attributes("data-version") == ["2", "1"]
    assert "<b>Better</b>" in page.text("[data-version='2']")
    assert "Secret press" not in page.html + owner.get(f"/items/{second}/full").html
    assert repo.stored(second).files == repo.stored(first).files
    old, new = repo.stored(first).metadata, repo.stored(second).metadata
    assert set(old) - set(new) == {
        "dc.identifier.doi",
        "dc.identifier.uri",
        "dc.relation.isreplacedby",
    }
    assert repo.texts(second, "dc.identifier") == ["shelf 10.5555/one2"]
    assert (new["dc.publisher"], new["dc.subject"]) == (old["dc.publisher"], old["dc.subject"])
    assert old["dc.publisher"][0].text == "Secret press"
    assert repo.seen(second, "ann").editable
    assert [file.name for file in repo.seen(second).files] == ["notes.txt"]
    handle = repo.seen(second).handle
    assert repo.client().get(f"/handle/{handle}").headers["Location"] == f"/items/{second}"


def test_a_version_may_not_lift_a_condition(repo):
    early = box("x", "dc.publisher", condition="not has('dc.identifier.doi')")
    repo.lay_out(layout(VERSIONS, box("t", "dc.title"), early))
    uuid = repo.add({"dc.publisher": "Tern", "dc.identifier.doi": "10.5555/x"}, owner="ann")
    assert "dc.publisher" not in repo.seen(uuid).metadata
    page = repo.client("ann").get(f"/items/{uuid}/versions/new").submit({"summary": "x"})
    assert (page.status, items.total()) == (403, 1)


def test_refusals_make_nothing(repo):
    uuid, person = repo.add(), repo.add(entity="Person")
    url, admin, other = f"/items/{uuid}/versions/new", repo.client("admin"), repo.client("bob")
    token = other.get("/").attributes("value", "[name=csrf_token]")[0]
    assert other.post(url, {"summary": "x", "csrf_token": token}).status == 403
    assert admin.post(url, {"summary": "x"}).status == 400
    assert admin.get(f"/items/{person}/versions/new").status == 409
    form = admin.get(url)
    assert form.submit({"summary": " "}).status == 422
    long = form.submit({"summary": "x" * 1001})
    assert (long.status, long.text("textarea")) == (422, "x" * 1001)
    assert items.total() == 2
    assert form.submit({"summary": "Mine"}).status == 200
    again = form.submit({"summary": "Twice"})
    assert (again.status, again.text("textarea"), items.total()) == (409, "Twice", 3)


@pytest.mark.parametrize("own_layout", [False, True])
def test_an_older_version_says_once_that_there_is_a_newer(repo, own_layout):
    if own_layout:
        repo.lay_out(layout(VERSIONS))
    first, _second, third = series(repo, 3)
    page = repo.client().get(f"/items/{first}")
    assert page.attributes("href", ".notice a") == [f"/items/{third}"]
    assert page.attributes("data-version") == ["3", "2", "1"]
    latest = repo.client().get(f"/items/{third}")
    assert not latest.all(".notice, [href$='/versions/new']")
    assert repo.client("admin").get(f"/items/{third}").all(".box [href$='/versions/new']")


def test_a_withdrawn_version_shows_only_its_number(repo):
    first, second = series(repo, 2)
    set_withdrawn(SYSTEM, second, True)
    page = repo.client().get(f"/items/{first}")
    assert page.text("[data-version='2']") == "Version 2 Withdrawn"
    assert second not in page.html
    assert not page.all(".notice")
    admin = repo.client("admin")
    assert "Change 2" in admin.get(f"/items/{first}").text("[data-version='2']")
    assert admin.get(f"/items/{second}/versions/new").status == 409
    third = admin.get(f"/items/{first}/versions/new").submit({"summary": "Again"})
    assert third.attributes("data-version") == ["3", "2", "1"]


@pytest.mark.parametrize("count", [1, 4])
def test_versions_cost_one_query(repo, caplog, count):
    uuid, client = series(repo, count)[0], repo.client()
    with caplog.at_level(logging.DEBUG, "peewee"):
        page = client.get(f"/items/{uuid}")
    assert bool(page.all("[data-box=versions]")) == (count > 1)
    assert sum("item_edition" in record.getMessage() for record in caplog.records) == 1


def test_a_stored_query_can_keep_to_the_latest_readable_version(repo):
    person = repo.add(entity="Person")
    first, second = series(repo, 2, {"dc.contributor.author": link("Ann", person)})
    query = current_site().query("Person.researchoutputs")
    latest = Filter(("dc.relation.isreplacedby",), links_to_any=query.filters, negate=True)
    repo.publish(
        "query", "Person.researchoutputs", replace(query, filters=(*query.filters, latest))
    )
    url = f"/items/{person}/boxes/researchoutputs"
    assert repo.client().fragment(url).attributes("data-item") == [second]
    set_withdrawn(SYSTEM, second, True)
    assert repo.client().fragment(url).attributes("data-item") == [first]
