"""A real repository in a temporary folder, with short ways to fill it."""

import io
from functools import cached_property
from pathlib import Path

import pytest

from solander.access import ANONYMOUS, Gate
from solander.access.system import SYSTEM
from solander.access.viewer import viewer_with_session
from solander.content.configuration import publish
from solander.content.files import receive
from solander.content.items import create_item
from solander.content.people import add_account
from solander.content.tree import create_node
from solander.sample.parts import metadata
from solander.site.documents import Key
from solander.store import items
from solander.store.folder import open_folder
from solander.store.models import Account
from solander.store.records import Record, Value
from solander.transfer.importing import run_import
from solander.transfer.sources import Choices, Source

from .client import Client

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT.parent / "shared" / "samples"
PASSWORD = "correct horse"

needs_samples = pytest.mark.skipif(
    not SAMPLES.is_dir(), reason="the real sample files are not here"
)


def link(text, uuid, confidence=600):
    return Value(text, None, uuid, confidence)


class Repo:
    def __init__(self, app, path):
        self.app, self.path = app, path
        open_folder(path, create=True)

    @cached_property
    def community(self):
        return create_node(SYSTEM, "community", None, {"dc.title": "Faculty"})

    @cached_property
    def collection(self):
        return self.add_collection("Articles")

    def add_collection(self, name):
        return create_node(SYSTEM, "collection", self.community, {"dc.title": name})

    def add(self, fields=None, *, title="A title", entity=None, owner=None, files=(), **record):
        given = {"dspace.entity.type": entity, "dc.title": title, **(fields or {})}
        given["dspace.object.owner"] = owner and link("Owner", self.viewer(owner).uuid)
        record.setdefault("collection", self.collection)
        return create_item(SYSTEM, Record(metadata(given), files=tuple(files), **record))

    def file(self, name="notes.txt", content=b"some notes", bundle="ORIGINAL", fields=None):
        return receive(name, io.BytesIO(content), bundle, metadata(fields or {}))

    def stored(self, uuid):
        return items.load(uuid).record

    def texts(self, uuid, field):
        return [value.text for value in self.stored(uuid).metadata.get(field, ())]

    def account(self, name, *groups):
        """The account called admin is an administrator."""
        found = Account.get_or_none(Account.email.startswith(f"{name}@"))
        if found is None:
            groups = (*groups, "Administrator") if name == "admin" else groups
            found = Account.get(
                uuid=add_account(SYSTEM, f"{name}@example.org", PASSWORD, groups=groups)
            )
        return found

    def viewer(self, name=None, *groups):
        return viewer_with_session(self.account(name, *groups).session_key) if name else ANONYMOUS

    def seen(self, uuid, name=None):
        return Gate(self.viewer(name)).item(uuid)

    def client(self, name=None, *groups):
        client = Client(self.app)
        if name:
            client.sign_in(self.account(name, *groups).email, PASSWORD)
        return client

    def publish(self, kind, name, document):
        return publish(SYSTEM, {Key(kind, name): document})

    def lay_out(self, layout, entity="Publication"):
        return self.publish("layout", entity, layout)

    def load(self, *contents, **choices):
        """Imports texts, bytes or files."""
        data = (
            c.read_bytes() if isinstance(c, Path) else c.encode() if isinstance(c, str) else c
            for c in contents
        )
        return run_import(SYSTEM, [Source("in", each) for each in data], Choices(**choices))
