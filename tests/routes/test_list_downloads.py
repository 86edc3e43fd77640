import csv
import io

from lxml import etree

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.formats.references.bibtex import read_bibtex
from solander.formats.references.ris import read_ris
from solander.store.database import run
from solander.store.records import Value
from tests.support.citing import ARTICLE
from tests.support.repo import link


def rows(page):
    return list(csv.DictReader(io.StringIO(page.html.removeprefix("\ufeff"))))


def xml(client, url):
    page = client.get(url)
    assert page.status == 200
    return etree.fromstring(page.response.data)


def titles(feed):
    return [title.text for title in feed.iterfind("{*}entry/{*}title")]


def test_every_list_has_three_downloads_and_a_feed(repo):
    person = repo.add(entity="Person", title="Ito, Ken", collection=repo.add_collection("People"))
    for title in ("Kelp b", "Kelp a"):
        repo.add(ARTICLE | {"dc.title": title, "dc.contributor.author": link("Ito, Ken", person)})
    client = repo.client()
    for url in (
        "/search?query=kelp&sort=title",
        f"/collections/{repo.collection}?sort=title",
        f"/items/{person}/boxes/researchoutputs?sort=title",
    ):
        table, ris, bib, feed = client.get(url).attributes("href", ".list-download a")[:4]
        assert [(row["title"], row["volume"]) for row in rows(client.get(table))] == [
            *(("Kelp a", "12"), ("Kelp b", "12"))
        ]
        for found in (read_ris(client.get(ris).html), read_bibtex(client.get(bib).html, "")):
            assert [one.title for one in found] == ["Kelp a", "Kelp b"]
        assert titles(xml(client, feed)) == ["Kelp a", "Kelp b"]
    assert len(rows(client.get(client.get("/").attributes("href", ".list-download a")[0]))) == 3
    assert client.get("/home/boxes/heading/items.ris").status == 404


def test_a_download_holds_what_the_viewer_may_see_as_text(repo):
    repo.add({"dc.publisher": Value("Secret", level=2)}, title="=1+1")
    repo.add(title="Closed", visibility="restricted")

    def held(name):
        found = rows(repo.client(name).get("/search/export/csv"))
        return {(row["title"], row["publisher"]) for row in found}

    assert held(None) == {("'=1+1", "")}
    assert held("admin") == {("'=1+1", "Secret"), ("Closed", "")}


def test_a_download_is_streamed_and_states_its_limit(repo):
    for _number in range(3):
        repo.add()
    change_setting(SYSTEM, "lists.download_limit", "2")
    client = repo.client()
    assert "The file holds the first 2." in client.get("/search").text(".list-download")
    file = client.get("/search/export/ris")
    assert (len(read_ris(file.html)), file.headers["X-Total-Count"]) == (2, "3")
    with client.http.get("/search/export/bib") as unread:
        assert "Content-Length" not in unread.headers
    change_setting(SYSTEM, "lists.download_limit", "0")
    assert client.get("/search").texts(".list-download a") == ["Atom feed"]
    assert client.get("/search/export/csv").status == 404


def test_a_feed_keeps_its_id_and_is_as_new_as_its_newest_entry(repo):
    client = repo.client()
    empty = xml(client, "/feed.atom?query=kelp")
    for title, year in (("Kelp <b> & co", 2022), ("Kelp two", 2021), ("Other", 2023)):
        saved = f"{year}-01-01T00:00:00+00:00"
        run("UPDATE item SET saved = ? WHERE uuid = ?", saved, repo.add(title=title))
    change_setting(SYSTEM, "site.url", "https://moved.example")
    feed = xml(client, "/feed.atom?scope=&query=kelp")
    assert titles(feed) == ["Kelp two", "Kelp <b> & co"]
    assert feed.findtext("{*}updated") == "2022-01-01T00:00:00+00:00"
    assert feed.findtext("{*}id") == empty.findtext("{*}id")
    assert feed.findtext("{*}id") != xml(client, "/feed.atom").findtext("{*}id")
    own = feed.find("{*}link[@rel='self']").get("href")
    assert own == "https://moved.example/feed.atom?query=kelp"
    assert titles(xml(client, f"/feed.atom?scope={repo.add_collection('Empty')}")) == []
    assert "<" in xml(client, "/feed.atom?query=%00%0B%3C%EF%BF%BF").findtext("{*}title")


def test_pages_announce_their_feed_and_the_search(repo):
    for number in range(21):
        repo.add(title=f"Kelp {number}")
    client, scope = repo.client(), repo.collection
    for url, feed in {
        "/": "/feed.atom",
        f"/collections/{scope}": f"/feed.atom?scope={scope}",
        "/search?query=kelp&page=2": "/feed.atom?query=kelp",
    }.items():
        page = client.get(url)
        assert page.attributes("href", 'head link[type="application/atom+xml"]') == [feed]
    description = xml(client, page.one("link[rel=search]").get("href"))
    template = description.find("{*}Url[@type='application/atom+xml']").get("template")
    assert len(titles(xml(client, "/home/boxes/recent/feed.atom?page=2"))) == 1
    first = xml(client, template.replace("{searchTerms}", "kelp").replace("{startPage?}", ""))
    last = xml(client, first.find("{*}link[@rel='next']").get("href"))
    assert (len({*titles(first), *titles(last)}), last.findtext("{*}totalResults")) == (21, "21")
