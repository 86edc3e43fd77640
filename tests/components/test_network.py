from solander.access.system import SYSTEM
from solander.content.editions import create_edition
from solander.store.database import writing
from solander.store.records import Value
from solander.ui import coauthors
from tests.support.layouts import box, layout
from tests.support.repo import SAMPLES, link, needs_samples

ON = {"dspace.networklab.enabled": "true"}


def work(repo, *authors, **record):
    values = [one if isinstance(one, Value) else link("A name", one) for one in authors]
    return repo.add({"dc.contributor.author": values}, **record)


def network(repo, uuid, viewer=None):
    return repo.client(viewer).fragment(f"/items/{uuid}/boxes/network")


def test_only_readable_works_and_public_links_count(repo):
    me = repo.add(ON, entity="Person")
    ann, bob, cy = (repo.add(entity="Person", title=name) for name in ("<Ann>", "Bob", "Cy"))
    gone = repo.add(entity="Person", title="Gone", withdrawn=True)
    create_edition(SYSTEM, work(repo, me, bob, ann, bob), "Counts once")
    work(repo, bob, me, gone, Value("Unlinked"))
    work(repo, me, cy, withdrawn=True)
    work(repo, me, Value("Cy", None, cy, 600, level=2))
    work(repo, Value("Me", None, me, 600, level=2), cy)
    work(repo, me, link("Cy", cy, confidence=300))
    for viewer in (None, "admin"):
        page = network(repo, me, viewer)
        assert page.texts("tbody th, tbody td") == ["Bob", "2", "<Ann>", "1"]
        assert page.attributes("href", "svg a") == [f"/items/{bob}", f"/items/{ann}"]
        assert len(page.all(".network-tie")) == 1


def test_the_flag_or_the_option_gives_it_content(repo):
    alone = repo.add(ON, entity="Person")
    off, other = (repo.add({"dspace.networklab.enabled": "false"}, entity="Person") for _ in "ab")
    work(repo, off, other)
    assert "No co-authors yet" in network(repo, alone).text()
    assert network(repo, off).status == 404
    repo.lay_out(layout(box("network", type="NETWORKLAB", options={"always": True})), "Person")
    assert len(network(repo, off).all("svg a")) == 1
    assert network(repo, repo.add(entity="Person")).status == 404


def test_it_is_bounded_and_says_so(repo, monkeypatch):
    monkeypatch.setattr(coauthors, "MOST_WORKS", 30)
    with writing():
        me = repo.add(ON, entity="Person")
        for _ in range(40):
            work(repo, me, repo.add(entity="Person", title="Featherstonehaugh, A."))
    page = network(repo, me)
    assert (page.texts("svg a text"), len(page.all("tbody tr"))) == (["Feathersto…"] * 12, 25)
    assert "latest 30 of 40 works" in page.text()


@needs_samples
def test_the_real_workbook_which_has_this_box_imports_strictly(repo):
    report = repo.load(SAMPLES / "layouts" / "cris-2026.xls", strict=True).report
    assert report.errors == []
