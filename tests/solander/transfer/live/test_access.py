"""Nothing comes out more visible than it was."""

import pytest

from solander.content.people import group_names
from solander.errors import NotFound
from solander.store.records import Policy
from solander.transfer.live.client import Unavailable
from solander.transfer.live.copies import CLOSED
from solander.transfer.live.recognising import Service, check_secrecy
from solander.transfer.live.signing_in import Account
from tests.support.dspace import ADMIN, MEMBER, TOKEN_LIFE, read
from tests.support.standin import Reply, StandIn, counted, told


def levels(repo, item, field):
    return [value.level for value in repo.stored(item.uuid).metadata[field]]


@pytest.mark.parametrize("embeds", [True, False])
def test_policies_of_files(repo, old, embeds):
    old.embeds, item = embeds, old.item()
    cases = {
        "open": ([read("Anonymous", "2001-01-01"), read(None)], ()),
        "embargo": (
            [read("Anonymous", "2099-01-01", None, "Patent")],
            (Policy(start="2099-01-01"),),
        ),
        "lease": ([read("Anonymous", None, "2099-01-01")], (Policy(end="2099-01-01"),)),
        "groups": (
            [read("Staff"), read("Alumni"), read(None)],
            (Policy("groups", ("Staff", "Alumni")),),
        ),
        "namesake": ([read("Signed-in users")], (Policy("groups", ("Signed-in users",)),)),
        "person": ([read(None)], CLOSED),
        "none": ([], CLOSED),
        "writing": ([read("Anonymous", action="WRITE")], CLOSED),
        "bad date": ([read("Anonymous", "31.12.2099")], CLOSED),
    }
    for name, (policies, _ours) in cases.items():
        old.file(item, name, policies=policies)
    outcome = old.copy(account=ADMIN)
    files = repo.stored(item.uuid).files
    assert {file.name: file.policies for file in files} == {n: c[1] for n, c in cases.items()}
    assert files[1].reason == "Patent"
    assert [file.name for file in repo.seen(item.uuid).files] == ["open", "lease"]
    assert {"Staff", "Alumni"} <= group_names()
    assert f"{item.handle}, person: Some of its policies cannot be expressed" in told(outcome)


def test_policies_and_states_of_items(repo, old):
    cases = [
        (old.item(), ("public", (), False)),
        (old.item(discoverable=False), ("unlisted", (), False)),
        (old.item(policies=[read("Staff")]), ("restricted", ("Staff",), False)),
        (old.item(policies=[read("Staff", None, "2099-01-01")]), ("restricted", (), False)),
        (old.item(policies=[read("Anonymous", "2099-01-01")]), ("restricted", (), False)),
        (old.item(policies=[read("Anonymous", None, "2099-01-01")]), ("restricted", (), False)),
        (
            old.item(policies=[read("Anonymous", action="WITHDRAWN_READ")], withdrawn=True),
            ("public", (), True),
        ),
        (old.item(policies=[], withdrawn=True), ("restricted", (), True)),
    ]
    old.item("Still in the workflow", inArchive=False)
    assert counted(old.copy(account=ADMIN)) == {"created": len(cases)}
    records = [repo.stored(item.uuid) for item, _state in cases]
    assert [(r.visibility, r.readers, r.withdrawn) for r in records] == [case[1] for case in cases]


def test_what_the_public_does_not_get_is_closed_whatever_else_is_said(repo, old):
    old.hidden |= {"local.price", "dc.source"}
    notes = [
        "plain",
        {"value": "trusted", "securityLevel": 1},
        {"value": "odd", "securityLevel": 7},
    ]
    fields = {"local.price": ["9"], "dc.description": notes, "local.room": ["4"]}
    item = old.item("Open", fields)
    closed = old.item("Secret name", {**fields, "local.rare": ["x"]}, policies=[read("Staff")])
    old.touch(item, {"relation.isProjectOfPublication": [closed.uuid]})
    old.file(item, "a.txt", metadata={"dc.source": ["/home/ada"]})
    guarded = old.file(item, "guarded.txt")
    old.on(f"{guarded.uuid}/content", None, Reply(403))
    old.file(item, "review.txt", bundle="REVIEWS")
    item.links["bundles"][1].policies = []
    secret = old.place("collection", "Secret place", old.community)
    secret.policies = []

    assert counted(old.copy(account=ADMIN)) == {"created": 2}

    for one in (item, closed):
        assert [levels(repo, one, field) for field in fields] == [[2], [0, 1, 2], [0]]
    assert (levels(repo, closed, "local.rare"), levels(repo, closed, "dc.title")) == ([2], [0])
    seen = repo.seen(item.uuid)
    assert [(file.name, dict(file.metadata)) for file in seen.files] == [("a.txt", {})]
    assert [file.name for file in seen.closed_files] == ["guarded.txt"]
    web = repo.app.test_client()
    for page in (f"/items/{item.uuid}/full", f"/collections/{secret.uuid}"):
        assert (answer := web.get(page)).status_code == 200
        assert "Secret" not in answer.text


def test_policies_that_cannot_be_read_close_it(repo, old):
    item = old.item()
    old.file(item, "a.txt")
    outcome = old.copy(account=MEMBER)
    assert "no administrator there" in told(outcome)
    assert f"{item.handle}: Its policies cannot be read. It arrives closed." in told(outcome)
    with pytest.raises(NotFound):
        repo.seen(item.uuid)
    assert repo.stored(item.uuid).files[0].policies == CLOSED
    assert counted(old.copy(account=ADMIN)) == {"updated": 1}
    assert len(repo.seen(item.uuid).files) == 1


def test_an_anonymous_run_lists_what_it_could_not_fetch_every_time(repo, old):
    item = old.item()
    old.file(item, "open.txt")
    old.file(item, "closed.txt", policies=[read("Staff")])
    for expected in ("created", "unchanged"):
        outcome = old.copy()
        assert counted(outcome) == {expected: 1, "missing": 1}
        assert f"{item.handle}, closed.txt: The site answered with the status 401." in told(outcome)
    assert not old.copy(strict=True).ok
    assert counted(old.copy(account=ADMIN)) == {"updated": 1}
    assert [file.name for file in repo.stored(item.uuid).files] == ["open.txt", "closed.txt"]


def test_an_anonymous_run_closes_a_file_that_the_source_has_closed_since(repo, old):
    item = old.item()
    file = old.file(item, "a.txt")
    old.copy()
    file.policies = []
    assert counted(old.copy(recheck=True)) == {"updated": 1}
    assert repo.seen(item.uuid).files == ()


def test_an_anonymous_run_after_a_signed_in_one_opens_and_loses_nothing(repo, old):
    item = old.item("Open", {"dc.description.provenance": ["By Ada"]})
    old.file(item, "lease.txt", policies=[read("Anonymous", None, "2099-01-01")])
    old.file(item, "staff.txt", policies=[read("Staff")])
    others = [
        old.item(policies=[read("Staff")]),
        old.item(discoverable=False),
        old.item(withdrawn=True),
    ]
    closing, hiding = old.item(), old.item()
    old.copy(account=ADMIN)
    before = [repo.stored(one.uuid) for one in (item, *others)]
    assert counted(old.copy(recheck=True)) == {"unchanged": 6}

    old.touch(item, {"dc.title": ["Edited"]})
    old.touch(hiding, discoverable=False)
    closing.policies = []
    old.item("New")
    outcome = old.copy()

    assert counted(outcome) == {"created": 1, "updated": 2, "unchanged": 4, "gone": 1, "missing": 1}
    assert f"{item.handle}: It has changed, but was copied with an account." in told(outcome)
    assert [repo.stored(one.uuid) for one in (item, *others)] == before
    assert [repo.stored(one.uuid).visibility for one in (closing, hiding)] == [
        "restricted",
        "unlisted",
    ]
    old.copy(account=ADMIN)
    assert repo.texts(item.uuid, "dc.title") == ["Edited"]


def test_the_token_is_renewed_in_time_and_the_password_sent_once(repo, old):
    def dawdle(_request):
        old.now += TOKEN_LIFE * 0.4

    for _each in range(4):
        old.item(policies=[read("Staff")])
    old.on("resourcepolicies", *[dawdle] * 4)
    assert counted(old.copy(account=ADMIN)) == {"created": 4}
    assert [bool(one.body) for one in old.asked("authn/login")] == [
        True,
        False,
        False,
        False,
        False,
    ]


@pytest.mark.parametrize(
    "moment", ["core/collections", "administrativeView", "core/items/", "content"]
)
def test_a_token_that_lapses_loses_nothing(repo, old, moment):
    item = old.item("Open", {"dc.description.provenance": ["By Ada"]})
    old.file(item, "staff.txt", policies=[read("Staff")])
    old.item(withdrawn=True)
    old.on(moment, lambda _request: old.tokens.clear())
    assert counted(old.copy(account=ADMIN)) == {"created": 2}
    assert levels(repo, item, "dc.description.provenance") == [2]


def test_neither_password_nor_token_is_stored_told_or_sent_elsewhere(repo, old, caplog):
    caplog.set_level("DEBUG")
    file = old.file(old.item(), "a.txt", policies=[read("Staff")])
    with StandIn() as store:
        store.on("/a", Reply(200, file.content))
        old.on("content", Reply(302, headers={"Location": f"{store.url}/a"}))
        outcome = old.copy(account=ADMIN)
        assert counted(outcome) == {"created": 1}
        assert not {"Authorization", "Cookie", "X-XSRF-TOKEN"} & store.requests[0].headers.keys()

        old.on("authn/login", Reply(307, headers={"Location": f"{store.url}/login"}))
        refused = old.copy(account=ADMIN)
        assert "Signing in as admin@old.example failed." in told(refused)
        assert len(store.requests) == 1
    kept = b"".join(path.read_bytes() for path in repo.path.rglob("*") if path.is_file())
    kept += f"{caplog.text}{told(outcome)}{told(refused)}{ADMIN!r}".encode()
    secrets = [ADMIN.password, "pass+w", *(token[-36:] for token in old.tokens)]
    assert [secret for secret in secrets if secret.encode() in kept] == []


def test_a_wrong_password_is_tried_once(old):
    assert "status 401" in told(old.copy(account=Account(ADMIN.user, "wrong")))
    assert len(old.asked("login")) == 1


@pytest.mark.parametrize(
    ("given", "found", "allow_http", "refusal"),
    [
        ("http://a.example", "http://a.example/api", False, "--allow-http"),
        ("http://a.example", "http://a.example/api", True, ""),
        ("http://localhost:8080", "http://localhost:8080/api", False, ""),
        ("https://a.example", "https://a.example:443/api", False, ""),
        ("http://a.example", "https://a.example/api", True, ""),
        ("https://a.example", "http://a.example/api", True, "another host"),
        ("https://a.example", "https://b.example/api", False, "another host"),
        ("https://a.example", "https://a.example:8443/api", False, "another host"),
    ],
)
def test_where_a_password_may_go(repo, given, found, allow_http, refusal):
    """This only compares addresses."""
    try:
        said = check_secrecy(given, Service("rest", found), Account("a", "b", allow_http)) or ""
    except Unavailable as error:
        said = str(error)
    assert refusal in said if refusal else not said
