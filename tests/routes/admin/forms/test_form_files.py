"""Uploading and downloading DSpace's XML in the form designer."""

import io
import zipfile

import pytest

from solander.access.system import SYSTEM
from solander.content.grants import grant
from solander.content.tree import create_node
from solander.site import current_site
from solander.site.deposit.shelf import Shelf, name_and_place
from solander.site.deposit.types import DepositMapping, Input, Stage
from solander.site.drafts import draft_site, drafts
from tests.support import submission as xml
from tests.support.editor import publish
from tests.support.repo import needs_samples

PAGE = "/admin/form-files"
DEFAULT = '<name-map collection-handle="default" submission-name="main"/>'


def files(name="dc.title", label="Heading", maps=DEFAULT):
    step = xml.definition("standard", "DescribeStep")
    return {
        "submission-forms.xml": xml.forms(xml.form("standard", xml.field(name, label=label))),
        "item-submission.xml": xml.processes(step, maps=maps, main=["standard"]),
    }


def zipped(held):
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w") as archive:
        for name, text in held.items():
            archive.writestr(f"config/{name}", text)
    return {"config.zip": target.getvalue()}


def upload(client, held, query="", **more):
    sent = [(io.BytesIO(d.encode() if isinstance(d, str) else d), n) for n, d in held.items()]
    return client.post(PAGE + query, {"csrf_token": client.token(), "file": sent, **more})


def labels(site, place):
    shelf = Shelf(site, place)
    return [shelf.input(name).label for name in shelf.form("standard").inputs]


@pytest.fixture
def local(repo):
    grant(SYSTEM, repo.account("dee").uuid, "designer", "place", repo.collection)
    return repo.client("dee")


@pytest.fixture
def other(repo):
    parent = current_site().tree.nodes[repo.collection].parent
    uuid = create_node(SYSTEM, "collection", parent, {"dc.title": "Other"})
    return current_site().tree.nodes[uuid]


@pytest.mark.parametrize("pack", [dict, zipped])
def test_a_collection_gets_its_own_copies_and_keeps_its_review(repo, local, other, pack):
    review = (Stage("Check"),)
    repo.publish("mapping", f"site@{repo.collection}", DepositMapping(review=review))
    away = f'<name-map collection-handle="{other.handle}" submission-name="main"/>'
    before = labels(current_site(), other.uuid)
    page = upload(local, pack(files(maps=DEFAULT + away) | {"notes.txt": "Hello"}))
    assert "outside the one" in page.text("#report")
    assert "not submission XML" in page.text("#report")
    assert {name_and_place(key)[1] for key in drafts()} == {repo.collection}
    publish(local)
    shelf = Shelf(site := current_site(), repo.collection)
    assert (labels(site, repo.collection), labels(site, other.uuid)) == (["Heading"], before)
    assert (shelf.process_name(), shelf.mapped("review")) == ("main", review)


def test_the_draft_is_replaced_only_when_asked(repo, local):
    upload(local, files())
    assert "Tick the box" in upload(local, files(label="Second")).text("#report")
    upload(local, files(label="Second"), replace="on")
    assert labels(draft_site(), repo.collection) == ["Second"]


@pytest.mark.parametrize(
    ("held", "words"),
    [
        (files("dspace.object.owner"), "manage access"),
        ({"forms.xml": "<input-forms><form>"}, "forms.xml"),
        ({"site.yaml": "# Solander settings: site"}, "not submission XML"),
        (zipped({"../../forms.xml": "<input-forms/>"}), "leads out"),
        ({}, "Choose a file"),
    ],
    ids=["policy", "broken", "yaml", "path", "nothing"],
)
def test_a_refused_upload_leaves_nothing(local, held, words):
    page = upload(local, held)
    assert (page.status, words in page.text("#report"), drafts()) == (422, True, {})


def test_only_who_configures_the_site_adds_to_the_registry(repo, local):
    assert "before publishing" in upload(local, files("local.odd")).text("#report")
    assert "local.odd" not in draft_site().schema.fields
    upload(repo.client("admin"), files("local.odd"))
    assert "local.odd" in draft_site().schema.fields
    assert labels(draft_site(), "") == ["Heading"]


def test_a_download_holds_only_its_place_and_comes_back_the_same(repo, local, other):
    repo.publish("input", f"title@{repo.collection}", Input("dc.title", label="Mine"))
    repo.publish("input", f"title@{other.uuid}", Input("dc.title", label="Theirs"))
    data = local.get(f"{PAGE}/forms.zip").response.data
    archive = zipfile.ZipFile(io.BytesIO(data))
    assert b"Mine" in archive.read("forms/submission-forms.xml")
    assert not any(b"Theirs" in archive.read(name) for name in archive.namelist())
    assert upload(local, {"forms.zip": data}).status == 200
    assert {key.kind for key in drafts()} <= {"mapping"}
    assert local.get(f"{PAGE}/forms.zip?place={other.uuid}").status == 403
    assert upload(local, files(), f"?place={other.uuid}").status == 403


@needs_samples
@pytest.mark.parametrize("folder", ["dspace-6", "virginia-tech"])
def test_a_sample_goes_into_a_collection(repo, local, folder):
    assert upload(local, zipped(xml.sample(folder))).status == 200
    assert {name_and_place(key)[1] for key in drafts()} == {repo.collection}
