import pytest

from solander.store.database import writing
from solander.ui.assets import asset_url


def test_an_empty_site_says_what_to_do(repo):
    for url in ("/", "/communities", "/items/new"):
        assert repo.client("admin").get(url).all(".empty a")


def test_collections_and_communities_page_their_items(repo):
    with writing():
        uuids = {repo.add() for _ in range(25)}
    for url in (
        f"/collections/{repo.collection}",
        f"/communities/{repo.community}",
        f"/search?scope={repo.community}",
    ):
        first = repo.client().get(url)
        second = repo.client().get(first.one("[rel=next]").get("href"))
        assert first.total == 25
        assert sorted(first.attributes("data-item") + second.attributes("data-item")) == sorted(
            uuids
        )
    assert repo.client().get("/communities").texts(".tree-node") == [
        "Faculty 25 items",
        "Articles 25 items",
    ]
    assert repo.client().get(f"/items/{uuids.pop()}").texts(".crumbs li") == [
        "Home",
        "Faculty",
        "Articles",
        "A title",
    ]


@pytest.mark.parametrize(
    "url",
    ["/nowhere", "/items/x", f"/items/{'0' * 8}-0000-0000-0000-{'0' * 12}", "/search?scope=x"],
)
def test_a_missing_page_offers_a_search(repo, url):
    page = repo.client().get(url)
    assert (page.status, page.text("h1"), len(page.all("main [role=search]"))) == (
        404,
        "Page not found",
        1,
    )


def test_a_fault_of_ours_shows_no_details(repo, monkeypatch):
    monkeypatch.setattr("routes.browse.count_in", lambda *_: 1 / 0)
    page = repo.client().get("/communities")
    assert (page.status, page.text("h1"), "division" in page.html) == (
        500,
        "Something went wrong",
        False,
    )


def test_assets_cache_for_ever_under_their_own_name(repo):
    assert "immutable" in repo.client().get(asset_url("site.css")).headers["Cache-Control"]
    assert repo.client().get("/assets/old/site.css").headers["Cache-Control"] == "no-cache"
