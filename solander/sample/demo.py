"""Builds Wrenhaven University, which does not exist."""

import pkgutil
import random
import secrets
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from importlib import import_module
from itertools import chain
from typing import Any

from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.access.viewer import ADMINISTRATORS
from solander.content.configuration import change_setting
from solander.content.items import create_item, load_for_editing, save_item, set_withdrawn
from solander.content.metrics import record_metric
from solander.content.people import add_account, add_group
from solander.content.tree import create_node
from solander.store.database import writing
from solander.store.metrics import Measure
from solander.store.records import ENTITY_FIELD, OWNER_FIELD, Record, Value, first_text
from solander.store.tree import COLLECTION, COMMUNITY
from solander.store.usage import today

from . import directory, showcase
from .catalogue import DOMAIN, Catalogue, Entry, uuid_of
from .depositing import add_depositing
from .editions import add_second_edition
from .parts import link, university
from .research import Research
from .rights import add_rights
from .usage import invent_usage

STEPS = len(Catalogue().names) + sum(
    len(p["fundings"]) + len(p["works"]) for p in university("projects")
)

SETTINGS = {
    "embargo.enabled": True,
    "site.name": "Wrenhaven Research",
    "site.description": (
        "Publications, data and theses from Wrenhaven University, and the people and projects"
        " behind them."
    ),
    "site.notice": (
        "A demonstration of Solander. This university, its people and its research are invented."
    ),
}
# Address, name, groups, and what the account is good for trying.
ACCOUNTS: tuple[tuple[str, str, list[str], str], ...] = (
    ("admin", "Robin Librarian", [ADMINISTRATORS], "administrator: edits everything"),
    (
        "okafor",
        "Amara Okafor",
        ["Researchers"],
        "researcher: edits her profile and works, sees her grants' amounts",
    ),
    (
        "office",
        "Sam Officer",
        ["Research Office"],
        "research office: sees values kept for the trusted group",
    ),
    ("manager", "Kim Manager", [], "manages Engineering, and reviews theses"),
    ("reader", "Alex Reader", [], "student: sees what the public sees, and deposits"),
)


@dataclass(frozen=True)
class DemoAccount:
    email: str
    password: str
    role: str
    uuid: str


def build_demo(advance: Callable[[int], object] = bool) -> list[DemoAccount]:
    with writing():
        for key, value in SETTINGS.items():
            change_setting(SYSTEM, key, value)
        accounts = [_account(*row) for row in ACCOUNTS]
        add_group(SYSTEM, "Research Office", ["Trusted"])
        _tree(university("places")["communities"], None)
        owner = link("Amara Okafor", accounts[1].uuid)
        entries = []
        for entry in _entries(owner):
            entries.append(entry)
            advance(1)
        # By date, so that the home page shows the newest works as the latest additions.
        for entry in sorted(
            entries, key=lambda entry: first_text(entry.metadata, "dc.date.issued")
        ):
            _create(entry, owner)
        invent_usage([uuid_of(entry.key) for entry in entries])
        _later_changes()
        add_depositing(accounts[-1].uuid)
        for part in pkgutil.iter_modules(showcase.__path__, f"{showcase.__name__}."):
            import_module(part.name).add()
    return accounts


def _account(key: str, name: str, groups: list[str], role: str) -> DemoAccount:
    email, password = f"{key}@{DOMAIN}", secrets.token_hex(6)
    return DemoAccount(
        email, password, role, add_account(SYSTEM, email, password, name=name, groups=groups)
    )


def _tree(nodes: list[dict[str, Any]], parent: str | None, kind: str = COMMUNITY) -> None:
    for node in nodes:
        texts = {
            "dc.title": node["name"],
            "dc.description.abstract": node.get("summary", ""),
            "dc.description": node.get("introduction", ""),
        }
        uuid = create_node(SYSTEM, kind, parent, texts, uuid=uuid_of(f"in/{node['key']}"))
        _tree(node.get("children", []), uuid)
        _tree(node.get("collections", []), uuid, COLLECTION)


def _entries(owner: Value) -> Iterator[Entry]:
    catalogue = Catalogue()
    yield from directory.organisations(catalogue)
    yield from directory.people(catalogue, {"okafor": owner})
    yield from directory.venues(catalogue)
    yield from chain.from_iterable(map(Research(catalogue).entries, university("projects")))


def _create(entry: Entry, owner: Value) -> None:
    metadata = dict(entry.metadata)
    if any(
        value.authority == uuid_of("okafor") for value in metadata.get("dc.contributor.author", ())
    ):
        metadata[OWNER_FIELD] = (owner,)
    if entry.key.endswith("-0") and "dc.relation.journal" in metadata:
        metadata["dc.description"] = (
            Value("Put forward for the next research assessment.", level=1),
        )
    mapped = tuple(uuid_of(f"in/{key}") for key in entry.mapped)
    record = Record(metadata, uuid_of(f"in/{entry.collection}"), mapped, tuple(entry.files))
    uuid = create_item(SYSTEM, record, uuid=uuid_of(entry.key))
    for measure in _measures(entry):
        record_metric(SYSTEM, uuid, measure)


def _measures(entry: Entry) -> Iterator[Measure]:
    rng = random.Random(entry.key)
    citations = rng.randint(3, 90)
    counts: dict[str, int] = {}
    if "dc.relation.journal" in entry.metadata:
        counts |= {"scopusCitation": citations, "wosCitation": citations * 4 // 5}
    if first_text(entry.metadata, ENTITY_FIELD) == "Person":
        index = rng.randint(8, 34)
        author = {
            "h-index": index,
            "citation-count": index**2 * 4 + citations,
            "document-count": index * 3,
            "coauthor-count": index * 4 + 3,
        }
        counts |= {f"scopus-author-{name}": count for name, count in author.items()}
    for name, count in counts.items():
        for days in (180, 90, 30, 7, 0):
            day = today() - timedelta(days)
            yield Measure(name, count - count * days // 700, day.isoformat())


def _later_changes() -> None:
    """So that there is a history to read, and a tombstone."""
    stored = load_for_editing(SYSTEM, uuid_of("marsh-0"))
    metadata = dict(stored.record.metadata)
    metadata["dc.subject"] += (Value("Storm surges"),)
    save_item(SYSTEM, stored.uuid, stored.revision, replace(stored.record, metadata=metadata))
    set_withdrawn(SYSTEM, uuid_of("islands-3"), True)
    add_second_edition()
    add_rights()
