"""Files that real DSpace sites wrote. They are not part of the project."""

import pytest

from solander.access.system import SYSTEM
from solander.content.people import add_group
from solander.search.follower import catch_up
from solander.store import items
from tests.support.crawling import crawl
from tests.support.repo import SAMPLES, needs_samples

pytestmark = needs_samples

WORKBOOKS = {
    "cris-2026": (31, 65, 185),
    "cris-2021": (22, 49, 134),
    "synsicris": (86, 257, 470),
    "yaroslavl": (27, 59, 143),
}
# The places of the faults, as the spreadsheet numbers its rows.
FAULTY = {
    "empty": ["tab", "boxpolicy"],
    "empty-sheets": ["box2metadata row 1, RENDERING", "tab row 1, ENTITY"],
    "missing-group-column": ["tabpolicy row 1, GROUP", "boxpolicy row 1, GROUP"],
    "invalid-group-value": ["tabpolicy row 2, GROUP"],
    "invalid-metadata-and-group-column": ["boxpolicy row 4, METADATA", "tabpolicy row 2, METADATA"],
    "missing-mandatory-metadata-fields": [
        f"{place}, METADATA"
        for place in (
            "box2metadata row 4",
            "box2metadata row 7",
            "metadatagroups row 3",
            "boxpolicy row 3",
            "tabpolicy row 2",
        )
    ],
    "invalid-rendering": [
        *(f"box2metadata row {row}, RENDERING" for row in (2, 4, 8, 9, 11, 15)),
        *(f"metadatagroups row {row}, RENDERING" for row in (6, 7)),
    ],
    "invalid-tabs": [
        "tab row 2, SECURITY",
        "box row 4, TYPE",
        "tab2box row 2, TAB",
        "box2metadata row 14, BUNDLE",
    ],
}


@pytest.mark.parametrize("name", WORKBOOKS)
def test_a_workbook_imports_and_no_page_of_the_demo_fails_under_it(demo, name):
    outcome = demo.load(SAMPLES / "layouts" / f"{name}.xls")
    assert (outcome.report.errors, tuple(outcome.counts.values())) == ([], WORKBOOKS[name])
    assert crawl(demo.client()) > 300
    assert crawl(demo.client("admin"), every=4) > 100


@pytest.mark.parametrize("name", FAULTY)
def test_the_faulty_workbooks_are_refused(repo, name):
    errors = repo.load(SAMPLES / "layouts" / "checks" / f"{name}.xls", strict=True).report.errors
    assert set(FAULTY[name]) <= {error.where for error in errors}


@pytest.mark.parametrize("name", ["valid-layout-with-3-tabs", "export-valid-layout-with-3-tabs"])
def test_the_valid_workbooks_pass_strictly(repo, name):
    add_group(SYSTEM, "Researchers")
    outcome = repo.load(SAMPLES / "layouts" / "checks" / f"{name}.xls", strict=True)
    assert (outcome.report.errors, outcome.counts) == ([], {"tabs": 3, "boxes": 6, "fields": 13})


def test_cifor(repo):
    repo.load(SAMPLES / "layouts" / "cris-2026.xls")
    assert (
        repo.load(SAMPLES / "csv" / "cifor.csv", separator="; ", collection="CIFOR").counts[
            "created"
        ]
        == 1480
    )
    for item in items.load_all():
        assert len(item.record.metadata["dc.title"]) == 1
        assert len(item.record.metadata.get("dc.description.abstract", ())) <= 1
    catch_up()
    client = repo.client("admin")
    [uuid] = client.found("Shewa")
    assert repo.client().get(f"/items/{uuid}").attributes("data-box")[:2] == ["heading", "details"]
    client.get(f"/items/{uuid}/boxes/heading/edit").submit({"dc.title-0": "Quillwort farms"})
    assert client.found("quillwort") == [uuid]


def test_maryland(repo):
    outcome = repo.load(SAMPLES / "csv" / "maryland-theses.csv")
    assert outcome.counts["created"] == 589
    assert any("filename" in warning.message for warning in outcome.report.warnings)
