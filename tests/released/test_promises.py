"""What a release stored still opens, and what it offered is still there."""

import json
import tarfile
from pathlib import Path

import msgspec
import pytest

from solander.content.upkeep.check import check_site
from solander.search.follower import catch_up
from solander.store import deposits, items
from solander.store.metrics import measures
from tests.released.make import PASSWORD
from tests.released.surface import surface
from tests.support.repo import Repo

each_release = pytest.mark.parametrize(
    "release", sorted(Path(__file__).parent.glob("*.json")), ids=lambda path: path.stem
)


def plain(value):
    return json.loads(msgspec.json.encode(value))


@each_release
def test_no_public_name_has_gone(flask_app, release):
    today = surface(flask_app)
    for kind, names in json.loads(release.read_text())["offers"].items():
        assert names
        assert sorted(set(names) - set(today[kind])) == [], kind


@each_release
def test_its_data_opens_whole_and_passes_the_check(flask_app, release, tmp_path):
    holds = json.loads(release.read_text())["holds"]
    with tarfile.open(release.with_suffix(".tar.gz")) as packed:
        packed.extractall(tmp_path, filter="data")
    repo = Repo(flask_app, tmp_path)
    assert check_site().faults == []
    assert holds["history"] == {
        item.uuid: plain([[one.handle, one.record] for one in items.earlier(item, 1, 99)])
        for item in items.load_all()
    }
    deposit = holds["deposit"]["uuid"]
    assert holds["deposit"].items() <= plain(deposits.load(deposit)).items()
    assert [one.count for one in measures(holds["paper"])] == [7]

    reader, ada, paper = repo.client(), repo.client(), f"/items/{holds['paper']}"
    ada.sign_in("ada@example.org", PASSWORD)
    page = reader.get(paper)
    assert "Invented repository" in page.text("title")
    assert "Invented files" in page.text("main")
    assert reader.get(f"{paper}/files/3/paper.txt").html == "The invented text of paper.txt"
    assert [one.get(f"{paper}/files/2/closed.txt").status == 200 for one in (reader, ada)] == [0, 1]
    assert "Half-written thesis" in ada.get(f"/deposits/{deposit}").text("main")
    assert reader.found("kelp") == [holds["paper"]]
    assert [len(one.found("closed report")) for one in (reader, ada)] == [0, 1]
    catch_up()
    assert check_site().faults == []
