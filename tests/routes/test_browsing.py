import random
from urllib.parse import urlencode

import pytest

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.search import browsing, follower
from solander.site.discovery import SearchOptions
from solander.site.layout.types import Layout
from solander.store.records import Value
from tests.routes.test_sitemap import admits

AUTHOR, DATE = "dc.contributor.author", "dc.date.issued"
TITLES, VALUES = ".hit-title", ".browse-values span[dir]"


def walk(client, url, selector, way="next"):
    pages = []
    while url:
        page = client.get(url)
        pages.append(page.texts(selector))
        url = next(iter(page.attributes("href", f"a[rel={way}]")), None)
    return [text for page in (pages if way == "next" else pages[::-1]) for text in page]


@pytest.fixture
def shelf(repo):
    """Item n has the title "Part n", two authors and, unless it is the last, a date."""
    for n in random.Random(1).sample(range(1, 66), 65):
        date = f"{1950 + n}-06" if n < 65 else None
        repo.add({AUTHOR: [f"Name {n}, A", "Ito, K"], DATE: date}, title=f"Part {n}")
    return repo.client()


def parts(numbers):
    return [f"Part {n}" for n in numbers]


def test_titles_are_filed_as_in_a_library(repo):
    titles = [
        "9 lives",
        "10 lives",
        Value("Die Ebbe", "de"),
        Value("L’étang", "fr"),
        "<i>Fucus</i> beds",
        "The kelp",
        "“Łódź”",
        "Море",
        "???",
    ]
    uuids = [repo.add(title=title) for title in reversed(titles)][::-1]
    page = repo.client().get("/browse/title")
    assert (page.attributes("data-item"), page.total) == (uuids, 9)
    assert page.texts(".browse-jump a[href]") == ["0–9", "E", "F", "K", "L", "М"]
    assert repo.client().get("/browse/title?starts=the+Kel").attributes("data-item") == uuids[5:]


def test_every_index_is_walked_whole_in_both_directions(shelf):
    names = ["Ito, K", *(f"Name {n}, A" for n in range(1, 66))]
    for url, selector, expected in (
        ("title?", TITLES, parts(range(1, 66))),
        ("title?order=desc", TITLES, parts(range(65, 0, -1))),
        ("date?", TITLES, parts([*range(64, 0, -1), 65])),
        ("date?order=asc", TITLES, parts(range(1, 66))),
        ("author?value=Ito,+K", TITLES, parts([*range(64, 0, -1), 65])),
        ("author?", VALUES, names),
        ("author?order=desc", VALUES, names[::-1]),
    ):
        assert walk(shelf, f"/browse/{url}", selector) == expected, url
        back = walk(shelf, f"/browse/{url}&page=last", selector, "prev")
        assert (set(back), back[-5:]) == (set(expected), expected[-5:]), url
    numbered = [shelf.get(f"/browse/title?page={n}").texts(TITLES) for n in (1, 2, 3, 999)]
    assert [title for page in numbered for title in page] == parts(range(1, 66))
    assert shelf.get("/browse/author?page=2").texts(VALUES) == names[60:]


def test_a_far_page_is_found_by_its_drawer(repo, monkeypatch):
    words = ["A", "A b", "Ab", "Kelp", "Kelp", "9", "Море", "???", "Zostera"]
    for word in random.Random(1).choices(words, k=130):
        repo.add(title=word)
    client = repo.client()
    urls = [f"/browse/title?order={way}&page={n}" for way in ("asc", "desc") for n in range(1, 8)]
    counted = [client.get(url).attributes("data-item") for url in urls]
    assert len({uuid for page in counted for uuid in page}) == 130
    monkeypatch.setattr(browsing, "FAR", -1)
    assert [client.get(url).attributes("data-item") for url in urls] == counted


def test_equal_titles_are_not_lost_between_pages(repo):
    for _n in range(25):
        repo.add(title="Editorial")
    assert len(walk(repo.client(), "/browse/title", TITLES)) == 25


@pytest.mark.parametrize(
    ("url", "first"),
    [
        ("date?starts=1990", "Part 40"),
        ("date?starts=1990-05", "Part 39"),
        ("date?starts=1990-07&order=asc", "Part 41"),
        ("title?starts=part+30", "Part 30"),
        ("title?starts=P&order=desc", "Part 65"),
        ("title?starts=Z", "Part 61"),
    ],
)
def test_jumping(shelf, url, first):
    page = shelf.fragment(f"/browse/{url}")
    assert (page.texts(TITLES)[0], page.total) == (first, 65)


def test_a_date_that_cannot_be_read_is_explained(shelf):
    assert "2024-05" in shelf.get("/browse/date?starts=spring").text("#starts-error")


def test_values_have_counts_in_a_scope_and_lead_to_their_items(repo):
    other = repo.add_collection("Other")
    first = repo.add({"dc.subject": ["Kelp", "The Arctic"], "dc.subject.mesh": "Kelp"})
    repo.add({"dc.subject": ["Kelp", "x"]}, collection=other)
    client = repo.client()
    assert client.get("/browse/subject").texts(".browse-values a") == [
        "The Arctic 1",
        "Kelp 2",
        "x 1",
    ]
    menu = client.get(f"/collections/{repo.collection}").attributes("href", "a")
    url = f"/browse/subject?scope={repo.collection}"
    assert url in menu
    links = client.get(url).attributes("href", ".browse-values a")
    page = client.get(links[1])
    assert (len(links), page.attributes("data-item"), page.total) == (2, [first], 1)
    csv = client.get(page.attributes("href", ".list-download a")[0])
    assert csv.headers["X-Total-Count"] == "1"


@pytest.mark.parametrize("small", [follower.SMALL, 0])
def test_nothing_tells_of_what_the_viewer_cannot_see(repo, monkeypatch, small):
    repo.add({AUTHOR: ["Ito", Value("Жуков", level=2)], "dc.subject": "Kelp", DATE: "2001"})
    closed = {AUTHOR: ["Ito", "Quill"], DATE: "1777"}
    repo.add(closed, title="Quiet", visibility="restricted")
    repo.add(closed, title="Quiet", visibility="unlisted")
    client = repo.client()
    assert client.get("/browse/author").texts(".browse-values a") == ["Ito 1"]
    for name, jump in (("author", "I"), ("title", "T"), ("date", "2001")):
        assert client.get(f"/browse/{name}").texts(".browse-jump a[href]") == [jump]
    assert repo.client("admin").get("/browse/author").texts(".browse-values a") == [
        "Ito 2",
        "Quill 1",
    ]
    monkeypatch.setattr(follower, "SMALL", small)  # with 0, the index stays behind
    assert "Kelp" in client.get("/browse/subject").text("main")
    repo.lay_out(Layout())
    change_setting(SYSTEM, "metadata.hidden", "dc.subject")
    assert "Kelp" not in client.get("/browse/subject").text("main")


def test_any_page_is_a_few_links_away_that_robots_may_follow(shelf, monkeypatch):
    monkeypatch.setattr(
        "solander.ui.browsing.search_options", lambda _s: SearchOptions(page_size=2)
    )
    robots, reached, found = shelf.get("/robots.txt").html, {"/browse/date"}, set()
    assert shelf.get("/").all('a[href="/browse/date"]')
    for _hop in range(2):  # of 33 pages: one for each digit
        links = (shelf.get(url).attributes("href", ".browse-pages a") for url in reached)
        reached = {url for page in links for url in page if admits(robots, url)}
    for url in reached:
        found.update(shelf.get(url).attributes("data-item"))
    assert len(found) == 65
    for url in shelf.get("/browse/author").attributes("href", ".browse-values a, .pager a"):
        assert admits(robots, url)
    assert not any(admits(robots, url) for url in ("/search/facets/author", "/theme?name=a"))


def test_dspaces_addresses(repo):
    place = repo.collection
    for old, new in {
        "/browse": "date",
        "/browse/dateissued?bbm.page=3&bbm.rpp=40&bbm.sd=ASC": "date?order=asc&page=5",
        "/browse?type=author&value=Ito&order=ASC&rpp=20": "author?value=Ito",
        "/jspui/browse?type=title&offset=40": "title?page=3",
        "/xmlui/browse?type=subject&starts_with=K": "subject?starts=K",
        f"/browse/author?scope={place}&startsWith=b": f"author?scope={place}&starts=b",
        "/browse/author?value=Ito&bbm.return=1": "author?value=Ito",
        f"/collections/{place}/browse/srsc": f"subject?scope={place}",
    }.items():
        answer = repo.client().get(old)
        assert (answer.status, answer.headers["Location"]) == (301, f"/browse/{new}")
    assert repo.client().get("/browse/colour").status == 404
    assert repo.client().get("/browse/date?scope=nowhere").status == 404


def test_no_argument_is_an_error(repo):
    change_setting(SYSTEM, "limits.enabled", False)
    repo.add({AUTHOR: "Ito", DATE: "2001"})
    rng, client = random.Random(3), repo.client()
    pieces = ["", "!", "0", "9" * 18, "to", "OR", " ", '"', "*", "]", "\0", "ж", "²", "\U0010ffff"]
    for _round in range(200):
        keys = rng.sample(["at", "starts", "page", "value"], rng.randint(1, 2))
        args = {key: "".join(rng.choices(pieces, k=rng.randint(1, 2))) for key in keys}
        name, order = rng.choice(["date", "title", "author"]), rng.choice(["asc", "desc"])
        url = f"/browse/{name}?order={order}&{urlencode(args)}"
        assert client.fragment(url).status == 200, url
