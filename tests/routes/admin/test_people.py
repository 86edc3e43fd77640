import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from solander.access.system import SYSTEM
from solander.content.accounts import directory, groups
from solander.content.grants import grant
from solander.content.people import add_account, add_group, group_names, set_disabled
from solander.errors import Invalid
from solander.site.profiles import Profile
from solander.store.database import disconnect, run, writing
from solander.store.models import Account
from tests.support.mail import SITE, collect, configure, mailed_path
from tests.support.repo import PASSWORD


@pytest.fixture
def admin(repo):
    configure(site_url=SITE)
    return repo.client("admin")


def actions(subject):
    return [
        row[0]
        for row in run(
            "SELECT action FROM audit_entry WHERE subject = ? AND area = 'rights' ORDER BY id",
            subject,
        )
    ]


def test_others_are_refused(repo):
    ada, group = repo.account("ada").uuid, add_group(SYSTEM, "Staff")
    client = repo.client("ada")
    data = {"csrf_token": client.get("/account").attributes("value", "[name=csrf_token]")[0]}
    for path in ("people/new", f"people/{ada}", "groups", f"groups/{group}", "mail"):
        url = f"/admin/{path}"
        assert (client.get(url).status, client.post(url, data).status) == (403, 403)
        assert repo.client().get(url).status == 302


@pytest.mark.parametrize("large", [5, 5000])
def test_search_and_paging(repo, admin, monkeypatch, large):
    monkeypatch.setattr(directory, "LARGE_GROUP", large)
    with writing():
        for n in range(30):
            add_account(SYSTEM, f"p{n:02}@example.org", None, name=f"Émile <b>{n}", groups=["G"])
    first = admin.get("/admin/people?query=émile")
    second = admin.get("/admin/people" + first.one("[rel=next]").get("href"))
    assert (first.total, len(first.all("tbody tr")), len(second.all("tbody tr"))) == (30, 25, 5)
    assert second.texts("tbody th a")[-1] == "Émile <b>29"
    assert [admin.get(f"/admin/people?query={q}").total for q in ("P07+mile", "%25", "_")] == [
        1,
        0,
        0,
    ]
    members = admin.get(f"/admin/groups/{add_group(SYSTEM, 'G')}?page=99")
    assert (members.total, len(members.all("#members li"))) == (30, 5)
    assert admin.get("/admin/groups?query=admin").total == 1


def test_inviting_editing_and_joining(repo, admin):
    staff = add_group(SYSTEM, "Staff", ["Trusted"])
    page = admin.get("/admin/people/new").submit({"email": "New@example.org"}, press="invite")
    assert mailed_path("new@example.org").startswith("/password/")
    taken = page.submit({"name": "Lost", "email": "admin@example.org"}, selector="#details")
    assert (taken.status, repo.account("new").name) == (422, "")
    page = page.submit({"name": "New", "email": "new@example.net"}, selector="#details")
    assert page.submit({"group": "Stuff"}, press="join", selector="#join").status == 422
    page = page.submit({"group": "Staff"}, press="join", selector="#join")
    assert repo.viewer("new").groups == {"Staff", "Trusted"}
    page.submit(press=f"leave:{staff}", selector="#memberships")
    assert actions(repo.account("new").uuid) == [
        "Added an account",
        "Sent an invitation",
        "Renamed an account",
        "Changed an account's address",
        "Added to a group",
        "Removed from a group",
    ]


def test_an_invitation_that_cannot_be_mailed_adds_nobody(repo):
    form = repo.client("admin").get("/admin/people/new")
    page = form.submit({"email": "new@example.org"}, press="invite")
    assert (page.status, Account.select().count()) == (422, 1)
    assert "site.url" in page.text(".error-summary")
    form.submit({"email": "new@example.org", "password": PASSWORD}, press="add")
    assert (repo.client("new").get("/account").status, collect()) == (200, [])


def test_changing_ones_own_address_keeps_the_session(repo, admin):
    page = admin.get(f"/admin/people/{repo.account('admin').uuid}")
    page.submit({"email": "admin@example.net"}, selector="#details")
    assert "admin@example.net" in admin.get("/account").text("main")


def test_disabling_ends_sessions_for_good(repo, admin):
    ada = repo.client("ada")
    page = admin.get(f"/admin/people/{repo.account('ada').uuid}")
    page = page.submit(press="disable", selector="#state")
    assert admin.get("/admin/people?state=disabled").total == 1
    page = page.submit(press="enable", selector="#state")
    assert (ada.get("/account").status, repo.client("ada").get("/account").status) == (302, 200)
    page.submit(press="link", selector="#state")
    assert mailed_path("ada@example.org").startswith("/password/")


def test_a_groups_life(repo, admin):
    ada, inner = repo.account("ada").uuid, add_group(SYSTEM, "Inner")
    index = admin.get("/admin/groups")
    for name in ("Anonymous", "Inner", " "):
        assert index.submit({"group": name}, selector="#new-group").status == 422
    page = index.submit({"group": "Outer"}, selector="#new-group")
    refused = page.submit({"emails": "ada@example.org, no@example.org"}, selector="#add")
    assert (refused.total, refused.text("#emails-error")) == (
        0,
        "There is no account for no@example.org.",
    )
    assert page.submit({"emails": "Ada@example.org\nadmin@example.org"}, selector="#add").total == 2
    full = page.submit({"group": "Inner"}, press="nest", selector="#nest")
    circle = admin.get(f"/admin/groups/{inner}").submit(
        {"group": "Outer"}, press="nest", selector="#nest"
    )
    assert "inside itself" in circle.text("#group-error")
    assert (full.all("#delete"), page.submit(press="delete", selector="#delete").status) == (
        [],
        422,
    )
    full.submit(press=f"remove:{inner}", selector="#inside")
    for uuid in (ada, repo.account("admin").uuid):
        full.submit(press=f"remove:{uuid}", selector="#members")
    page.submit(press="delete", selector="#delete")
    assert group_names() == {"Administrator", "Inner"}


def test_the_last_administrator_stays_by_every_path(repo):
    top, inner = add_group(SYSTEM, "Administrator"), add_group(SYSTEM, "IT", ["Administrator"])
    ada = repo.account("ada", "IT").uuid
    set_disabled(SYSTEM, repo.account("admin").uuid, True)
    client = repo.client("ada")
    person = client.get(f"/admin/people/{ada}")
    refusals = [
        person.submit(press="disable", selector="#state"),
        person.submit(press=f"leave:{inner}", selector="#memberships"),
        client.get(f"/admin/groups/{inner}").submit(press="remove", selector="#members"),
        client.get(f"/admin/groups/{top}").submit(press="remove", selector="#inside"),
    ]
    assert all("leave no administrator" in page.text(".error-summary") for page in refusals)
    assert repo.viewer("ada").admin
    assert actions(ada) == ["Added an account", "Added to a group"]


def test_administrators_cannot_all_remove_each_other_at_once(repo):
    top, barrier = add_group(SYSTEM, "Administrator"), threading.Barrier(6)
    accounts = [repo.account(f"a{n}", "Administrator").uuid for n in range(6)]

    def remove(n):
        barrier.wait()
        try:
            if n % 2:
                return set_disabled(SYSTEM, accounts[n], True)
            return groups.remove_member(SYSTEM, top, accounts[n])
        except Invalid:
            return n
        finally:
            disconnect()

    with ThreadPoolExecutor(6) as pool:
        [kept] = [n for n in pool.map(remove, range(6)) if n is not None]
    assert repo.viewer(f"a{kept}").admin


def test_a_manager_of_people_takes_over_no_greater_rights(repo, admin):
    repo.publish("profile", "desk", Profile("Desk", ("manage-people",)))
    own, boss = repo.account("ada").uuid, repo.account("admin").uuid
    grant(SYSTEM, own, "desk", "site")
    top, client = add_group(SYSTEM, "Administrator"), repo.client("ada")
    add_group(SYSTEM, "Plain")
    page = client.get(f"/admin/people/{boss}")
    assert page.all("main button[name=do], main [name=email], a[href^='/admin/grants?']") == []
    assert admin.get(page.url).all(f"a[href='/admin/grants?holder={boss}']")
    token = {"csrf_token": page.attributes("value", "[name=csrf_token]")[0]}
    attempts = [
        (page.url, {"do": "disable"}),
        (page.url, {"do": "link"}),
        (page.url, {"do": f"leave:{top}"}),
        (f"/admin/people/{own}", {"do": "join", "group": "Administrator"}),
        (f"/admin/groups/{top}", {"do": "add", "emails": "ada@example.org"}),
        (f"/admin/groups/{top}", {"do": "nest", "group": "Plain"}),
    ]
    assert [client.post(url, token | data).status for url, data in attempts] == [403] * 6
    client.post(page.url, token | {"email": "mine@example.org"})
    assert Account.get(uuid=boss).email == "admin@example.org"
    plain = client.get(f"/admin/people/{repo.account('bob').uuid}")
    assert plain.submit(press="disable", selector="#state").status == 200


def test_a_deleted_group_leaves_no_grant(repo):
    grant(SYSTEM, uuid := add_group(SYSTEM, "Staff"), "editor", "site")
    groups.delete_group(SYSTEM, uuid)
    assert run("SELECT * FROM rights_grant WHERE holder = ?", uuid) == []
