"""A deposit on the first page of its form."""

from msgspec.structs import replace

from solander.access import Gate
from solander.content.deposits.drafts import begin_deposit
from solander.site.deposit.types import Input
from solander.store import deposits
from solander.store.database import writing
from solander.ui.deposit.journey import Journey
from solander.ui.deposit.leftovers import leftovers
from tests.support.deposit import Walk, depositor
from tests.support.repo import metadata

AUTHOR, PLACE, SUBJECT = "dc.contributor.author", "oairecerif.author.affiliation", "dc.subject"
RED = 'value("dc.type") == "r"'
KIND = Input("dc.type", "select", "Kind", choices="colours")


def start(repo, fields=None):
    client = depositor(repo)
    uuid = begin_deposit(repo.viewer("student"), repo.collection, metadata(fields or {}))
    return Walk(client, uuid=uuid)


def reopen(walk):
    return walk.open(f"/deposit/{walk.uuid}/describe/1")


def shown(walk, prefix):
    return walk.page.attributes("value", f'input[type=text][name^="{prefix}"]')


def values(walk, field):
    return walk.deposit.work.record.metadata.get(field, ())


def left(repo, walk):
    found = leftovers(Journey(Gate(repo.viewer("student")), walk.deposit))
    return {field: [value.text for value in some] for field, some in found.items()}


def forge(walk, field, text):
    data = walk.data()
    data.update({"set": field, f"{field}-origin": "", f"{field}-0": text, "go": "autosave"})
    assert walk.client.post(walk.form.get("action"), data).status == 200


def as_reviewer(repo, walk):
    admin = repo.viewer("admin").uuid
    with writing():
        deposits.store(replace(walk.deposit, state="review", claimed_by=admin))
    return Walk(repo.client("admin"), uuid=walk.uuid)


def group(**member):
    return {
        "who": Input(AUTHOR, label="Who"),
        "where": Input(PLACE, label="Where", **member),
        "both": Input(AUTHOR, "group", repeatable=True, members=("who", "where")),
    }
