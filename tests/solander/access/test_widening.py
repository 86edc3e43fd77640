"""Roundabout ways to open something, for someone who may not manage access."""

import pytest
from msgspec.structs import replace

from solander.access import Gate
from solander.access.delegation import holds_all_of
from solander.access.system import SYSTEM
from solander.access.tokens import create_token, viewer_with_token
from solander.content.grants import grant
from solander.content.items import restore_item, save_item
from solander.content.people import set_disabled
from solander.errors import Invalid
from solander.site.profiles import Profile
from solander.store import items
from solander.store.records import Policy, Value
from tests.support.repo import link

EMBARGO = (Policy(start="2999-01-01"),)


def save(repo, uuid, by, fields=None, **changes):
    stored = items.load(uuid)
    record = replace(
        stored.record, metadata={**stored.record.metadata, **(fields or {})}, **changes
    )
    save_item(repo.viewer(by), uuid, stored.revision, record, reveal=True)


def give(repo, name, functions, *where):
    repo.publish("profile", functions[0], Profile(functions[0], functions))
    grant(SYSTEM, repo.account(name).uuid, functions[0], *where)


def test_a_person_cannot_be_retyped_to_be_taken_over(repo):
    person = repo.add(entity="Person")
    grant(SYSTEM, repo.account("kim").uuid, "collection-manager", "place", repo.collection)
    with pytest.raises(Invalid, match="manage access"):
        save(repo, person, "kim", {"dspace.entity.type": (Value("Publication"),)})


def test_an_account_that_a_policy_names_cannot_be_taken_over(repo):
    give(repo, "clerk", ("manage-people",), "site")
    named, plain = repo.account("named").uuid, repo.account("plain").uuid
    repo.add({"cris.policy.eperson": link("Named", named)})
    assert [holds_all_of(repo.viewer("clerk"), one) for one in (named, plain)] == [False, True]


def test_removing_and_restoring_lifts_no_restriction(repo):
    hidden = {"bitstream.hide": (Value("true"),)}
    uuid = repo.add(
        {"dc.subject": "secret"}, owner="owner", files=[repo.file(), repo.file("b.txt")]
    )
    give(repo, "ed", ("edit-metadata",), "site")
    first, second = repo.stored(uuid).files
    closed = (replace(first, policies=EMBARGO), replace(second, metadata=hidden))
    save(repo, uuid, "owner", {"dc.subject": (Value("secret", level=2),)}, files=closed)
    save(repo, uuid, "owner", {"dc.subject": ()}, files=closed[1:])
    gate = Gate(repo.viewer("ed"))
    assert not any(one.item.values("dc.subject") for one in gate.versions(gate.item(uuid), 1, 3))
    restore_item(repo.viewer("owner"), uuid, 1, 3)
    assert (repo.stored(uuid).files, repo.texts(uuid, "dc.subject")) == (closed, ["secret"])
    assert (repo.seen(uuid).files, repo.seen(uuid).values("dc.subject")) == ((), ())


def test_a_thumbnail_cannot_be_parted_from_its_closed_source(repo):
    files = [
        replace(repo.file("a.pdf"), policies=EMBARGO),
        repo.file("b.pdf"),
        repo.file("a.pdf.jpg", bundle="THUMBNAIL"),
    ]
    uuid = repo.add(owner="owner", files=files)
    closed, other, picture = repo.stored(uuid).files
    with pytest.raises(Invalid, match="manage access"):
        save(repo, uuid, "owner", files=(closed, other, replace(picture, name="b.pdf.jpg")))
    save(repo, uuid, "owner", files=(other,))


def test_an_item_cannot_be_moved_into_ones_own_care(repo):
    uuid, mine = repo.add(), repo.add_collection("Mine")
    give(repo, "kim", ("move",), "place", repo.collection)
    grant(SYSTEM, "kim@example.org", "collection-manager", "place", mine)
    with pytest.raises(Invalid, match="manage access"):
        save(repo, uuid, "kim", collection=mine)


def test_a_token_does_not_outlive_disabling(repo):
    token = create_token(repo.viewer("ann"), "Script")
    assert viewer_with_token(token)
    for disabled in (True, False):
        set_disabled(SYSTEM, repo.account("ann").uuid, disabled)
    assert viewer_with_token(token) is None
