import pytest
from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content.grants import grant, set_visibility
from solander.content.items import save_item, set_withdrawn
from solander.site.profiles import Profile
from solander.store import items
from solander.store.copies import CopyRequest
from solander.store.database import run
from solander.store.records import Policy
from tests.support.mail import SITE, collect, configure, mailed_path, path_in

READER = {"name": "Buy NOW", "email": "reader@example.net", "message": "See <b>spam.example</b>"}


def closed(repo, name, content, **changes):
    return replace(repo.file(name, content), policies=(Policy("groups", ("Staff",)),), **changes)


@pytest.fixture
def item(repo):
    configure(site_url=SITE)
    files = [
        closed(repo, "thesis.txt", b"the thesis"),
        closed(repo, "unnamed.txt", b"other", listed=False),
        repo.file("request", b"open"),
    ]
    return repo.add(title="Tides", owner="ada", files=files)


def ask(repo, item, **changes):
    return repo.client().get(f"/items/{item}/files/1/request").submit(READER | changes)


def asked(repo, item):
    ask(repo, item)
    return repo.client("ada").get(mailed_path("ada@example.org"))


def approved(repo, item):
    asked(repo, item).submit(press="approve")
    return mailed_path(READER["email"])


def set_files(item, change):
    stored = items.load(item)
    record = replace(stored.record, files=change(stored.record.files))
    save_item(SYSTEM, item, stored.revision, record)


def test_from_the_item_page_to_the_file(repo, item):
    reader = repo.client()
    [url] = reader.get(f"/items/{item}").attributes("href", 'a[href$="/1/request"]')
    assert reader.get(url).submit(READER).text("h1") == "Your request is sent"
    [notice] = collect()
    assert (notice["To"], "Tides" in notice.get_content()) == ("ada@example.org", True)
    page = repo.client("ada").get(path_in(notice))
    assert READER["message"] in page.text("main")
    assert page.submit({"message": "Enjoy it."}, press="approve").total == 0
    [answer] = collect()
    assert (answer["To"], "Enjoy it." in answer.get_content()) == (READER["email"], True)
    for message in (notice, answer):
        assert not [word for word in ("Buy NOW", "spam") if word in message.as_string()]
    copy = repo.client().get(path_in(answer))
    assert (copy.html, "Set-Cookie" in copy.headers) == ("the thesis", False)
    assert copy.headers["Cache-Control"] == "private, no-store"
    assert reader.get(path_in(answer), {"Range": "bytes=4-"}).html == "thesis"
    assert reader.get(f"/items/{item}/files/1/thesis.txt").status != 200
    assert page.submit(press="decline").status == 409
    assert ("Approved a request for a copy", item) in run("SELECT action, subject FROM audit_entry")


def test_declining_mails_no_link(repo, item):
    asked(repo, item).submit({"message": "Not yet."}, press="decline")
    [answer] = collect()
    assert ("Not yet." in answer.get_content(), SITE in answer.get_content()) == (True, False)
    assert repo.client("ada").get("/requests?state=answered").total == 1


ENDINGS = {
    "withdrawn": lambda repo, item: set_withdrawn(SYSTEM, item, True),
    "removed": lambda repo, item: set_files(item, lambda files: files[1:]),
    "replaced": lambda repo, item: set_files(
        item, lambda files: (closed(repo, "thesis.txt", b"new", number=1), *files[1:])
    ),
    "expired": lambda repo, item: run("UPDATE mailed_link SET expires = expires - 14 * 86400 - 1"),
    "revoked": lambda repo, item: (
        repo.client("ada").get(f"/requests/{CopyRequest.get().uuid}").submit(press="revoke")
    ),
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_the_link_stops_working(repo, item, ending):
    path = approved(repo, item)
    assert repo.client().get(path).status == 200
    ENDINGS[ending](repo, item)
    assert repo.client().get(path).status == 404


@pytest.mark.parametrize("ending", ["removed", "replaced"])
def test_a_file_that_has_changed_cannot_be_approved(repo, item, ending):
    page = asked(repo, item)
    ENDINGS[ending](repo, item)
    assert (page.submit(press="approve").status, collect()) == (403, [])


def test_only_those_who_may_answer_see_a_request(repo, item):
    page = asked(repo, item)
    repo.add(owner="bob")
    bob = repo.client("bob")
    assert (bob.get("/requests").total, bob.get(page.url).status) == (0, 403)
    token = bob.get("/account").attributes("value", "[name=csrf_token]")[0]
    assert bob.post(page.url, {"csrf_token": token, "do": "approve"}).status == 403
    assert [repo.client(who).get("/requests").status for who in (None, "eve")] == [302, 403]


def test_one_who_cannot_read_the_file_can_only_decline(repo, item):
    url = asked(repo, item).url
    repo.publish("profile", "desk", Profile("Desk", ("answer-requests",)))
    grant(SYSTEM, repo.account("bob").uuid, "desk", "site")
    page = repo.client("bob").get(url)
    assert page.attributes("value", "main button") == ["decline"]
    token = page.attributes("value", "[name=csrf_token]")[0]
    assert page.client.post(url, {"csrf_token": token, "do": "approve"}).status == 403


def test_only_a_file_that_the_reader_knows_of_can_be_asked_for(repo, item):
    def status(number):
        return repo.client().get(f"/items/{item}/files/{number}/request").status

    assert [status(number) for number in (1, 2, 9)] == [200, 404, 404]
    assert repo.client().get(f"/items/{item}/files/3/request").html == "open"
    configure(files_request_copy=False)
    assert status(1) == 404


def test_an_answer_does_not_name_an_item_that_has_been_closed(repo, item):
    page = asked(repo, item)
    set_visibility(SYSTEM, item, "restricted")
    page.submit(press="decline")
    [answer] = collect()
    assert "Tides" not in answer.get_content()


def test_a_reader_who_is_signed_in_asks_under_their_own_address(repo, item):
    page = repo.client("bob").get(f"/items/{item}/files/1/request")
    page.client.post(
        page.url, READER | {"csrf_token": page.attributes("value", "[name=csrf_token]")[0]}
    )
    assert CopyRequest.get().email == "bob@example.org"


def test_bad_input_is_kept_and_the_form_is_throttled(repo, item):
    page = ask(repo, item, email="a@example.net, b@example.net")
    assert (page.status, page.text("textarea")) == (422, READER["message"])
    assert ask(repo, item, message="x" * 2001).status == 422
    assert [ask(repo, item).status for _ in range(6)] == [200] * 5 + [429]
