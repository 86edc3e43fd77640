"""Closing files and single values in the edit form, and embargoes."""

import pytest
from msgspec.structs import replace

from solander.access import ANONYMOUS, Gate
from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.content.grants import grant
from solander.search import Search, count
from solander.site.profiles import Profile
from solander.store.jobs import run_next
from solander.store.records import Policy

EMBARGO = (Policy(start="2030-06-01"),)


@pytest.fixture
def set_time(monkeypatch):
    return lambda moment: monkeypatch.setattr("solander.site.current.now", lambda: moment)


def embargoed(repo, **rest):
    file = replace(repo.file(content=b"albatross"), policies=EMBARGO, reason="A patent")
    return repo.add(files=[file], **rest)


def download(repo, uuid, name=None):
    return repo.client(name).get(f"/items/{uuid}/files/1/notes.txt").status


def test_the_switch_makes_the_embargos_fields_appear(repo):
    uuid, admin = repo.add(files=[repo.file()]), repo.client("admin")
    assert not admin.get(f"/items/{uuid}/edit").all("[name$=-embargo], [name$=-reason]")
    admin.get("/admin/reading").submit({"option_embargo.enabled": "y"})
    wrong = admin.get(f"/items/{uuid}/edit").submit(
        {"file-1-embargo": "soon", "file-1-reason": "A patent"}
    )
    assert (wrong.status, "is not a date" in wrong.text(".error-summary")) == (422, True)
    wrong.submit({"file-1-embargo": "2030-06-01"})
    [file] = repo.stored(uuid).files
    assert (file.policies, file.reason, download(repo, uuid)) == (EMBARGO, "A patent", 404)
    assert "Opens on June 1, 2030" in repo.client().get(f"/items/{uuid}").text("main")


def test_a_file_opens_on_its_day_in_the_sites_time_zone(repo, set_time):
    change_setting(SYSTEM, "site.timezone", "Pacific/Auckland")
    uuid, client = embargoed(repo), repo.client()
    while run_next():
        pass

    def state():
        with_files = count(Gate(ANONYMOUS), Search(chosen=(("files", "yes"),)))
        return download(repo, uuid), client.found("albatross"), with_files

    set_time("2030-05-31T11:59:00Z")
    assert state() == (404, [], 0)
    set_time("2030-05-31T12:00:00Z")
    assert state() == (200, [uuid], 1)


def test_a_file_closes_after_its_last_day_though_nothing_ran_on_it(repo, set_time):
    file = replace(repo.file(content=b"albatross"), policies=(Policy(end="2030-06-01"),))
    uuid = repo.add(files=[file])
    while run_next():
        pass
    set_time("2030-06-01T23:00:00Z")
    assert (download(repo, uuid), repo.client().found("albatross")) == (200, [uuid])
    set_time("2031-01-01T00:00:00Z")
    assert (download(repo, uuid), repo.client().found("albatross")) == (404, [])


@pytest.mark.parametrize("policies", [EMBARGO, (Policy("signed-in"), *EMBARGO)])
@pytest.mark.parametrize("opened_while_on", [True, False])
def test_switching_the_module_off_never_opens_a_file(repo, policies, opened_while_on):
    uuid = repo.add(files=[replace(repo.file(), policies=policies, reason="A patent")])
    change_setting(SYSTEM, "embargo.enabled", opened_while_on)
    form = repo.client("admin").get(f"/items/{uuid}/edit")
    change_setting(SYSTEM, "embargo.enabled", False)
    assert form.submit({"file-1-dc.description": "Notes"}).status == 200
    [file] = repo.stored(uuid).files
    assert (file.policies, file.reason, file.first("dc.description")) == (
        policies,
        "A patent",
        "Notes",
    )


def test_an_owner_closes_a_file_but_cannot_open_it(repo):
    repo.account("staff", "Staff")
    uuid, owner = repo.add(files=[repo.file()], owner="owner"), repo.client("owner")
    owner.get(f"/items/{uuid}/edit").submit({"file-1-who": "groups", "file-1-groups": "Staff"})
    assert [download(repo, uuid, name) for name in (None, "bob", "staff", "owner")] == [
        404,
        404,
        200,
        200,
    ]
    refused = owner.get(f"/items/{uuid}/edit").submit({"file-1-who": "signed-in"})
    assert "manage access" in refused.text(".error-summary")
    repo.client("admin").get(f"/items/{uuid}/edit").submit({"file-1-who": "signed-in"})
    assert [download(repo, uuid, name) for name in (None, "bob")] == [404, 200]


def test_a_value_has_a_level_where_the_setting_offers_it(repo):
    uuid, owner = repo.add({"dc.subject": ["kelp", "moss"]}, owner="owner"), repo.client("owner")
    assert not owner.get(f"/items/{uuid}/edit").all("[name$=-level]")
    change_setting(SYSTEM, "metadata.levels", "Publication.dc.subject")
    owner.get(f"/items/{uuid}/edit").submit({"dc.subject-1-level": "1"})
    repo.account("trusted", "Trusted")
    assert [
        len(repo.seen(uuid, name).values("dc.subject")) for name in (None, "trusted", "owner")
    ] == [1, 2, 2]
    owner.get(f"/items/{uuid}/edit").submit(
        {"dc.subject-1": "mosses"}, press="up dc.subject 1"
    ).submit()
    assert [(v.text, v.level) for v in repo.stored(uuid).metadata["dc.subject"]] == [
        ("mosses", 1),
        ("kelp", 0),
    ]


@pytest.mark.parametrize(
    ("function", "offered"),
    [("edit-metadata", "dc.title-0"), ("manage-files", "file-1-name"), ("move", "collection")],
)
def test_the_form_offers_the_parts_that_the_viewer_may_change(repo, function, offered):
    uuid = repo.add(files=[repo.file()])
    repo.publish("profile", "one", Profile("One", (function,)))
    grant(SYSTEM, repo.account("ann").uuid, "one", "site")
    page = repo.client("ann").get(f"/items/{uuid}/edit")
    assert {"dc.title-0", "file-1-name", "collection"} & set(page.attributes("name")) == {offered}
    assert page.submit().status == 200


def test_an_embargo_that_would_close_nothing_is_refused(repo):
    change_setting(SYSTEM, "embargo.enabled", True)
    form = repo.client("admin").get(f"/items/{repo.add(files=[repo.file()])}/edit")
    refused = form.submit({"file-1-embargo": "2030-06-01", "file-1-end": "2035-01-01"})
    assert "during its embargo" in refused.text(".error-summary")


def test_policies_beyond_the_inputs_survive_a_change(repo):
    first, second = Policy("groups", ("A",)), Policy("groups", ("B",))
    uuid = repo.add(files=[replace(repo.file(), policies=(first, second, *EMBARGO))])
    repo.client("admin").get(f"/items/{uuid}/edit").submit({"file-1-end": "2029-01-01"})
    assert repo.stored(uuid).files[0].policies == (
        replace(first, end="2029-01-01"),
        second,
        *EMBARGO,
    )
