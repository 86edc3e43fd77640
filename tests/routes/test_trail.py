import random

import pytest

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting


@pytest.fixture
def items(repo):
    change_setting(SYSTEM, "trail.enabled", True)
    return [f"/items/{repo.add(title=title)}" for title in "AB"]


def steps(client, url, headers=None):
    return client.get(url, headers).texts("#trail li")


def test_it_is_off_until_it_is_switched_on(repo):
    for name in (None, "reader"):
        client = repo.client(name)
        client.get("/")
        assert "trail" not in client.get("/communities").html


def test_an_anonymous_page_is_the_same_whatever_came_before(repo, items):
    fresh, client = repo.client().get(items[1]), repo.client()
    client.get(items[0])
    later = client.get(items[1])
    assert later.html == fresh.html
    assert "trail.js" in later.html
    assert "Set-Cookie" not in later.headers
    assert "private" not in later.headers["Cache-Control"]
    assert later.one("#trail").get("data-title") == "B"
    for url in ("/login", "/pages/none"):
        assert client.get(url).one("#trail").get("data-title") is None


def test_revisiting_cuts_it_back(repo, items):
    client = repo.client("reader")
    assert steps(client, items[0]) == ["Home"]
    assert steps(client, items[1]) == ["Home", "A"]
    assert client.get("/communities").one(".trail-back").get("href") == items[1]
    assert steps(client, f"{items[0]}?page=2") == ["Home"]
    assert steps(client, "/communities") == ["Home", "A"]


def test_forms_fragments_errors_and_excluded_paths_are_skipped(repo, items):
    change_setting(SYSTEM, "trail.exclude", "/admin*, /communities")
    client = repo.client("admin")
    previews = ("/search?labels-preview=en", "/search?theme-preview=gallery")
    forms = (f"{items[0]}/edit", "/search/advanced")
    for url in (*forms, *previews, "/admin", "/communities", "/pages/none"):
        assert steps(client, url) == ["Home"]
    client.fragment("/search")
    assert steps(client, items[1]) == ["Home"]


def test_a_step_leads_to_the_address_that_htmx_pushed(repo, items):
    client = repo.client("reader")
    for referrer, kept in (
        ("http://localhost/search?query=b", "/search?query=b"),
        ("http://localhost/search?lang=en&query=c", "/search?query=c"),
        ("http://elsewhere.example/search?query=b", "/search?query=a"),
    ):
        client.get("/search?query=a")
        assert client.get(items[0], {"Referer": referrer}).one(".trail-back").get("href") == kept


def test_clearing_and_signing_out_end_only_ones_own_trail(repo, items):
    client, other = repo.client("reader"), repo.client("reader")
    cleared = client.get(items[0]).submit(selector="#trail form")
    assert (cleared.url, cleared.all("#trail")) == (items[0], [])
    assert steps(other, items[0]) == ["Home"]
    client.get(items[1]).submit(selector="form.account")
    with client.http.session_transaction() as session:
        assert "trail" not in session


def test_it_keeps_the_cookie_small(repo, items):
    chance, client = random.Random(1), repo.client("reader")
    for _ in range(12):
        title = "".join(chr(chance.randrange(0x4E00, 0x9FFF)) for _ in range(200))
        client.get(
            f"/items/{repo.add(title=title)}?x={chance.randbytes(chance.randrange(400)).hex()}"
        )
        assert len(client.http.get_cookie("session").value) < 1500
    assert steps(client, items[0])
