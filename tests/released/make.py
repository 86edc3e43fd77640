"""python tests/released/make.py COMMIT

With that commit's code, writes a data folder of invented records, and a list of what it holds and
of the release's public names. Both are named after the commit. Never make an earlier one again.
"""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
PASSWORD = "an invented password"


def main(commit):
    with tempfile.TemporaryDirectory() as code:
        tree = subprocess.check_output(["git", "archive", commit], cwd=HERE.parents[1])
        subprocess.run(["tar", "-x", "-C", code], input=tree, check=True)
        line = [sys.executable, HERE / "make.py", commit, "inside"]
        subprocess.run(line, cwd=code, env=os.environ | {"PYTHONPATH": code}, check=True)


def inside(commit):
    from surface import surface

    import app
    from solander.store.database import disconnect
    from solander.store.folder import open_folder

    assert Path(app.__file__).resolve().parent == Path.cwd().resolve()
    folder = open_folder(Path("data"), create=True)
    described = {"offers": surface(app.create_app(folder)), "holds": fill()}
    disconnect()
    (HERE / f"{commit}.json").write_text(json.dumps(described, indent=1) + "\n")
    with tarfile.open(HERE / f"{commit}.tar.gz", "w:gz") as packed:
        for path in sorted(folder.path.iterdir()):
            if path.suffix != ".lock":
                packed.add(
                    path, path.name, filter=lambda one: one.replace(uname="", gname="", deep=False)
                )


def fill():
    import msgspec
    from msgspec.structs import replace

    from solander.access.system import SYSTEM
    from solander.access.viewer import viewer_of
    from solander.content.configuration import change_setting, publish
    from solander.content.deposits.drafts import begin_deposit, save_work
    from solander.content.editions import create_edition
    from solander.content.files import receive
    from solander.content.grants import grant
    from solander.content.items import create_item, save_item, set_withdrawn
    from solander.content.metrics import record_metric
    from solander.content.people import add_account
    from solander.content.tree import create_node
    from solander.sample.parts import link, metadata
    from solander.search.follower import catch_up
    from solander.site import current_site
    from solander.site.documents import Key
    from solander.store import deposits, items
    from solander.store.jobs import run_next
    from solander.store.metrics import Measure
    from solander.store.records import Policy, Record

    def file(name):
        return receive(name, io.BytesIO(f"The invented text of {name}".encode()))

    def add(title, fields=None, **record):
        given = metadata({"dc.title": title, **(fields or {})})
        return create_item(SYSTEM, Record(given, collection, **record))

    add_account(SYSTEM, "admin@example.org", PASSWORD, groups=["Administrator"])
    account = add_account(SYSTEM, "ada@example.org", PASSWORD, groups=["Staff"])
    faculty = create_node(SYSTEM, "community", None, {"dc.title": "Invented faculty"})
    collection = create_node(SYSTEM, "collection", faculty, {"dc.title": "Invented papers"})
    grant(SYSTEM, "ada@example.org", "depositor", "place", collection)
    change_setting(SYSTEM, "site.name", "Invented repository")
    layout = current_site().layout("Publication")
    tabs = tuple(replace(tab, label=f"Invented {tab.name}") for tab in layout.tabs)
    boxes = tuple(replace(box, label=f"Invented {box.name}") for box in layout.boxes)
    publish(SYSTEM, {Key("layout", "Publication"): replace(layout, tabs=tabs, boxes=boxes)})

    person = add("Marsh, Ada", {"dspace.entity.type": "Person"})
    closed = replace(file("closed.txt"), policies=(Policy("groups", ("Staff",)),))
    author = {"dc.contributor.author": link("Marsh, Ada", person)}
    paper = add("Kelp, a draft", author, files=(file("draft.txt"), closed))
    record = items.load(paper).record
    titled = {**record.metadata, **metadata({"dc.title": "Kelp forests of Ørsund"})}
    files = (file("paper.txt"), record.files[1])
    save_item(SYSTEM, paper, 1, replace(record, metadata=titled, files=files))
    record_metric(SYSTEM, paper, Measure("scopusCitation", 7, "2025-01-01"))
    create_edition(SYSTEM, add("Tide tables"), "Corrected")
    add("Closed report", visibility="restricted", readers=("Staff",))
    set_withdrawn(SYSTEM, add("Withdrawn note"), True)

    ada = viewer_of(account)
    deposit = begin_deposit(ada, collection, metadata({"dc.title": "Half-written thesis"}))
    work = deposits.load(deposit).work
    filed = replace(work.record, files=(file("thesis.txt"),))
    save_work(ada, deposit, work, replace(work, record=filed))
    while run_next():
        pass
    catch_up()
    history = {
        item.uuid: [[one.handle, one.record] for one in items.earlier(item, 1, item.revision)]
        for item in items.load_all()
    }
    held = {"paper": paper, "deposit": deposits.load(deposit), "history": history}
    return json.loads(msgspec.json.encode(held))


if __name__ == "__main__":
    (inside if sys.argv[2:] else main)(sys.argv[1])
