import csv
import io
import random
import zipfile

import pytest
from lxml import etree
from msgspec.structs import replace

from solander.access import ANONYMOUS, Gate
from solander.access.system import SYSTEM
from solander.content.people import add_group
from solander.content.tree import create_node, update_node
from solander.errors import Report
from solander.site import current_site
from solander.store.records import GAP, Policy, Value
from solander.transfer.exporting import export_saf, export_structure, find_scope
from tests.support.packages import export, load_folder, places, said, site_state, zipped
from tests.support.repo import Repo, link

PIECES = ["word", "é京", '"', ",", "\t", "\n", "=1", "'", "&amp;", "::", " x", "<b>", "||", "\x85"]
NAMES = ["a.txt", "A.TXT", "contents", "dublin_core.xml", "metadata_x.xml", ".hidden", "-r -s 1"]
NAMES += ["é京 : *.pdf", "nul", "handle", "solander.json", "theme.yaml", "京" * 200]
POLICIES = [
    (),
    (Policy(start="2999-01-01"),),
    (Policy("groups", ("Staff",)),),
    (Policy("signed-in", end="2999-01-01"), Policy("groups", ("O'Neill", "Staff"))),
]


def fill(repo, seed):
    rng = random.Random(seed)
    inner = create_node(SYSTEM, "community", repo.community, {"dc.title": {"": "In", "de": "Im"}})
    others = [create_node(SYSTEM, "collection", inner, {"dc.title": name}) for name in "ABC"]
    added = [repo.add()]
    for name in ("Staff", "O'Neill"):
        add_group(SYSTEM, name)

    def value():
        text = "".join(rng.choices(PIECES, k=rng.randint(1, 5))).strip() or "x"
        key, confidence = rng.choice([(None, -1), (None, 300), ("k", -1), (added[-1], 600)])
        return Value(text, rng.choice([None, "en_US", "nob"]), key, confidence, rng.randint(0, 2))

    def file():
        bundle = rng.choice(["ORIGINAL", "ORIGINAL", "LICENSE", "TEXT", "Our own"])
        described = {"dc.description": [value() for _ in range(rng.randint(0, 2))]}
        made = repo.file(rng.choice(NAMES), rng.randbytes(rng.randint(0, 9)), bundle, described)
        made = replace(made, metadata={f: v for f, v in made.metadata.items() if v})
        closed = {"reason": "Patent", "listed": rng.random() < 0.5}
        return replace(made, policies=(some := rng.choice(POLICIES)), **(closed if some else {}))

    for _ in range(25):
        owner, *mapped = rng.sample([repo.collection, *others[:2]], rng.randint(1, 3))
        visibility = rng.choice(["public", "unlisted", "restricted"])
        fields = {name: [value() for _ in range(3)] for name in ("dc.subject", "person.jobTitle")}
        uuid = repo.add(
            fields | {"oairecerif.author.affiliation": [GAP, link("B", added[0])]},
            title=value(),
            files=[file() for _ in range(rng.randint(0, 4))],
            collection=owner,
            mapped=tuple(mapped),
            withdrawn=rng.random() < 0.2,
            visibility=visibility,
            readers=("Staff",) if visibility == "restricted" else (),
        )
        added.append(uuid)
    return inner


@pytest.mark.parametrize(("kind", "seed"), [("jsonl", 1), ("saf", 2), ("folder", 3)])
def test_an_export_changes_nothing_here_and_gives_the_same_elsewhere(repo, tmp_path, kind, seed):
    fill(repo, seed)
    before = site_state(files=kind != "jsonl"), places()
    if kind == "folder":
        export_saf(Gate(SYSTEM), tmp_path / "saf", Report())
    data = kind == "folder" or export(kind)[0]

    def load():
        return load_folder(tmp_path / "saf") if kind == "folder" else repo.load(data)

    outcome = load()
    assert (outcome.counts, outcome.report.errors, outcome.report.warnings) == (
        {"created": 0, "updated": 0, "unchanged": 26},
        [],
        [],
    )
    Repo(repo.app, tmp_path / "other")
    assert load().report.errors == []
    assert (site_state(), places()) == before


@pytest.mark.parametrize("kind", ["jsonl", "saf"])
def test_a_scope_holds_what_lies_or_is_mapped_there(repo, tmp_path, kind):
    inner = fill(repo, 4)
    inside = {node.uuid for node in current_site().tree.collections(inner)}
    state = site_state(files=kind == "saf")
    wanted = [one for one in state if inside & {one[2].collection, *one[2].mapped}]
    assert 0 < len(wanted) < len(state)
    data, _report = export(kind, find_scope(Gate(SYSTEM), "im"))
    assert Repo(repo.app, tmp_path / "other").load(data).ok
    assert site_state() == wanted


def test_an_old_export_does_not_rename_a_place_back(repo):
    repo.add()
    data, _report = export("jsonl")
    update_node(SYSTEM, repo.collection, repo.community, {"dc.title": "Papers"})
    assert repo.load(data).ok
    assert places()[repo.collection].name == "Papers"


def test_csv_with_the_structure_gives_the_same_places_and_odd_dates(repo, tmp_path):
    dates = ["April 2023", "'April 2023", "'90s", "2009.0", "-500", "2023-04"]
    for date in dates:
        repo.add({"dc.date.issued": date}, mapped=(repo.add_collection(date),))
    before, (data, report) = (site_state(), places()), export("csv")
    export_structure(Gate(SYSTEM), structure := io.StringIO())
    assert (report.warnings, repo.load(data).counts["unchanged"]) == ([], len(dates))
    assert Repo(repo.app, tmp_path / "other").load(data, structure.getvalue()).ok
    assert (site_state(), places()) == before


def test_dspace_finds_what_it_reads_and_nothing_is_more_open_there(repo):
    files = [
        replace(repo.file(f"{number}.txt"), policies=policies)
        for number, policies in enumerate(POLICIES)
    ]
    files.append(repo.file("1.txt.txt", bundle="TEXT", fields={"dc.description": "Two\nlines"}))
    repo.add({"person.email": Value("a@example.org", level=2)}, files=files)
    repo.add(files=[repo.file()], visibility="restricted")
    data, report = export("saf")
    archive = zipfile.ZipFile(io.BytesIO(data))
    assert archive.read("item_0000001/contents").decode().splitlines() == [
        "0.txt\tbundle:ORIGINAL\tprimary:true",
        "1.txt\tbundle:ORIGINAL\tpermissions:-r 'Administrator'",
        "2.txt\tbundle:ORIGINAL\tpermissions:-r 'Staff'",
        "3.txt\tbundle:ORIGINAL\tpermissions:-r 'Administrator'",
        "1.txt.txt\tbundle:TEXT\tpermissions:-r 'Administrator'\tdescription:Two lines",
    ]
    assert b"-r 'Administrator'" in archive.read("item_0000002/contents")
    root = etree.fromstring(archive.read("item_0000001/metadata_person.xml"))
    assert root.xpath("/dublin_core[@schema='person']/dcvalue[@element='email']/text()")
    assert [warning.where for warning in report.warnings] == ["1 item"] * 3


def test_what_is_edited_in_contents_counts(repo):
    uuid = repo.add(files=[repo.file(fields={"dc.description": "Old"}), repo.file("b.txt")])
    archive = zipfile.ZipFile(io.BytesIO(export("saf")[0]))
    files = {name: archive.read(name) for name in archive.namelist()}
    files["item_0000001/contents"] = "notes.txt\tdescription:New\tpermissions:-r 'Staff'"
    assert repo.load(zipped(files)).counts["updated"] == 1
    [file] = repo.stored(uuid).files
    assert (file.first("dc.description"), file.policies) == ("New", POLICIES[2])


@pytest.mark.parametrize("kind", ["csv", "jsonl", "saf"])
def test_an_export_holds_what_its_viewer_may_see_and_says_so(repo, kind):
    closed = replace(repo.file(content=b"secret"), policies=POLICIES[1])
    repo.add({"dc.subject": ["plain", Value("secret", level=1)]}, files=[closed])
    repo.add(title="secret", visibility="restricted")
    data, report = export(kind, repo.community, ANONYMOUS)
    if kind == "saf":
        archive = zipfile.ZipFile(io.BytesIO(data))
        data = b"".join(map(archive.read, archive.namelist()))
    assert (b"plain" in data, b"secret" in data) == (True, False)
    assert "only what you may see" in said(report.warnings)


def test_a_formula_stays_text_and_comes_back(repo, tmp_path):
    for title in ("=1+1", "+1", "-1", "@A1", "'=1", "''@"):
        repo.add(title=title)
    before, (data, _report) = [one[2].metadata for one in site_state()], export("csv")
    assert all(row[-1][0] == "'" for row in list(csv.reader(io.StringIO(data.decode())))[1:])
    assert Repo(repo.app, tmp_path / "other").load(data).ok
    assert [one[2].metadata for one in site_state()] == before


def test_the_demo_survives(demo, tmp_path):
    before, (data, _report) = (site_state(), places()), export("saf")
    assert demo.load(data).counts == {"created": 0, "updated": 0, "unchanged": len(before[0])}
    assert Repo(demo.app, tmp_path / "other").load(data).report.errors == []
    assert (site_state(), places()) == before
