"""One of each kind of thing, served by a second Solander, is copied and compared."""

import io

import pytest
from msgspec.structs import replace
from PIL import Image

from solander.access import ANONYMOUS, Gate
from solander.access.system import SYSTEM
from solander.content.editions import create_edition
from solander.content.people import add_account
from solander.content.settings import change_settings
from solander.content.tree import create_node
from solander.search.follower import catch_up
from solander.site import current_site
from solander.site.harvesting import PAGE_SIZE
from solander.store import items
from solander.store.database import disconnect
from solander.store.identifiers import resolve
from solander.store.records import GAP, Policy, Value
from solander.transfer.live import hal
from solander.transfer.live.client import Patience
from solander.transfer.live.copying import copy_site
from solander.transfer.live.signing_in import Account
from solander.transfer.sources import Choices
from tests.support.bulk import applied
from tests.support.processes import server
from tests.support.repo import PASSWORD, Repo, link
from tests.support.standin import counted, told


def add_places():
    texts = {"dc.title": {"": "Faculty", "ar": "كلية"}, "dc.description": "<p>Coasts & seas</p>"}
    top = create_node(SYSTEM, "community", None, texts, language="en")
    school = create_node(SYSTEM, "community", top, {"dc.title": "School"})
    texts = {"dc.title": "Data", "dc.description.abstract": "Measured"}
    return create_node(SYSTEM, "collection", school, texts)


def add_research(repo):
    """Linked entities, with fields that the shipped layouts and settings keep from the public."""
    unit = link("Marine Lab", repo.add(title="Marine Lab", entity="OrgUnit"))
    career = {
        "person.email": "ada@example.org",
        "oairecerif.person.affiliation": [unit, "Elsewhere"],
        "oairecerif.affiliation.endDate": [GAP, "2020-08"],
    }
    portrait = repo.file("ada.png", picture(), fields={"dc.type": "personal picture"})
    ada = link("Ada", repo.add(career, title="Ada", entity="Person", owner="ada", files=[portrait]))
    money = {"oairecerif.amount": "1,000", "oairecerif.amount.currency": "EUR"}
    grant = link("Grant", repo.add(money, title="Grant", entity="Funding"))
    work = {
        "dc.title": [Value("Łąki", "pl"), Value("Meadows", "en")],
        "dc.contributor.author": [ada, "Guest, A."],
        "oairecerif.author.affiliation": [unit, GAP],
        "dc.relation.funding": grant,
        "dc.description.provenance": "Checked by the library",
    }
    files = [repo.file(fields={"dc.description": "Notes"}), repo.file("terms.txt", b"t", "LICENSE")]
    homes = {"collection": add_places(), "mapped": (repo.collection,)}
    create_edition(SYSTEM, repo.add(work, entity="Publication", files=files, **homes), "Mended")


def picture():
    Image.new("RGB", (8, 8)).save(content := io.BytesIO(), "PNG")
    return content.getvalue()


def old_site(app, path):
    repo = Repo(app, path)
    add_account(SYSTEM, "mover@example.org", PASSWORD, groups=["Administrator"])
    change_settings(SYSTEM, {"limits.enabled": "false", PAGE_SIZE: "4"})
    return repo


@pytest.fixture(autouse=True)
def short_pages(monkeypatch):
    monkeypatch.setattr(hal, "PAGE_SIZE", 5)


@pytest.fixture(scope="module")
def source(flask_app, tmp_path_factory):
    repo = old_site(flask_app, tmp_path_factory.mktemp("old") / "data")
    add_research(repo)
    rules = [Policy("signed-in"), Policy(start="2099-01-01"), Policy("groups", ("Staff", "Guests"))]
    files = [
        replace(
            repo.file(f"{n}.txt", b"%d" % n),
            policies=(one,),
            listed=n > 0,
            reason="A patent is pending." if one.start else "",
        )
        for n, one in enumerate(rules)
    ]
    repo.add({"dc.description": [Value("open"), Value("trusted", level=1)]}, files=files)
    repo.add(visibility="restricted", readers=("Staff",))
    repo.add(visibility="unlisted")
    repo.add(withdrawn=True)
    known = {one.uuid: one for one in items.load_all()}, public(), current_site().tree.nodes
    catch_up()
    disconnect()
    with server(repo.path) as process:
        yield process.url, *known


def copy(url, account=None):
    """Nothing here should make it wait."""
    patience = Patience(sleep=lambda seconds: pytest.fail(f"It would wait {seconds} seconds."))
    return copy_site(SYSTEM, url, Choices(), account=account, patience=patience)


def public():
    return {item.uuid: item for item in Gate(ANONYMOUS).everything()}


def texts(metadata):
    return {
        field: [(value.text, value.language) for value in values]
        for field, values in metadata.items()
    }


def view(item):
    files = sorted(
        (file.bundle, file.name, file.sha256, texts(file.metadata)) for file in item.files
    )
    return item.handle, item.collection, item.mapped, texts(item.metadata), files


def plain(record):
    """Without what rests on accounts, on numbers given here, or on levels that were raised."""
    metadata = {
        f: tuple(replace(v, level=0) for v in values) for f, values in record.metadata.items()
    }
    files = sorted((f.bundle, f.name, f.sha256, f.media_type, f.reason) for f in record.files)
    return replace(record, metadata=metadata, files=files, submitter="")


def test_signed_in(source, repo):
    url, stored, shown, nodes = source
    account = Account("mover@example.org", PASSWORD)
    outcome = copy(url, account=account)
    assert counted(outcome) == {"created": len(stored)}
    assert current_site().tree.nodes == nodes
    for uuid, theirs in stored.items():
        ours = items.load(uuid)
        assert (ours.handle, plain(ours.record)) == (theirs.handle, plain(theirs.record))
        files = {file.name: (file.policies, file.listed) for file in ours.record.files}
        for file in (file for file in theirs.record.files if file.policies):
            assert files[file.name] == (file.policies, file.listed), told(outcome)
        for field, values in theirs.record.metadata.items():
            pairs = zip(values, ours.record.metadata[field], strict=True)
            assert all(here.level == there.level for there, here in pairs if there.level)
    hidden = {f for uuid in shown for f in stored[uuid].record.metadata} - {
        field for item in shown.values() for field in item.metadata
    }
    assert hidden >= {"oairecerif.amount", "dc.description.provenance", "person.email"}
    assert {k: view(one) for k, one in public().items()} == {
        k: view(one) for k, one in shown.items()
    }
    assert counted(copy(url, account=account)) == {"unchanged": len(stored)}
    assert counted(copy(url)) == {"unchanged": len(stored)}


def test_anonymous(source, repo):
    url, _stored, shown, _nodes = source
    outcome = copy(f"{url}/server/api")
    closed = sum(len(item.closed_files) for item in shown.values())
    assert counted(outcome) == {"created": len(shown), "missing": closed}
    assert {k: view(one) for k, one in public().items()} == {
        k: view(one) for k, one in shown.items()
    }


def test_oai(source, repo):
    url, _stored, shown, nodes = source
    assert counted(copy(f"{url}/oai/request")) == {"created": len(shown)}
    tree = current_site().tree
    for theirs in shown.values():
        ours = repo.seen(resolve(theirs.handle))
        assert texts(ours.metadata) == texts(theirs.metadata)
        home = tree.nodes[ours.collection]
        assert home.handle == nodes[theirs.collection].handle
        assert tree.nodes[home.parent].handle == nodes[nodes[theirs.collection].parent].handle
    assert counted(copy(f"{url}/oai/request")) == {"unchanged": len(shown)}


def test_a_person_who_was_merged_there_is_withdrawn_here(flask_app, tmp_path):
    old = old_site(flask_app, tmp_path / "old")
    stays, goes = (old.add(title=name, entity="Person") for name in "AB")
    catch_up()
    firsts = {"anonymous": None, "signed-in": Account("mover@example.org", PASSWORD)}
    with server(old.path) as process:
        for name, account in firsts.items():
            Repo(flask_app, tmp_path / name)
            assert counted(copy(process.url, account)) == {"created": 2}
        admin = Repo(flask_app, old.path).client("admin")
        applied(admin.get(f"/admin/bulk/merge/{goes}/{stays}").submit({"stays": stays}))
        for name in firsts:
            new = Repo(flask_app, tmp_path / name)
            assert counted(copy(process.url))["gone"] == 1
            assert [new.stored(one).withdrawn for one in (stays, goes)] == [False, True]
