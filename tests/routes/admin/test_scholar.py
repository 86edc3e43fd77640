from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content.grants import grant
from solander.content.items import save_item
from solander.store.database import run
from solander.store.derivatives import Derived, keep_derived
from solander.store.records import Value
from solander.ui import scholar_report
from tests.support.citing import ARTICLE, PDF
from tests.support.layouts import box, layout, tab

URL = "/admin/scholar"


def article(repo, *without, **record):
    fields = {field: value for field, value in ARTICLE.items() if field not in without}
    return repo.add(fields, **record)


def listed(client, cause=""):
    return client.get(f"{URL}?cause={cause}").attributes("data-item")


def test_the_report_says_which_items_are_skipped_and_why(repo):
    scan = repo.file("scan.pdf", PDF + b" scan")
    keep_derived(scan.sha256, Derived())
    abstract = "dc.description.abstract"
    article(repo)
    article(repo, abstract, files=[repo.file("a.pdf", PDF)])
    large = article(repo, files=[replace(repo.file("a.pdf", PDF), size=6_000_000)])
    undated, bare = article(repo, "dc.date.issued"), article(repo, abstract, files=[scan])
    shy = repo.add(ARTICLE | {"dc.contributor.author": Value("Shy, Al", level=2)})
    for others in ({"entity": "Person"}, {"entity": "Product"}, {"visibility": "restricted"}):
        repo.add(**others)
    admin = repo.client("admin")
    assert listed(admin) == [shy, bare, undated]
    causes = {"author": shy, "year": undated, "empty": bare, "scanned": bare, "large": large}
    assert all(listed(admin, cause) == [uuid] for cause, uuid in causes.items())
    assert admin.get(URL).texts(".scholar-causes .count") == list("30111011")
    table = admin.get(f"{URL}.csv?cause=year").html.splitlines()
    assert (len(table), '"Articles","No year of publication"' in table[1]) == (2, True)
    assert admin.get(f"{URL}?cause=other").status == 404


def test_it_follows_edits_deletions_and_layouts(repo):
    good, mended, gone = article(repo), repo.add(), repo.add()
    admin = repo.client("admin")
    assert admin.get(URL).total == 2
    save_item(SYSTEM, mended, 1, repo.stored(good))
    run("DELETE FROM item WHERE uuid = ?", gone)
    assert admin.get(URL).total == 0
    boxes = box("t", "dc.title"), box("a", "dc.description.abstract")
    repo.lay_out(layout(*boxes, tab("first", "t"), tab("second", "a")))
    assert listed(admin, "folded") == [mended, good]


def test_a_large_site_is_read_in_slices_and_listed_in_pages(repo, monkeypatch):
    monkeypatch.setattr(scholar_report, "SLICE", 0)
    monkeypatch.setattr(scholar_report, "BATCH", 20)
    uuids, admin = [repo.add() for _number in range(51)], repo.client("admin")
    assert admin.get(f"{URL}.csv").status == 303
    assert admin.get(URL).one("progress").get("value").startswith("0.78")
    second = admin.get(URL + admin.get(URL).one(".pager [rel=next]").get("href"))
    assert (second.total, second.attributes("data-item")) == (51, uuids[:1])


def test_a_manager_sees_their_own_collections(repo):
    own = repo.add()
    repo.add(collection=repo.add_collection("Other"), owner="ann")
    grant(SYSTEM, repo.account("meg").email, "collection-manager", "place", repo.collection)
    manager = repo.client("meg")
    assert (listed(manager), manager.get(URL).texts(".scholar-causes .count")[0]) == ([own], "1")
    assert len(manager.get(f"{URL}.csv").html.splitlines()) == 2
    assert repo.client("ann").get(URL).status == repo.client("ann").get(f"{URL}.csv").status == 403
