"""What names an item or a file, and what restricts it, outlasts an import."""

import json

import pytest

from solander.formats.incoming import IncomingFile
from solander.store import items
from solander.store.file_names import file_uuid, find_file, former_number, keep_former
from solander.store.records import Value
from solander.transfer.attachments import numbered
from solander.transfer.sources import DiskSource
from tests.support.batches import edit
from tests.support.layouts import box, layout
from tests.support.packages import (
    dublin_core,
    export,
    load_folder,
    said,
    site_state,
    written,
    zipped,
)
from tests.support.repo import Repo

OLD = "0b7d7a52-5d0c-4a44-9f0e-0d8d2f1c3a11"


def line(**parts):
    return json.dumps({"metadata": {"dc.title": [{"value": "T"}]}, **parts})


def test_files_keep_their_addresses_on_another_site(repo, tmp_path):
    uuid = repo.add(files=[repo.file(name, name.encode()) for name in "abc"])
    edit(uuid, files=repo.stored(uuid).files[:0:-1])
    keep_former(uuid, 2, key=OLD, sequence=7)
    data, _report = export("saf")
    other = Repo(repo.app, tmp_path / "other")
    assert other.load(data).ok
    assert [(file.name, file.number) for file in other.stored(uuid).files] == [("c", 3), ("b", 2)]
    assert (find_file(OLD), former_number(uuid, 7)) == ((uuid, 2), 2)


def test_a_files_own_uuid_gives_its_number_unless_two_claim_it(repo):
    keys = (file_uuid(OLD, 3), OLD, file_uuid(OLD, 5), file_uuid(OLD, 5))
    given = [IncomingFile("a", uuid=key) for key in keys]
    assert [file.number for file in numbered(OLD, given, [repo.file()] * 4)] == [3, 0, 0, 0]


@pytest.mark.parametrize("tag", ["*", "none", "x[y]"])
def test_an_odd_language_tag_survives_an_untouched_export(repo, tag):
    repo.add({"dc.subject": [Value("a", tag), Value("b"), Value("c", tag)]})
    state = site_state()
    for kind in ("csv", "jsonl", "saf"):
        assert repo.load(export(kind)[0]).counts["unchanged"] == 1, kind
    assert site_state() == state
    assert ("would differ" in said(export("csv")[1].warnings)) == (tag != "none")


def test_a_line_that_speaks_of_a_restriction_gets_it(repo):
    closed = repo.add(visibility="restricted")
    lines = (line(uuid=closed, discoverable=False), line(discoverable=False), line(readers=["A"]))
    assert repo.load("\n".join(lines)).ok
    seen_by = [(one.record.visibility, one.record.readers) for one in items.load_all()]
    assert seen_by == [("restricted", ()), ("unlisted", ()), ("restricted", ("A",))]
    misspelled = line(metadata={"dc.title": [{"value": "T", "security_level": 2}]})
    assert "“security_level”: it would not be read" in said(repo.load(misspelled).report.errors)


def test_an_export_names_a_restriction_that_has_outlived_its_layout(repo):
    repo.add({"dc.description": "closed"})
    repo.lay_out(layout(box("closed", "dc.description", level="admin")))
    repo.lay_out(None)
    assert "dc.description" not in repo.seen(next(items.load_all()).uuid).metadata
    assert "dc.description" in said(export("jsonl")[1].warnings)


@pytest.mark.parametrize(("title", "told"), [("A title", False), ("From another site", True)])
def test_a_package_that_takes_over_a_handle_is_called_out(repo, title, told):
    handle = items.load(repo.add()).handle
    outcome = repo.load(zipped({"1/dublin_core.xml": dublin_core(title), "1/handle": handle}))
    assert ("an item with another title" in said(outcome.report.warnings)) == told


def test_a_link_in_a_package_is_never_opened(repo, tmp_path, monkeypatch):
    folder = written(tmp_path / "package", {"1/dublin_core.xml": dublin_core("T")})
    (folder / "1/link").symlink_to(written(tmp_path, {"outside": "Elsewhere"}) / "outside")
    opened, real = set(), DiskSource.open
    monkeypatch.setattr(DiskSource, "open", lambda one: opened.add(one.path.name) or real(one))
    assert load_folder(folder).ok
    assert opened == {"dublin_core.xml"}
