import pytest

from solander.access import Gate
from solander.access.system import SYSTEM
from solander.content.deposits.duplicates import likely_duplicates
from solander.content.items import set_withdrawn
from solander.sample.parts import metadata
from solander.store.records import Record, Value
from tests.support.reviewing import draft

TITLE = "Tides and sand on the Étang coast, 2020"


def found(repo, fields, name="ada"):
    record = Record(metadata(fields), repo.collection)
    return [one.item.uuid for one in likely_duplicates(Gate(repo.viewer(name)), record)]


@pytest.mark.parametrize(
    ("fields", "likely"),
    [
        ({"dc.title": "TIDES AND SAND ON THE ETANG COAST (2020)"}, True),
        ({"dc.title": "Tides and snad on the Étang coast, 2020"}, True),
        ({"dc.title": "Tides and sand on the Étang coast, 2021"}, False),
        ({"dc.title": "Tides"}, False),
        ({"dc.title": TITLE, "dspace.entity.type": "Project"}, False),
        ({"dc.title": '"*', "dc.identifier.doi": "doi:10.5555/AB.1"}, True),
        ({"dc.identifier.doi": "10.5555/ab"}, False),
        ({}, False),
    ],
)
def test_by_title_or_doi(repo, fields, likely):
    item = repo.add({"dc.identifier.doi": "https://doi.org/10.5555/ab.1"}, title=TITLE)
    assert found(repo, fields) == [item] * likely


def test_nothing_that_the_viewer_may_not_see(repo):
    restricted = repo.add(title=TITLE, visibility="restricted")
    repo.add(title=TITLE, visibility="unlisted")
    set_withdrawn(SYSTEM, repo.add(title=TITLE), True)
    repo.add({"dc.identifier.doi": Value("10.5555/secret", level=2)})
    draft(repo, {"dc.title": TITLE}, name="bob")
    fields = {"dc.title": TITLE, "dc.identifier.doi": "10.5555/secret"}
    assert (found(repo, fields), found(repo, fields, "admin")) == ([], [restricted])


def test_the_deposits_page_warns(repo):
    item, uuid = repo.add(title="Tides"), draft(repo)
    page = repo.client("ada").get(f"/deposits/{uuid}")
    assert page.attributes("href", "#duplicates a") == [f"/items/{item}"]
