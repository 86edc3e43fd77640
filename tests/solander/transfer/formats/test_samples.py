"""Files that real sites and programs wrote. They are not part of the project."""

import pytest

from solander.site import current_site
from solander.store import items
from tests.support.packages import export, load_folder, places, site_state
from tests.support.repo import SAMPLES, Repo, needs_samples

pytestmark = needs_samples

COUNTS = {
    "oai/cambridge.xml": 68,
    "oai/mit.xml": 58,
    "oai/umontreal.xml": 41,
    **{f"bibliographies/{n}.ris": 10 for n in ("endnote", "mendeley", "webofscience", "zotero")},
}


def survives(repo, tmp_path, kinds):
    state, tree = site_state(), places()
    exports = {kind: export(kind)[0] for kind in kinds}
    for data in exports.values():
        assert repo.load(data).counts == {"created": 0, "updated": 0, "unchanged": len(state)}
    for kind, data in exports.items():
        assert Repo(repo.app, tmp_path / kind).load(data).ok
        if kind == "saf":
            assert site_state() == state
        assert kind == "csv" or places() == tree
        assert [(*one[:2], one[2].metadata) for one in site_state()] == [
            (*one[:2], one[2].metadata) for one in state
        ]


def test_answers_bibliographies_registries_structure_and_a_package(repo, tmp_path):
    known = len(current_site().schema.fields)
    assert load_folder(SAMPLES / "registries", strict=True).report.errors == []
    assert len(current_site().schema.fields) > known + 100
    assert repo.load(SAMPLES / "structure/cris.xml").counts == {"communities": 1, "collections": 10}
    assert load_folder(SAMPLES / "saf/nve").counts["created"] == 1
    [item] = items.load_all()
    assert (item.handle, len(item.record.files)) == ("11250/2836938", 3)
    assert len(repo.seen(item.uuid).originals) == 1
    for name, count in COUNTS.items():
        assert repo.load(SAMPLES / name).counts["created"] == count
    assert repo.load(*(SAMPLES / "oai").glob("*.xml")).counts["unchanged"] == 167
    survives(repo, tmp_path, ["csv", "jsonl", "saf"])


@pytest.mark.parametrize(
    ("name", "separator", "count", "kinds"),
    [("maryland-theses", "||", 589, ["jsonl"]), ("cifor", "; ", 1480, ["csv"])],
)
def test_tables(repo, tmp_path, name, separator, count, kinds):
    assert repo.load(SAMPLES / f"csv/{name}.csv", separator=separator).counts["created"] == count
    survives(repo, tmp_path, kinds)
