import pytest

from solander.access.audit import CONTENT, SIGN_IN, audit
from solander.access.system import SYSTEM
from solander.content.grants import grant, set_visibility
from solander.content.items import set_withdrawn
from solander.content.people import add_group
from solander.site.profiles import Profile
from solander.store.database import run, writing


@pytest.fixture
def log(repo):
    client = repo.client("admin")
    return lambda query="": client.get(f"/admin/audit?{query.removeprefix('?')}")


def test_only_auditors_read_it(repo):
    assert [repo.client(who).get("/admin/audit").status for who in (None, "ada")] == [302, 403]


def test_each_filter(repo, log):
    ada, bob, item = repo.viewer("ada"), repo.viewer("bob"), repo.add(title="<i>Tides")
    group = add_group(SYSTEM, "Staff")
    run("DELETE FROM audit_entry")
    audit(ada, CONTENT, "One", item)
    audit(bob, SIGN_IN, "Two", ada.uuid)
    audit(bob, CONTENT, "Three", group)
    for action, time in (("One", "01T23:59:59"), ("Two", "02T00:00:00")):
        run("UPDATE audit_entry SET time = ? WHERE action = ?", f"2020-03-{time}+00:00", action)
    expected = {
        "": "Three Two One",
        "area=content": "Three One",
        "actor=Ada@example.org": "One",
        "actor=bo&area=sign-in": "Two",
        f"subject=https://repository.example.org/items/{item}": "One",
        "subject=ada@example.org": "Two",
        "subject=Staff": "Three",
        "subject=Tides": "",
        "last=2020-03-01": "One",
        "first=2020-03-02&last=2020-03-02": "Two",
    }
    found = {q: " ".join(t.split()[0] for t in log(q).texts("td:nth-child(3)")) for q in expected}
    assert found == expected
    assert log().text(f'td a[href="/items/{item}"]') == "<i>Tides"


@pytest.mark.parametrize("query", ["first=soon", "first=2020-02-02&last=2020-02-01", "area=other"])
def test_a_bad_filter_is_named(log, query):
    page = log(query)
    assert (page.status, len(page.all("[aria-invalid]")), page.all("tbody tr")) == (422, 1, [])


def test_new_entries_do_not_shift_a_page(log):
    with writing():
        for _ in range(70):
            audit(SYSTEM, CONTENT, "Did", "thing")
    first = log("subject=thing")
    audit(SYSTEM, CONTENT, "Did", "thing")
    second = log(first.one("[rel=next]").get("href"))
    ids = first.attributes("data-entry") + second.attributes("data-entry")
    assert (len(ids), len(set(ids)), second.all("[rel=next]")) == (70, 70, [])
    assert log(second.one("[rel=prev]").get("href")).attributes("data-entry") == ids[:50]


@pytest.mark.parametrize(
    "close",
    [
        lambda item: set_withdrawn(SYSTEM, item, True),
        lambda item: set_visibility(SYSTEM, item, "restricted"),
    ],
    ids=["withdrawn", "restricted"],
)
def test_an_item_is_named_only_through_the_gate(repo, log, close):
    repo.publish("profile", "auditor", Profile("Auditor", ("view-audit",)))
    grant(SYSTEM, repo.account("ada").uuid, "auditor", "site")
    close(item := repo.add(title="Marker one"))
    audit(SYSTEM, CONTENT, "Did", item, "Marker two")
    page = repo.client("ada").get("/admin/audit")
    assert ("Marker" in page.html, "may not read" in page.html) == (False, True)
    assert "Marker one Marker two" in log().text("main")
