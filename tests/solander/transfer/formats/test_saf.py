import stat
import zipfile

import pytest

from solander.formats import limits, zips
from solander.store import items
from solander.store.records import Policy, Value
from tests.support.packages import dublin_core, load_folder, said, texts, written, zipped

PACKAGE = {
    "a/10/dublin_core.xml": dublin_core("Ten"),
    "a/9/dublin_core.xml": dublin_core(
        " Nine ",
        '<dcvalue element="subject" qualifier="none" language="*">Ice</dcvalue>'
        '<dcvalue element="subject" language="nb" authority="k1"'
        ' confidence="UNCERTAIN">Is</dcvalue>'
        '<dcvalue element="type"> </dcvalue>',
    ),
    "a/9/metadata_local.xml": '<dublin_core><dcvalue element="shelf">B2</dcvalue></dublin_core>',
    "a/9/handle": "99/7\r\n",
    "a/9/collections": "99/2\n\n99/3\n",
    "a/9/contents": "\ufefflicense.txt\r\n\r\n.notes\tbundle:MINE\tpermissions:-r 'Map Room'\r\n"
    "THÈSE.txt  primary:true  description:The text\r\n",
    "a/9/license.txt": "Terms",
    "a/9/.notes": "Notes",
    "a/9/the\u0300se.txt": "Text",
    "a/9/forgotten.txt": "",
}


@pytest.fixture(params=["folder", "zip"])
def load(request, repo, tmp_path):
    def run(files, **choices):
        if request.param == "zip":
            return repo.load(zipped(files), **choices)
        return load_folder(written(tmp_path / "package", files), **choices)

    return run


def one_item(contents, **more):
    return {"1/dublin_core.xml": dublin_core("T"), "1/contents": contents, "1/a.txt": "A", **more}


def test_a_package_arrives_whole_and_once(repo, load):
    outcome = load(PACKAGE)
    assert outcome.counts["created"] == 2
    assert "forgotten.txt: The file “contents” does not list" in said(outcome.report.warnings)
    nine, ten = items.load_all()
    assert (nine.handle, len(nine.record.mapped), ten.record.files) == ("99/7", 1, ())
    assert nine.record.metadata == {
        "dc.title": (Value("Nine"),),
        "dc.subject": (Value("Ice"), Value("Is", "nb", "k1", 500)),
        "local.shelf": (Value("B2"),),
    }
    assert [(f.name, f.bundle, f.first("dc.description")) for f in nine.record.files] == [
        ("thèse.txt", "ORIGINAL", "The text"),
        ("license.txt", "LICENSE", ""),
        (".notes", "MINE", ""),
    ]
    assert nine.record.files[2].policies == (Policy("groups", ("Map Room",)),)
    assert load(PACKAGE).counts["updated"] == 0
    assert items.load(nine.uuid).revision == nine.revision


@pytest.mark.parametrize(
    ("option", "is_open"),
    [
        ("permissions:-r 'Anonymous'", True),
        ("permissions: -r Staff", False),
        ("permissions:-w 'Anonymous'", False),
        ("permissions:", False),
        ("permissions-r Anonymous", False),
        ("permissions:-r 'Anonymous", False),
        ("embargo:2999-01-01", False),
    ],
)
def test_a_permission_that_is_not_understood_closes_the_file(repo, option, is_open):
    assert repo.load(zipped(one_item(f"a.txt\t{option}"))).ok
    [item] = items.load_all()
    assert bool(repo.seen(item.uuid).files) == is_open


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("../beside.txt", "leads out"),
        ("..\\beside.txt", "leads out"),
        ("{beside}", "leads out"),
        ("-r -s 0 -f beside.txt", "registers a file"),
        ("absent.txt", "has no file"),
    ],
)
def test_contents_reaches_nothing_outside_its_folder(load, tmp_path, line, cause):
    line = line.format(beside=tmp_path / "package" / "beside.txt")
    errors = said(load(one_item(line, **{"beside.txt": "B"})).report.errors)
    assert "1/contents line 1" in errors
    assert cause in errors
    assert not items.total()


@pytest.mark.parametrize("name", ["b.txt", "inner/outside.txt"])
def test_links_are_not_followed(repo, tmp_path, name):
    outside = written(tmp_path / "elsewhere", {"outside.txt": "Not in the package"})
    folder = written(tmp_path / "package", one_item(name))
    (folder / "1/b.txt").symlink_to(outside / "outside.txt")
    (folder / "1/inner").symlink_to(outside)
    assert "Links are not followed" in said(load_folder(folder).report.errors)


def test_an_entity_reaches_no_file(load, tmp_path):
    outside = written(tmp_path, {"outside.txt": "Elsewhere"}) / "outside.txt"
    xml = f'<!DOCTYPE d [<!ENTITY e SYSTEM "{outside.as_uri()}">]>{dublin_core("&e;")}'
    assert "cannot be read" in said(load({"1/dublin_core.xml": xml}).report.errors)


def test_a_checksum_does_not_stand_for_a_file(repo):
    closed = repo.file(content=b"closed")
    notes = f'{{"files": {{"b.txt": {{"name": "b.txt", "sha256": "{closed.sha256}"}}}}}}'
    outcome = repo.load(zipped(one_item("b.txt", **{"1/solander.json": notes})))
    assert "has no file" in said(outcome.report.errors)


def test_an_unsound_archive_is_refused(repo):
    link = zipfile.ZipInfo("1/b.txt")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    sound = zipped(one_item("a.txt", **{"1/a.txt": "Some content"}), zipfile.ZIP_STORED)
    for data, cause in (
        (zipped(one_item("", **{"../b.txt": ""})), "leads out"),
        (zipped(one_item("") | {link: "a.txt"}), "leads out"),
        (zipped(one_item(""), zipfile.ZIP_BZIP2), "Deflate"),
        (sound[:-30], "cannot be read"),
        (sound.replace(b"Some content", b"Same content"), "1/a.txt: This archive cannot be read"),
    ):
        assert cause in said(repo.load(data).report.errors)


def test_an_archive_that_expands_too_far_is_refused(repo, monkeypatch):
    monkeypatch.setattr(zips, "FREE_EXPANSION_MEGABYTES", 1)
    data = zipped(one_item("a.txt", **{"1/a.txt": bytes(5 * limits.MEGABYTE)}))
    assert "may unpack to at most" in said(repo.load(data).report.errors)


def test_a_folder_without_its_metadata_is_not_passed_over(load):
    outcome = load(one_item("a.txt", **{"2/contents": "a.txt", "2/a.txt": "A"}))
    assert "2: The item's folder has no file “dublin_core.xml”" in said(outcome.report.errors)


def test_relationships_become_links(repo, load):
    known = repo.add(title="Known, Kim", entity="Person")
    files = {
        "1/dublin_core.xml": dublin_core("Work"),
        "1/relationships": "relation.isAuthorOfPublication folderName:2\n"
        f"relation.isAuthorOfPublication {items.load(known).handle}\n",
        "2/dublin_core.xml": dublin_core("First, Fay"),
        "3/dublin_core.xml": dublin_core("Last, Lee"),
        "3/relationships": "relation.isPublicationOfAuthor dc.title:Work",
    }
    assert load(files).ok
    _known, work, first, last = items.load_all()
    assert [(v.text, v.authority) for v in work.record.metadata["dc.contributor.author"]] == [
        ("First, Fay", first.uuid),
        ("Known, Kim", known),
        ("Last, Lee", last.uuid),
    ]
    assert load(files).counts == {"created": 0, "updated": 0, "unchanged": 3}


def test_a_relationship_does_not_tell_the_title_of_a_closed_item(repo):
    closed = repo.add(title="Secret", visibility="restricted")
    lines = {"1/relationships": f"relation.isAuthorOfPublication {closed}"}
    assert repo.load(zipped(one_item("a.txt", **lines))).ok
    assert texts("dc.contributor.author")[1] == [closed]
    lines = {"1/relationships": "relation.isAuthorOfPublication dc.title:Secret"}
    assert "names 0 items" in said(repo.load(zipped(one_item("a.txt", **lines))).report.errors)
