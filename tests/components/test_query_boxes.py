import csv
import io

import pytest

from solander.site.queries import Filter, StoredQuery
from solander.store import selections
from solander.store.records import Value
from tests.support.client import PARTIAL
from tests.support.layouts import box, layout
from tests.support.repo import link

COLUMNS = ("dc.title", "dc.publisher=Press")


def query_box(repo, page="@home", level="public", **options):
    marked = ("dc.title", "dc.description.abstract")
    query = StoredQuery((Filter(within="{0}"),), ("dc.publisher",), ("title",), 2, highlight=marked)
    repo.publish("query", "q", query)
    options = {"query": "q", "display": "table", "columns": COLUMNS} | options
    repo.lay_out(layout(box("all", type="QUERY", options=options, level=level)), page)


def rows(page):
    return list(csv.reader(io.StringIO(page.html.removeprefix("\ufeff"))))


@pytest.fixture
def books(repo):
    secret = [Value("Kelp in secret", level=2)]
    repo.add({"dc.publisher": "Zed", "dc.description.abstract": secret}, title="<b>Kelp</b> beds")
    repo.add({"dc.publisher": "=1+1", "dc.description.abstract": "Of kelps"}, title="Marsh")
    repo.add({"dc.publisher": [Value("Zed"), Value("Hush", level=2)]}, title="Tides")


def test_a_table_sorts_filters_and_pages(repo, books):
    query_box(repo)
    client = repo.client()
    page = client.get("/")
    assert (page.total, page.texts("thead th")) == (3, ["Title", "Press"])
    for order, first in (("ascending", "=1+1"), ("descending", "Zed")):
        page = client.fragment(page.attributes("href", "thead a")[1])
        assert page.one("[aria-sort]").get("aria-sort") == order
        assert (page.texts("tbody td")[0], page.text("[data-focus]")) == (first, "Press")
    assert client.get(page.one("[rel=next]").get("href")).texts("tbody th") == ["Marsh"]
    assert client.get(page.attributes("href", ".facets a")[0]).texts("tbody td") == ["Zed", "Zed"]


@pytest.mark.parametrize("display", ["list", "cards", "table"])
def test_words_are_marked_only_in_what_the_reader_sees(repo, books, display):
    query_box(repo, display=display)
    page = repo.client().fragment("/home/boxes/all?query=kelp")
    assert (page.total, page.texts("mark")) == (2, ["Kelp", "kelps"])
    assert "secret" not in page.html
    assert "<b>Kelp</b> beds" in page.texts("[data-item] a")


def test_a_hit_shows_a_passage_or_else_its_excerpt(repo):
    repo.add({"dc.description.abstract": "word " * 90 + "kelp" + " more" * 90}, title="Marsh")
    query_box(repo, display="list")
    passage = repo.client().fragment("/home/boxes/all?query=kelp").text(".hit-excerpt")
    assert passage == "Abstract: …" + "word " * 15 + "kelp" + " more" * 15 + "…"
    assert repo.client().fragment("/home/boxes/all?query=marsh").text(".hit-excerpt")[:4] == "word"


def test_the_download_follows_the_list_stays_text_and_has_a_limit(repo, books):
    query_box(repo, download=2)
    client = repo.client()
    page = client.get("/home/boxes/all?sort=-dc.title&page=2")
    assert "the first 2" in page.text(".list-download")
    file = client.get(page.all(".list-download a")[0].get("href"))
    assert file.headers["Content-Disposition"] == "attachment; filename=all.csv"
    assert [row[:2] for row in rows(file)] == [
        ["Title", "Press"],
        ["Tides", "Zed"],
        ["Marsh", "'=1+1"],
    ]
    assert len(rows(client.get("/home/boxes/all/items.csv?query=marsh"))) == 2
    query_box(repo, download=0)
    assert client.get("/home/boxes/all/items.csv").status == 404


def test_the_download_of_a_collection_obeys_the_box(repo, books):
    repo.add(collection=repo.add_collection("Other"))
    query_box(repo, "@collection", level="admin")
    url = f"/collections/{repo.collection}/boxes/all/items.csv"
    assert repo.client().get(url).status == repo.client("ann").get(url).status == 404
    assert [row[1] for row in rows(repo.client("admin").get(url))[1:]] == [
        "Zed",
        "'=1+1",
        "Zed; Hush",
    ]


class Profile:
    def __init__(self, repo):
        self.uuid = repo.add(title="Ann", entity="Person", owner="ann")
        self.url = f"/items/{self.uuid}/boxes/researchoutputs"
        author = {"dc.contributor.author": link("Ann", self.uuid)}
        self.works = [
            repo.add(
                author | {"dc.date.issued": str(year), "dc.type": "Book" if year < 2012 else "Map"}
            )
            for year in (2014, *range(2011, 1999, -1))
        ]
        self.owner = repo.client("ann")
        self.token = self.owner.get(self.url).attributes("value", "[name=csrf_token]")[0]

    def press(self, action, entry, query="", headers=None):
        data = {"do": action, "entry": entry, "csrf_token": self.token}
        return self.owner.post(f"{self.url}/entries{query}", data, headers)


@pytest.fixture
def ann(repo):
    return Profile(repo)


def test_charts_hold_every_year_and_type_also_as_text(repo, ann):
    page = repo.client().get(ann.url)
    assert len(page.all(".list-chart-years rect")) == 15
    assert page.texts(".list-chart-years li") == [f"{y} 1" for y in (2014, *range(2011, 1999, -1))]
    assert page.texts(".list-chart-types li") == ["Book 12", "Map 1"]
    assert len(page.all(".ring circle")) == 2
    assert "Set-Cookie" not in page.headers


def test_pinned_entries_lead_the_default_order_across_pages(repo, ann):
    answer = ann.press("pin", ann.works[-1], "?page=2", PARTIAL)
    assert answer.text("[data-focus]") == "11–13 of 13 items"
    listed = [repo.client().get(f"{ann.url}?page={n}").attributes("data-item") for n in (1, 2)]
    assert listed[0] + listed[1] == [ann.works[-1], *ann.works[:-1]]
    assert repo.client().get(f"{ann.url}?sort=oldest").attributes("data-item")[-1] == ann.works[3]
    ann.press("unpin", ann.works[-1])
    assert repo.client().get(ann.url).attributes("data-item") == ann.works[:10]


def test_a_hidden_entry_leaves_no_trace_for_others_and_can_come_back(repo, ann):
    answer = ann.press("hide", ann.works[0], headers=PARTIAL)
    assert answer.text("[data-focus]").startswith("Show again")
    for client in (repo.client(), repo.client("bob")):
        page = client.fragment(f"{ann.url}?show=hidden")
        assert page.total == 12
        assert not any(trace in page.html for trace in (ann.works[0], "year=2014", "Map", "Hid"))
        assert client.fragment(f"{ann.url}?f.type=Map").total == 0
    hidden = repo.client("admin").get(f"{ann.url}?show=hidden")
    assert hidden.attributes("data-item") == ann.works[:1]
    hidden.submit(press="unhide", selector=".hit-tools")
    assert repo.client().get(ann.url).total == 13


def test_only_the_owner_with_a_token_changes_entries_of_the_list(repo, ann):
    data, url = {"do": "hide", "entry": ann.works[0]}, f"{ann.url}/entries"
    assert ann.owner.post(url, data).status == 400
    bob = repo.client("bob")
    token = bob.get("/").attributes("value", "[name=csrf_token]")[0]
    assert bob.post(url, data | {"csrf_token": token}).status == 403
    assert ann.press("pin", repo.add()).status == 404
    assert ann.press("burn", ann.works[0]).status == 400
    assert selections.selections(ann.uuid) == {}


def test_choices_are_read_once_and_only_for_pages_with_relation_boxes(repo, ann, monkeypatch):
    reads, run = [], selections.run
    monkeypatch.setattr(selections, "run", lambda *args: reads.append(args) or run(*args))
    repo.client().get(f"/items/{ann.works[0]}")
    assert reads == []
    repo.client().get(ann.url)
    assert len(reads) == 1
