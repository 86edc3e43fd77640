import json
import random
import subprocess
import threading
import tracemalloc

import pytest

from solander.store import items
from solander.store.folder import data_folder
from solander.transfer.live.client import Client, Failed, Patience, retry_after
from tests.support.dspace import ADMIN
from tests.support.processes import SOLANDER, command
from tests.support.standin import DROP, Reply, counted, told

NOON = "Wed, 21 Oct 2026 12:00:00 GMT"
FAULTS = [
    DROP,
    Reply(500),
    Reply(502),
    Reply(503),
    Reply(429, headers={"Retry-After": "1"}),
    Reply(200, b'{"_embedded": {"ite', {"Content-Type": "application/json"}),
    Reply(200, {"page": {}, "uuid": "a"}, cut=True),
    Reply(200, b"[" * 10_000),
    Reply(200, {"_embedded": 7, "metadata": []}),
]


def test_it_waits_as_told_and_otherwise_ever_longer(old):
    old.item()
    dated = {"Retry-After": "Wed, 21 Oct 2026 12:01:30 GMT", "Date": NOON}
    asked = Reply(429, headers={"Retry-After": "7"}), Reply(503, headers=dated)
    old.on("search/objects", *asked, Reply(500), DROP, Reply(503))
    assert counted(old.copy()) == {"created": 1}
    assert old.waits == [7, 90, 1, 2, 4]


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        (" 12 ", 12),
        (NOON, 60),
        ("Wed, 21 Oct 2020 12:00:00 GMT", 0),
        ("-3", None),
        ("soon", None),
        ("²", None),
    ],
)
def test_retry_after(text, seconds):
    assert retry_after({"Retry-After": text}, 1_792_584_000 - 60) == seconds


@pytest.mark.parametrize("seed", range(3))
def test_passing_faults_anywhere_change_nothing(repo, old, seed):
    made, chance = [old.item(f"Item {number}") for number in range(4)], random.Random(seed)
    for item in made:
        old.file(item, f"{item.name}.txt")

    def perhaps(request):
        return chance.choice(FAULTS) if chance.random() < 0.2 and request.method == "GET" else None

    old.on("/core/|/discover/|/authz/", *[perhaps] * 500)
    assert counted(old.copy(account=ADMIN)) == {"created": 4}
    assert len(old.waits) > 2
    for item in made:
        assert [file.name for file in repo.seen(item.uuid).files] == [f"{item.name}.txt"]


@pytest.mark.parametrize(
    "wrong",
    [
        Reply(200, b"0123456789", cut=True),
        Reply(200, b"01234"),
        Reply(200, b"9876543210"),
        Reply(200, b"0" * 10**6),
        Reply(500),
    ],
    ids=["cut", "short", "other", "long", "500"],
)
def test_a_wrong_file_is_never_stored_and_is_tried_again_next_time(repo, old, wrong):
    item = old.item()
    old.file(item, "a.txt", b"0123456789")
    old.on("content", *[wrong] * 6)
    outcome = old.copy()
    assert counted(outcome) == {"created": 1, "missing": 1}
    assert f"{item.handle}, a.txt: " in told(outcome)
    assert list(data_folder().blobs.stored()) == []
    assert counted(old.copy()) == {"updated": 1}
    assert repo.stored(item.uuid).files[0].size == 10


def test_one_broken_item_is_named_and_a_broken_site_imports_nothing(repo, old):
    _first, second, _third = old.item(), old.item(), old.item()
    old.on(second.uuid, lambda _request: old.on("", *[DROP] * 99))
    assert "Run the same command again" in told(old.copy())
    assert items.total() == 0
    old.mend()
    old.on(second.uuid, *[Reply(500)] * 6)
    outcome = old.copy()
    assert counted(outcome) == {"created": 2, "missing": 1}
    assert f"{second.uuid}: The site answered with the status 500." in told(outcome)


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (Reply(429, headers={"Retry-After": "86400"}), "a wait of 86400 seconds"),
        (Reply(429, headers={"Retry-After": "1"}), "status 429"),
        (Reply(302, headers={"Location": ""}), "redirects in a circle"),
        (Reply(302, headers={"Location": "gopher:x"}), "not followed"),
        (Reply(200, b" " * 20_000), "larger than 10000 bytes"),
    ],
)
def test_limits(old, reply, message):
    old.on("search/objects", *[reply] * 50)
    assert message in told(old.copy(limits={"document_bytes": 10_000}))


def test_a_silent_site_is_given_up(old):
    over = threading.Event()
    old.on("", lambda _request: over.wait(10) and DROP)
    assert "took too long" in told(old.copy(limits={"silence": 0.05, "tries": 1}))
    over.set()


def test_a_public_site_cannot_send_us_inwards(repo):
    """This only compares addresses."""
    client = Client("https://a.example", Patience())
    with pytest.raises(Failed):
        client.onward("https://a.example", "http://localhost/")
    assert client.onward("https://a.example/x/", "../y") == "https://a.example/y"


def test_a_list_that_gives_its_first_page_for_ever_ends(old):
    for _each in range(3):
        old.item()

    def first_page(request):
        request.target = request.target.replace("page=1", "page=0")

    old.on("search/objects", *[first_page] * 50)
    assert "goes round in a circle" in told(old.copy())


@pytest.mark.parametrize("adds", [0, 1])
def test_paging_that_shifts_loses_nothing(repo, old, adds):
    made = [old.item(f"Item {number}") for number in range(6)]

    def shift(_request):
        del old.things[made.pop(0).uuid]
        made.extend(old.item("Late") for _each in range(adds))

    old.on("objects.*page=1", shift, shift)
    assert counted(old.copy()) == {"created": len(made), "missing": 2}  # the two that were deleted
    assert {one.uuid for one in items.load_all()} == {one.uuid for one in made}


def test_a_large_file_streams(repo, old):
    old.file(old.item(), "big.bin", bytes(30_000_000))
    tracemalloc.start()
    outcome, peak = old.copy("/server/api"), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert counted(outcome) == {"created": 1}
    assert peak < 15_000_000


def test_a_killed_command_resumes(repo, old):
    files = [old.file(old.item(), f"{number}.txt") for number in range(3)]
    arguments = "import", old.url, "--user", ADMIN.user, "--password-stdin", "--json"
    with subprocess.Popen(
        [SOLANDER, "--data", repo.path, *arguments], stdin=subprocess.PIPE
    ) as process:
        old.on(f"{files[2].uuid}/content", lambda _request: process.kill() or DROP)
        process.communicate(f"{ADMIN.password}\n".encode(), timeout=120)
    assert process.returncode
    assert items.total() == 0
    old.requests.clear()

    done = command(repo.path, *arguments, stdin=ADMIN.password)

    report = json.loads(done.stdout)
    assert (done.returncode, report["ok"], report["counts"]["created"]) == (0, True, 3)
    assert {one.path.split("/")[-2] for one in old.asked("content")} == {files[2].uuid}
    assert command(repo.path, "undo", report["batch"]).returncode == 0
    assert items.total() == 0


def test_a_site_that_limits_paging_is_listed_by_collection(old):
    for name in "AB":
        old.collection = old.place("collection", name, old.community)
        for number in range(3):
            old.item(f"{name} {number}")
    old.on("objects.*page=2", *[Reply(400)] * 99)
    old.on("sort=", *[Reply(422)] * 99)
    outcome = old.copy()
    assert (counted(outcome), told(outcome)) == ({"created": 6}, "")
    old.item(), old.item()
    assert "lacks 1 of the records" in told(old.copy())
