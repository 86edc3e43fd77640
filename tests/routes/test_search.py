from urllib.parse import urlencode

import pytest
from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content.editions import create_edition
from solander.content.grants import grant
from solander.content.items import save_item, set_withdrawn
from solander.search import follower
from solander.search.follower import catch_up
from solander.site.discovery import OfferedFacet, SearchOptions
from solander.store.jobs import run_next
from solander.store.records import Policy
from solander.ui.searching import listing
from tests.support.layouts import box, layout


def search(client, path="/search", **asked):
    return client.get(f"{path}?{urlencode(asked, doseq=True)}")


def values(page, name):
    return page.texts(f'[data-facet="{name}"] li')


def follow(page, selector, text):
    [link] = [one for one in page.all(selector) if text in one.text_content()]
    return page.client.get(link.get("href"))


@pytest.fixture
def shelf(repo):
    for n in range(30):
        fields = {
            "dc.contributor.author": [f"Author {n:02}", *(["Moreau, Élise"] if n < 4 else [])],
            "dc.date.issued": str(2000 + n % 10),
            "dc.language.iso": ("en_US", "eng", "de")[n % 3],
            "dc.subject": "Seaweed",
        }
        repo.add(fields, title=f"Kelp {n}")
    return repo.client()


def test_facets_narrow_and_let_go(shelf):
    page = search(shelf, query="kelp")
    assert values(page, "language") == ["English 20", "German 10"]
    assert values(page, "subject") == []  # it would narrow nothing
    assert all("nofollow" in rel for rel in page.attributes("rel", ".facets a"))
    page = follow(page, ".facets a", "German")
    assert (page.total, page.texts(".chosen li")) == (10, ["German"])
    assert follow(page, ".facets a", "German").total == 30
    assert search(shelf, **{"f.language": "en", "f.author": "Moreau, Élise"}).total == 3


def test_years_have_a_histogram_and_a_range(shelf):
    bars = search(shelf).all(".histogram a")
    assert [bar.get("title") for bar in bars] == [f"{2000 + n}: 3" for n in range(10)]
    assert shelf.get(bars[2].get("href")).total == 3
    for first, last, total in (("2002", "2004", 9), ("2004", "2002", 9), ("2008", "", 6)):
        assert search(shelf, **{"from": first, "to": last}).total == total
    assert follow(search(shelf, to="2001"), ".chosen a", "Until 2001").total == 30


def test_more_lists_every_value_and_has_a_filter(shelf):
    first = follow(search(shelf, query="kelp"), "[data-facet=author] a", "Show more")
    second = follow(first, "main a", "Next")
    assert len({*first.texts(".facets li"), *second.texts(".facets li")}) == 31
    page = search(shelf, "/search/facets/author", query="kelp", begins="eli mor")
    assert page.texts(".facets li") == ["Moreau, Élise 4"]
    assert follow(page, ".facets a", "Moreau").total == 4
    assert search(shelf, "/search/facets/language", begins="ger").texts(".facets li") == [
        "German 10"
    ]
    assert shelf.get("/search/facets/dc.rights").status == 404


def test_pages_end_at_the_limit(shelf, monkeypatch):
    monkeypatch.setattr(listing, "DEEPEST_HIT", 20)
    page = search(shelf, page=2)
    assert (page.total, len(page.all("[data-item]")), page.all("[rel~=next]")) == (30, 20, [])
    assert "The pages end here" in page.text("main")


def test_suggestions_offer_titles_authors_and_subjects(shelf, repo):
    def offered(text, **more):
        return search(shelf, "/search/suggestions", query=text, **more).texts("[role=option]")

    assert offered("eli") == ["Moreau, Élise Author"]
    assert offered("seaw") == ["Seaweed Subject"]
    assert offered("kel 29") == ["Kelp 29 Publication"]
    assert offered("kel", scope=repo.add_collection("Empty")) == []


def test_an_empty_result_offers_ways_on(shelf, repo):
    def advice(**asked):
        return search(shelf, **asked).texts(".search-empty li")

    repo.add(title="Walrus", visibility="restricted")
    assert advice(query="author:moraeu kelp") == ["Did you mean “author:moreau kelp”? 4 items"]
    assert advice(query="walrsu") == []
    assert advice(query="kelp", to="1900") == ["Remove the filter Until 1900 30 items"]
    assert advice(query="moreau quartz") == ["Search for any of the words 4 items"]
    assert advice(query="kelp", scope=repo.add_collection("Empty")) == [
        "Search in Faculty 30 items",
        "Search the whole repository instead 30 items",
    ]


def test_the_advanced_form_writes_a_query(shelf):
    rows = {"field": ["author", "title"], "join": ["must", "not"], "words": ["élise mor*", "1"]}
    page = search(shelf, "/search/advanced", go="", any="kelp OR(", none="moss", to="2002", **rows)
    page = shelf.get(page.headers["Location"])
    assert page.one("#query").value == '(kelp OR "OR(") -moss author:(élise mor*) -title:"1"'
    assert page.total == 2


def test_passages_come_from_what_the_viewer_may_read(repo):
    closed = replace(repo.file("b.txt", b"sealed otters"), policies=(Policy(start="2999-01-01"),))
    text = b"filler " * 1500 + b"where <b>otters</b> sleep"
    repo.add(files=[closed, repo.file("a.txt", text)], title="Notes")
    repo.add({"dc.description.abstract": "Éstuaries & 東京 京都 <i>mud</i>"}, title="An estuary")
    while run_next():
        pass
    client = repo.client()
    page = search(client, query="otter")
    assert page.text(".hit-excerpt").endswith("filler where <b>otters</b> sleep")
    assert (page.texts("mark"), search(client, query="sealed").total) == (["otters"], 0)
    assert search(client, query="estuary 東京 OR NOT mud").texts("mark") == [
        "estuary",
        "Éstuaries",
        "東京",
    ]
    assert search(client, query="title:estu*").texts("mark") == ["estuary"]


def test_staff_filter_by_status_within_their_rights(repo):
    other = repo.add_collection("Other")
    embargoed = replace(repo.file(), policies=(Policy(start="2999-01-01"),), listed=False)
    for collection in (repo.collection, other):
        repo.add(title="kelp", collection=collection, visibility="unlisted")
        repo.add(title="kelp", collection=collection, visibility="restricted")
        repo.add(title="kelp", collection=collection, files=[embargoed])
        set_withdrawn(SYSTEM, repo.add(title="kelp", collection=collection), True)
    repo.add(title="kelp", visibility="unlisted", owner="owner")
    grant(SYSTEM, repo.account("reader").uuid, "reader", "place", other)
    grant(SYSTEM, repo.account("manager").uuid, "collection-manager", "place", other)
    expected = {
        None: (0, 0, 0, 0),
        "stranger": (0, 0, 0, 0),
        "owner": (0, 0, 1, 0),
        "reader": (1, 1, 1, 0),
        "manager": (1, 1, 1, 1),
        "admin": (2, 2, 3, 2),
    }
    for name, counts in expected.items():
        client = repo.client(name)
        page = search(client, query="kelp")
        assert page.total == 2 + counts[0]
        assert [int(text.split()[-1]) for text in values(page, "status")] == [
            n for n in counts if n
        ]
        for status, count in zip(listing.STATUSES, counts, strict=True):
            page = search(client, query="kelp", status=status)
            assert (page.total, len(page.all("[data-item]"))) == (count, count), (name, status)


def test_only_the_latest_version_is_listed(repo):
    repo.lay_out(layout(box("b", "dc.title"), box("v", type="VERSIONING")))
    first = repo.add({"dc.identifier.doi": "10.5555/one"}, title="kelp")
    second, client = create_edition(SYSTEM, first, "More"), repo.client()
    assert (client.found("kelp"), client.found("10.5555/one")) == ([second], [first])
    assert search(client, query="kelp", versions="all").total == 2
    save_item(SYSTEM, second, 1, replace(repo.stored(second), visibility="restricted"))
    assert client.found("kelp") == [first]


@pytest.mark.parametrize("by", ["layout", "withdrawal"])
def test_what_is_hidden_is_gone_from_the_very_next_answer(repo, monkeypatch, by):
    def answers(word):
        queries = ("subject:{}", "{}*", "subject:[{} TO {}]", "subject:* kelp", "{}s", "{}x")
        pages = [search(client, query=one.format(word, word)) for one in queries]
        lists = [
            search(client, f"/search/{path}", query=word[:5] * (path == "suggestions"))
            for path in ("suggestions", "facets/subject")
        ]
        return [
            *(
                page.total + len(page.all(".search-empty li a[href*=secret]:not([href*=status])"))
                for page in pages[:5]
            ),
            "“secret”" in pages[5].text(".search-empty"),
            *(len(page.all("[role=option], .facets li")) for page in lists),
        ]

    uuid, client = repo.add({"dc.subject": "secret"}, title="kelp"), repo.client()
    assert all(answers("secret"))
    catch_up()
    monkeypatch.setattr(follower, "SMALL", 0)
    if by == "layout":
        repo.lay_out(layout(box("t", "dc.title"), box("b", "dc.subject", level="admin")))
    else:
        set_withdrawn(SYSTEM, uuid, True)
    assert not any(answers("secret"))
    assert (
        search(client, query="kelp -subject:secret").total
        == search(client, query="kelp -subject:other").total
    )


def test_an_administrator_changes_the_facets_in_a_draft(shelf, repo):
    repo.publish("search", "site", SearchOptions((OfferedFacet("year"), OfferedFacet("language"))))
    admin = repo.client("admin")
    page = admin.get("/admin/search")
    refused = page.submit({"facet-0-size": "0", "facet-1-label": "Tongue"}, press="save")
    assert (refused.status, refused.one("#facet-1-label").value) == (422, "Tongue")
    assert "from 1 to 50" in refused.text(".error-summary")
    added = page.submit({"new": "dc.title", "sorts": ["-dc.title", "date"]}, press="add")
    assert page.submit(press="save").status == 409
    page = added.submit({"facet-2-label": "Name", "facet-2-size": "2"}, press="up:dc.title")
    page.submit({"page_size": "3"}, press="remove:year")
    assert search(shelf).texts(".facets summary") == ["Year", "Language"]
    review = admin.get("/admin/draft")
    assert "The facets are now: dc.title, language." in review.text("main")
    review.submit()
    page = search(shelf)
    assert page.texts(".facets summary") == ["Name", "Language"]
    assert len(values(page, "dc.title")) == 2
    assert page.texts(".hit-title") == ["Kelp 29", "Kelp 28", "Kelp 27"]
    assert repo.client("stranger").get("/admin/search").status == 403


def test_the_order_by_title_is_that_of_browsing(repo):
    titles = ("An Ocean", "Reef 9", "Reef 10", "The Tide", "Über Algen")
    uuids = {title: repo.add(title=title) for title in sorted(titles, reverse=True)}
    for url in ("/search?sort=title", "/browse/title"):
        assert repo.client().get(url).attributes("data-item") == [uuids[one] for one in titles]
