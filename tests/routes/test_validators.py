import pytest

from routes import validators
from solander.access.system import SYSTEM
from solander.content.bin import delete_item
from solander.content.configuration import change_setting
from solander.content.metrics import record_metric
from solander.search import follower
from solander.site import Site
from solander.site.themes import folders
from solander.store import items, selections, usage
from solander.store.folder import open_folder
from solander.store.metrics import Measure
from solander.ui.arrangement import Arrangement
from tests.support.client import PARTIAL
from tests.support.repo import link

ABSTRACT = {"dc.description.abstract": "So that its tab is there."}


def again(client, page, headers=None):
    return client.get(page.url, {"If-None-Match": page.headers["ETag"], **(headers or {})})


def test_an_unchanged_page_is_not_drawn_again(repo, monkeypatch):
    uuid, client = repo.add(), repo.client()
    urls = ("/", f"/items/{uuid}", f"/collections/{repo.collection}", "/search", "/browse/title")
    pages = [client.get(url) for url in (*urls, "/feed.atom", "/sitemap.xml")]
    monkeypatch.setattr(items, "load", None)
    monkeypatch.setattr(items, "load_many", None)
    monkeypatch.setattr(Arrangement, "__init__", None)
    for page in pages:
        answer = again(client, page)
        assert (answer.status, answer.html) == (304, ""), page.url
        for name in ("ETag", "Cache-Control", "Vary"):
            assert answer.headers[name] == page.headers[name]
        assert "Content-Security-Policy" not in answer.headers


def add_theme(repo, monkeypatch):
    (folder := repo.path / "themes" / "own").mkdir(parents=True)
    (folder / "theme.yaml").write_text("label: Own")
    folders._watched.cache_clear()


CHANGES = {
    "the item": lambda repo, _patch: items.touch(repo.uuid),
    "what it links to": lambda repo, _patch: items.touch(repo.person),
    "the bin": lambda repo, _patch: delete_item(SYSTEM, repo.person),
    "an import": lambda repo, _patch: repo.load(f"id,dc.title\n{repo.person},Other\n"),
    "a setting": lambda _repo, _patch: change_setting(SYSTEM, "site.name", "Other"),
    "the tree": lambda repo, _patch: repo.add_collection("More"),
    "a metric": lambda r, _patch: record_metric(SYSTEM, r.uuid, Measure("view", 1, "2026-01-01")),
    "its views": lambda repo, _patch: usage.add_usage([(repo.uuid, "view", "2026-01-01", 1)]),
    "a hidden entry": lambda repo, _patch: selections.select(repo.uuid, "q", "e", "hidden"),
    "the day": lambda _repo, patch: patch.setattr(Site, "today", "2999-01-01"),
    "a theme's folder": add_theme,
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_outdates_the_tag(repo, monkeypatch, change):
    repo.person = repo.add(entity="Person")
    repo.uuid = repo.add({"dc.contributor.author": link("Ito", repo.person), **ABSTRACT})
    client = repo.client()
    page = client.get(f"/items/{repo.uuid}/tabs/details")
    assert again(client, page).status == 304
    CHANGES[change](repo, monkeypatch)
    assert again(client, page).status == 200


def test_a_tag_holds_only_for_the_same_question(repo):
    client = repo.client()
    page = client.get(f"/items/{repo.add(ABSTRACT)}/tabs/details")
    assert again(client, page, PARTIAL).status == 200
    assert client.get(page.url, {"If-None-Match": "*"}).status == 200
    assert (
        client.get(page.url, {"If-None-Match": page.headers["ETag"][:-1] + '-gzip"'}).status == 304
    )
    assert client.get("/", {"If-None-Match": page.headers["ETag"]}).status == 200
    signed_in = again(repo.client("ann"), page)
    assert (signed_in.status, signed_in.headers.get("ETag")) == (200, None)
    client.http.set_cookie("theme", "other")
    assert again(client, page).status == 200


def test_a_list_from_a_lagging_index_is_not_kept(repo, monkeypatch):
    repo.add()
    monkeypatch.setattr(follower, "SMALL", 0)
    client = repo.client()
    page = client.get("/browse/title")
    assert (page.total, again(client, page).status) == (0, 304)
    follower.catch_up()
    assert again(client, page).total == 1


def test_a_page_with_a_failed_box_is_not_kept(repo, monkeypatch):
    repo.add()
    client = repo.client()
    with monkeypatch.context() as patch:
        patch.setattr("solander.ui.listing.find", None)
        page = client.get(f"/collections/{repo.collection}")
    assert page.all("[data-failed]")
    assert again(client, page).total == 1


def test_a_restart_with_other_settings_or_addons_outdates_the_tag(repo, monkeypatch):
    def restart():
        validators.release.cache_clear()
        open_folder(repo.path)

    client = repo.client()
    page = client.get("/")
    restart()
    assert again(client, page).status == 304
    monkeypatch.setenv("SOLANDER_SITE_NOTICE", "Closed")
    restart()
    assert again(client, page).status == 200
    page = client.get("/")
    (repo.path / "addons" / "new.py").touch()
    restart()
    assert again(client, page).status == 200


def test_other_pages_are_compared_by_their_bytes_and_some_not_at_all(repo):
    client = repo.client()
    assert again(client, client.get("/?lang=en")).status == 304
    for url in ("/login", "/oai/request?verb=Identify", "/nothing"):
        assert "ETag" not in client.get(url).headers
