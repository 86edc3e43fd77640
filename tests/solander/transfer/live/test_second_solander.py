"""The demo university, served by a second Solander, is copied and compared."""

import shutil

import pytest
from msgspec.structs import replace

from solander.access import ANONYMOUS, Gate
from solander.access.system import SYSTEM
from solander.content.people import add_account
from solander.content.settings import change_settings
from solander.search.follower import catch_up
from solander.site import current_site
from solander.store import items
from solander.store.database import disconnect
from solander.store.identifiers import resolve
from solander.store.records import Policy, Value
from solander.transfer.live.client import Patience
from solander.transfer.live.copying import copy_site
from solander.transfer.live.signing_in import Account
from solander.transfer.sources import Choices
from tests.support.processes import server
from tests.support.repo import PASSWORD, Repo
from tests.support.standin import counted, told


@pytest.fixture(scope="module")
def source(flask_app, demo_folder, tmp_path_factory):
    repo = Repo(flask_app, shutil.copytree(demo_folder, tmp_path_factory.mktemp("old") / "data"))
    add_account(SYSTEM, "mover@example.org", PASSWORD, groups=["Administrator"])
    change_settings(SYSTEM, {"limits.enabled": "false"})
    rules = [Policy("signed-in"), Policy(start="2099-01-01"), Policy("groups", ("Staff", "Guests"))]
    files = [
        replace(repo.file(f"{n}.txt", b"%d" % n), policies=(one,), listed=n > 0)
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
