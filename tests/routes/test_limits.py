import subprocess
import sys
from types import SimpleNamespace

import pytest

from solander.access.limits import Cost, costly, turns
from solander.access.limits import board as boards
from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.site import current_site
from tests.support.client import PARTIAL


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=1e9)
    monkeypatch.setattr(boards, "time", SimpleNamespace(time=lambda: clock.now))
    return clock


@pytest.fixture
def site(repo, clock):
    repo.item = f"/items/{repo.add(files=[repo.file()])}"
    for key, value in (("limits.wait_seconds", 0), ("limits.at_once", 1)):
        change_setting(SYSTEM, key, value)
    return repo


def status(repo, address, forwarded="", url="/search"):
    environ = {"REMOTE_ADDR": address, "HTTP_X_FORWARDED_FOR": forwarded}
    return repo.client().http.get(url, environ_overrides=environ).status_code


def test_a_client_has_an_allowance_that_comes_back(site, clock):
    change_setting(SYSTEM, "limits.per_minute", 2)
    boards.board()._key = b"fixed"  # so that no two clients share a cell by chance
    client = site.client()
    first, _second, third = (client.get("/search") for _n in range(3))
    assert (first.status, third.status, third.headers["Retry-After"]) == (200, 429, "30")
    assert "Too many requests" in third.text("main")
    assert client.get("/search", PARTIAL).headers["HX-Retarget"] == "#alert"
    assert client.get("/oai/request?verb=Identify").status == 503
    for path in ("discover/search/objects", "core/items"):
        refused = client.http.get(f"/server/api/{path}")
        assert (refused.json["status"], refused.headers["Retry-After"]) == (429, "15")
        assert list(refused.json) == ["timestamp", "status", "error", "message", "path"]
    assert client.get("/search", {"If-None-Match": first.headers["ETag"]}).status == 304
    assert client.get(site.item).status == site.client("admin").get("/search").status == 200
    ann = site.client("ann")
    assert [ann.get("/search").status for _n in range(3)] == [200, 200, 429]
    clock.now += 30
    assert [client.get("/search").status for _n in range(2)] == [200, 429]
    clock.now -= 3600
    assert client.get("/search").status == 200


def test_a_class_behind_one_address_searches_for_a_minute(site, clock):
    """Thirty people, each of whom types and searches every five seconds: at a tenth of the size."""
    change_setting(SYSTEM, "limits.per_minute", 12)
    client, browser = site.client(), {"Sec-Fetch-Site": "same-origin"}
    for _search in range(36):
        clock.now += 5 / 3
        for url in (*["/search/suggestions?query=ke"] * 3, "/search?query=kelp"):
            assert client.get(url, browser).status == 200
    assert 429 in [client.get("/search", browser).status for _n in range(48)]


def test_who_counts_as_one_client(site):
    change_setting(SYSTEM, "limits.per_minute", 1)
    boards.board()._key = b"fixed"  # so that no two of these share a cell by chance
    six = ("2001:db8::1", "2001:db8::ffff:2", "2001:db8:0:1::1")
    assert [status(site, address) for address in six] == [200, 429, 200]
    assert [status(site, "192.0.2.1", f"198.51.100.{n}") for n in (1, 2)] == [200, 429]
    assert status(site, "::ffff:192.0.2.1") == 429
    change_setting(SYSTEM, "proxy.trusted", "192.0.2.1")
    assert [status(site, "192.0.2.1", f"198.51.100.{n}") for n in (1, 2, 2)] == [200, 200, 429]


def test_the_cap_is_shared_with_other_processes_and_outlives_none(site):
    client, box = site.client(), f"/collections/{site.collection}/boxes/items"
    boards.board()
    script = "import filelock,sys; k=filelock.FileLock(sys.argv[1]); k.acquire(); print(); input()"
    line = [sys.executable, "-uc", script, site.path / "limits" / "0.lock"]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        try:
            other.stdout.readline()
            for url in (
                *("/search", "/search/facets/author", "/search/suggestions", "/search/export/csv"),
                *("/feed.atom", "/sitemap.xml", "/oai/request", "/browse/title?page=11"),
                *(f"{box}?f.type=a", f"{box}?query=a", f"{box}/items.ris", f"{site.item}/cite"),
            ):
                answer = client.get(url)
                assert (answer.status, answer.headers["Retry-After"]) == (503, "5"), url
            for url in ("/", box, site.item, f"{site.item}/files/1/notes.txt", "/browse/title"):
                assert client.get(url).status == 200, url
            assert site.client("ann").get("/search").status == 200
            change_setting(SYSTEM, "limits.enabled", False)
            assert client.get("/search").status == 200
            change_setting(SYSTEM, "limits.enabled", True)
        finally:
            other.kill()
    assert client.get("/search").status == 200


def test_costly_requests_rest_only_while_others_need_the_time(site, clock, monkeypatch):
    ticks = iter(range(1000))
    monkeypatch.setattr(turns.time, "thread_time", lambda: next(ticks) * 0.1)  # so each rests 1 s
    client = site.client()
    assert [client.get("/search").status for _n in range(3)] == [200] * 3

    def beside_a_reader(later):
        clock.now += later
        client.get(site.item)
        return client.get("/search").status

    assert [beside_a_reader(later) for later in (0, 0.1, 0.5, 0.1)] == [200, 503, 200, 503]
    clock.now += 0.3
    assert client.get("/search").status == 200


def test_neither_a_failure_nor_a_slow_download_keeps_a_slot(site, monkeypatch):
    client = site.client()
    download = client.http.get("/sitemap.xml")
    assert next(download.response).startswith(b"<?xml")
    assert client.get("/search?scope=nowhere").status == 404
    with monkeypatch.context() as patch:
        patch.setattr("routes.search.facets_of", None)
        assert client.get("/search").status == 500
    assert client.get("/search").status == 200
    before = len(turns._present)
    download.close()
    assert len(turns._present) == before - 1


def test_waiting_requests_leave_threads_for_the_others(site):
    waiting = [turns.Turn(current_site()) for _n in range(turns.ROOM)]
    try:
        turns._present.update(waiting[::2])
        assert site.client().get("/search/suggestions").status == 503
        assert site.client().get("/search").status == 200
        turns._present.update(waiting)
        assert site.client().get("/search").status == 503
    finally:
        turns._present.clear()


def test_any_view_can_be_marked_costly(site, monkeypatch):
    change_setting(SYSTEM, "limits.per_minute", 2)
    monkeypatch.setitem(site.app.view_functions, "robots.robots", costly(2)(lambda: "own"))
    assert site.app.view_functions["robots.robots"].cost == Cost(2)
    assert [site.client().get("/robots.txt").status for _n in range(2)] == [200, 429]
    with pytest.raises(TypeError, match=r"@costly\(\)"):
        costly(lambda: "")
