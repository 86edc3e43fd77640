import csv
import io

import pytest

from solander.access.system import SYSTEM
from solander.addon import write_metric
from solander.content.configuration import change_setting
from solander.content.items import set_withdrawn
from solander.sample.usage import invent_usage
from solander.store.metrics import measures
from tests.support.layouts import box, layout, tab
from tests.support.usage import ago, used


def totals(page):
    cards = page.all("[data-usage]")
    return {card.get("data-usage"): card.find("strong").text for card in cards}


def table(client, url):
    page = client.get(url)
    assert page.response.mimetype == "text/csv"
    return list(csv.reader(io.StringIO(page.html.removeprefix("\ufeff"))))


def test_an_items_usage_over_each_span(repo):
    uuid, client = repo.add(), repo.client()
    for count, days in ((1, 0), (2, 29), (4, 30), (8, 800)):
        used(uuid, count, days)
    used(uuid, 5, kind="download")
    url = f"/items/{uuid}/statistics"
    assert url in client.get(f"/items/{uuid}").attributes("href", "#sidebar a")
    for by, views in (("days", 3), ("months", 7), ("years", 15)):
        page = client.get(f"{url}?by={by}")
        assert totals(page) == {"view": str(views), "download": "5"}
        header, *rows = table(client, page.attributes("href", ".statistics-bar > a")[0])
        assert header == ["period", "views", "downloads"]
        assert sum(int(row[1]) for row in rows) == views
        assert len(rows) == len(page.all("#usage tbody tr")) == len(page.all(".chart rect")) / 2
    days = table(client, f"{url}/usage.csv?by=days")
    assert (days[1], days[-1]) == ([ago(29), "2", "0"], [ago(0), "1", "5"])
    assert client.get(f"{url}?by=ages").status == 404


def test_places_sum_their_own_and_mapped_items_once_and_no_withdrawn_one(repo):
    other, client = repo.add_collection("Theses"), repo.client()
    used(repo.add(title="Own"), 1)
    used(repo.add(title="=SUM(A1) <b>", collection=other, mapped=(repo.collection,)), 2)
    used(repo.add(title="Elsewhere", collection=other), 4)
    used(repo.add(title="Gone", withdrawn=True), 8)
    places = {f"/collections/{repo.collection}": 3, f"/communities/{repo.community}": 7, "": 7}
    for place, views in places.items():
        assert f"{place}/statistics" in client.get(place or "/").attributes("href", "#sidebar a")
        assert totals(client.get(f"{place}/statistics"))["view"] == str(views)
    assert client.get("/statistics").texts("#top-view a") == ["Elsewhere", "=SUM(A1) <b>", "Own"]
    rows = table(client, f"/collections/{repo.collection}/statistics/items.csv")
    assert [row[3:] for row in rows[1:]] == [["'=SUM(A1) <b>", "2"], ["Own", "1"]]
    assert client.get(f"/communities/{other}/statistics").status == 404


@pytest.mark.parametrize(
    "parts",
    [
        [box("m", type="METRICS", metrics=("view", "cited"), level="owner")],
        [box("m", type="METRICS", metrics=("view", "cited"), condition="not has_files")],
        [box("m", type="METRICS", metrics=("other",))],
        [
            box("m", type="METRICS", metrics=("view", "cited")),
            box("b", "dc.title"),
            tab("main", "m"),
            tab("own", "b", subtype="secret"),
        ],
    ],
    ids=["owner", "condition", "unnamed", "subtype"],
)
def test_a_restricted_figure_is_in_no_page_file_or_sum(repo, parts):
    repo.lay_out(layout(*parts))
    uuid, client = repo.add({"dc.type": "secret"}, files=[repo.file()]), repo.client()
    used(uuid, 777)
    write_metric(uuid, "cited", 777)
    used(repo.add(entity="Project"), 5)
    own = f"/items/{uuid}/statistics"
    assert totals(client.get(own)) == {}
    assert not client.get(own).all("#history")
    assert {len(row) for row in table(client, f"{own}/usage.csv")} == {1}
    assert len(table(client, f"{own}/metrics.csv")) == 1
    assert totals(client.get("/statistics"))["view"] == "5"
    assert [row[-1] for row in table(client, "/statistics/items.csv")] == ["total", "5"]
    assert totals(repo.client("admin").get("/statistics"))["view"] == "782"


def test_metrics_for_signed_in_people_only(repo):
    uuid = repo.add({"dc.description.abstract": "Text"})
    used(uuid, 3)
    change_setting(SYSTEM, "metrics.signed_in_only", "true")
    anyone, reader = repo.client(), repo.client("reader")
    files = ("", "/usage.csv")
    for url in (
        *(f"/items/{uuid}/statistics{end}" for end in (*files, "/metrics.csv")),
        *(f"/statistics{end}" for end in (*files, "/items.csv")),
    ):
        assert anyone.get(url).headers["Location"].startswith("/login")
        assert reader.get(url).status == 200
    for url in ("/", f"/items/{uuid}"):
        assert not anyone.get(url).all("[href$=statistics], [data-tab=indicators]")
    assert not anyone.get(f"/items/{uuid}/boxes/metrics").all(".metric")
    assert reader.get(f"/items/{uuid}/boxes/metrics").texts(".metric-count") == ["3"]


def test_a_withdrawn_item_has_no_statistics_and_an_unused_site_says_so(repo):
    uuid, client = repo.add(withdrawn=True), repo.client()
    for end in ("", "/usage.csv", "/metrics.csv"):
        assert client.get(f"/items/{uuid}/statistics{end}").status == 404
    assert "Nothing was counted" in client.get("/statistics").text(".empty")


def test_invented_usage_has_downloads_only_where_there_is_a_file(repo):
    bare, filed = repo.add(), repo.add({"dc.date.issued": "2020"}, files=[repo.file()])
    invent_usage([bare, filed], active_days=365)
    assert {one.type for one in measures(bare)} == {"view"}
    figures = {one.type: one for one in measures(filed)}
    assert 0 < figures["download"].count < figures["view"].count
    assert 7 <= figures["view"].week < figures["view"].month


def test_a_slow_sum_is_kept_until_an_item_changes(repo, monkeypatch):
    monkeypatch.setattr("solander.access.usage.SLOW", -1)
    one, two, client = repo.add(), repo.add(), repo.client()
    used(one, 1)
    assert totals(client.get("/statistics"))["view"] == "1"
    used(two, 2)
    assert totals(client.get("/statistics"))["view"] == "1"
    set_withdrawn(SYSTEM, one, True)
    assert totals(client.get("/statistics"))["view"] == "2"
