"""The sitemap and robots.txt."""

import re

from lxml import etree
from msgspec.structs import replace

from solander.access.harvest import parts
from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.site.plain_pages import PlainPage, Wording
from solander.store.records import Policy
from tests.support.harvesting import Clock, change

SITEMAP = "{http://www.sitemaps.org/schemas/sitemap/0.9}"
UUID = "0b6f1c9e-5a2d-4c3b-9e7f-1a2b3c4d5e6f"


def entries(client, url):
    root = etree.fromstring(client.http.get(url).data)
    return {one.findtext(f"{SITEMAP}loc"): one.findtext(f"{SITEMAP}lastmod") for one in root}


def test_the_parts_list_each_public_item_once(repo, monkeypatch):
    monkeypatch.setattr(parts, "PART", 3)
    monkeypatch.setattr(parts, "STEP", 2)
    repo.add(visibility="restricted"), repo.add(visibility="unlisted")
    uuids = [repo.add() for _ in range(8)]
    for uuid in uuids[2:6]:
        change(uuid, withdrawn=True)
    client = repo.client("admin")
    found = {url: list(entries(client, url)) for url in entries(client, "/sitemap.xml")}
    here = "http://localhost"
    assert found == {
        f"{here}/sitemap-pages-1.xml": [
            f"{here}/",
            f"{here}/communities",
            f"{here}/communities/{repo.community}",
        ],
        f"{here}/sitemap-pages-2.xml": [f"{here}/collections/{repo.collection}"],
        f"{here}/sitemap-items-1.xml": [f"{here}/items/{uuid}" for uuid in uuids[:2]],
        f"{here}/sitemap-items-3.xml": [f"{here}/items/{uuid}" for uuid in uuids[6:]],
    }
    for name in ("items-0", "items-2", "items-4", "pages-3", f"items-{10**30}"):
        assert client.get(f"/sitemap-{name}.xml").status == 404
    moved = client.get("/sitemap_index.xml")
    assert (moved.status, moved.headers["Location"]) == (301, "/sitemap.xml")


def test_plain_pages_are_listed_until_they_are_deleted(repo):
    page, client = PlainPage({"en": Wording("A title", "Some text")}), repo.client()
    for name in ("policy", "old", f"rules@{repo.collection}"):
        repo.publish("page", name, page)
    repo.publish("page", "old", None)
    found = list(entries(client, "/sitemap-pages-1.xml"))
    assert [url.removeprefix("http://localhost") for url in found if "/pages/" in url] == [
        "/pages/policy",
        f"/collections/{repo.collection}/pages/rules",
    ]
    assert {client.get(url).status for url in found} == {200}


def test_the_end_of_an_embargo_is_a_change(repo, monkeypatch):
    clock, client = Clock(monkeypatch), repo.client()
    repo.add(files=[replace(repo.file(), policies=(Policy(start="2031-03-05"),))])
    for expected in ("2031-03-01T10:00:00+00:00", "2031-03-05T00:00:00+00:00"):
        assert list(entries(client, "/sitemap.xml").values()) == [None, expected]
        assert list(entries(client, "/sitemap-items-1.xml").values()) == [expected]
        clock.tick(days=9)


def admits(robots, url):
    """As RFC 9309 has it: * and $ are special, the longest match wins, and Allow wins a tie."""
    matches = [(0, True)]
    for word, path in re.findall(r"^(Allow|Disallow): (\S+)$", robots, re.MULTILINE):
        if re.match(re.escape(path).replace(r"\*", ".*").replace(r"\$", "$"), url):
            matches.append((len(path), word == "Allow"))
    return max(matches)[1]


ITEM, PLACE = f"/items/{UUID}", f"/collections/{UUID}"
ADMITTED = [
    *("/", "/communities", PLACE, f"{PLACE}?page=2", f"{PLACE}/boxes/items?page=3"),
    *(ITEM, f"{ITEM}/full", f"{ITEM}/tabs/details", "/handle/123456789/7"),
    *(f"{ITEM}/files/1/{name}" for name in ("editorial.pdf", "statistics.csv", "request.pdf")),
    *(f"/bitstreams/{UUID}/download", "/bitstream/handle/1/2/statistics.pdf?sequence=1"),
    *("/pages/about", "/browse", "/browse/date?page=2", f"/browse/author?scope={UUID}&value=Ito"),
    *("/assets/abc/site.css", "/assets/themes/plain/abc/theme.css", "/sitemap-items-1.xml"),
    "/oai/request?verb=ListRecords&from=2020-01-01",
]
REFUSED = [
    *("/search", "/search?f.type=Book&f.year=2020", "/search/export/csv", "/feed.atom?query=a"),
    *(
        f"{PLACE}?f.type=Book",
        f"{PLACE}/tabs/main?page=2&f.year=2020",
        "/home/boxes/all?sort=title",
    ),
    *(f"{ITEM}/boxes/papers?f.author=Ito", f"{ITEM}/boxes/files?query=a"),
    *(f"{ITEM}/boxes/files/items.csv", f"{PLACE}/boxes/items/items.csv", f"{ITEM}/export/ris"),
    *(f"{ITEM}/edit", f"{ITEM}/statistics", f"{PLACE}/statistics", f"{ITEM}/files/1/request"),
    *("/admin", "/admin/layouts", "/login?next=/", "/register", "/theme?name=dark"),
    *(f"{ITEM}?lang=es", "/browse/date?page=2&lang=es", "/?theme-scheme=dark"),
]


def test_robots_may_read_content_and_not_its_variants(repo):
    robots = repo.client().get("/robots.txt").html
    assert [url for url in ADMITTED if not admits(robots, url)] == []
    assert [url for url in REFUSED if admits(robots, url)] == []


def test_robots_get_the_sitemap_and_the_sites_own_lines(repo):
    change_setting(SYSTEM, "site.url", "https://example.org/")
    change_setting(SYSTEM, "robots.extra_lines", "Crawl-delay: 5, Disallow: /browse")
    robots = repo.client().get("/robots.txt").html
    assert {"Crawl-delay: 5", "Sitemap: https://example.org/sitemap.xml"} < set(robots.splitlines())
    assert not admits(robots, "/browse")
