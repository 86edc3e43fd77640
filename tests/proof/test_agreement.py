"""The gate and the search filter, on generated layouts, items and viewers."""

import random

import pytest
from msgspec.structs import replace

from solander.access import ANONYMOUS, Gate
from solander.access.contexts import contexts
from solander.access.system import SYSTEM
from solander.access.viewer import INDEXER
from solander.content.grants import grant
from solander.content.items import load_for_editing, save_item
from solander.search import Search, find
from solander.search.follower import catch_up
from solander.site.layout.types import Level
from solander.store.records import Value
from tests.support.layouts import box, layout, tab
from tests.support.repo import link

FIELDS = ("dc.subject", "dc.publisher", "dc.rights", "dc.source", "person.email")
GROUPS = ("Staff", "Students", "Trusted")
PEOPLE = [f"person{number}" for number in range(6)]


def some(rng, choices, most=2):
    return tuple(rng.sample(choices, rng.randint(0, most)))


def any_layout(rng):
    def security():
        level = rng.choice(("public",) * 5 + Level.__args__)
        condition = rng.choice(("", "", "", "signed_in", 'has("dc.rights")'))
        return {"level": level, "groups": some(rng, GROUPS), "condition": condition}

    boxes = [box(f"b{n}", *some(rng, FIELDS, 3), **security()) for n in range(3)]
    return layout(*boxes, tab("one", "b0", **security()), tab("two", "b1", "b2", **security()))


def any_state(rng, collections):
    visibility = rng.choice(("public", "restricted", "restricted", "unlisted"))
    return {
        "collection": rng.choice(collections),
        "withdrawn": rng.random() < 0.15,
        "visibility": visibility,
        "readers": some(rng, GROUPS) if visibility == "restricted" else (),
    }


def fill(repo, rng, collections):
    accounts = [repo.account(name, *some(rng, GROUPS, 1)).uuid for name in PEOPLE]
    unit = repo.add(entity="OrgUnit")
    employed = {"person.affiliation.name": link("Unit", unit)}
    profiles = [
        repo.add(employed if n % 2 else {}, entity="Person", owner=name)
        for n, name in enumerate(PEOPLE)
    ]
    uuids = []
    for number in range(20):
        fields = {
            f: Value(word(number, f), level=rng.choice((0, 0, 0, 1, 2)))
            for f in FIELDS
            if rng.random() < 0.8
        }
        fields["dc.contributor.author"] = [link("A", one) for one in some(rng, profiles)]
        owner, state = rng.choice((None, *PEOPLE)), any_state(rng, collections)
        uuids.append(repo.add(fields, owner=owner, submitter=rng.choice(accounts), **state))
    for context in (name for name in contexts if name != "site" or rng.random() < 0.3):
        about = {"place": rng.choice(collections), "item": rng.choice(uuids), "unit": unit}
        for profile in rng.sample(("reader", "editor", "depositor", "designer"), 2):
            grant(SYSTEM, rng.choice(accounts), profile, context, about.get(context, ""))
    return uuids


def word(number, field):
    return f"w{number}x{FIELDS.index(field)}"


def compare(repo, uuids):
    """Returns how many restricted items were found, and how many words were not."""
    restricted = unfound = 0
    common = {item.uuid: item for item in Gate(INDEXER).items(uuids)}
    for viewer in (ANONYMOUS, *map(repo.viewer, (*PEOPLE, "admin"))):
        gate = Gate(viewer)
        listed = {
            i.uuid: i for i in gate.items(uuids) if not i.withdrawn and i.visibility != "unlisted"
        }
        results = find(gate, Search(chosen=(("entity", "Publication"),), size=100))
        assert ({item.uuid for item in results.items}, results.total) == (
            listed.keys(),
            len(listed),
        )
        restricted += sum(item.visibility == "restricted" for item in listed.values())
        for number, uuid in enumerate(uuids):
            for field in FIELDS:
                # Search covers what all of an item's readers see, and so never more than this one.
                findable = uuid in listed and bool(common[uuid].values(field))
                assert find(gate, Search(word(number, field))).total == findable
                unfound += not findable
                assert not findable or listed[uuid].values(field)
    return restricted, unfound


@pytest.mark.parametrize("seed", range(4))
def test_search_finds_exactly_what_the_gate_lists(repo, seed):
    rng = random.Random(seed)
    collections = [repo.collection, repo.add_collection("Data"), repo.add_collection("Theses")]
    repo.lay_out(any_layout(rng))
    uuids = fill(repo, rng, collections)
    catch_up()
    assert min(compare(repo, uuids)) > 0
    repo.lay_out(any_layout(rng))
    for uuid in rng.sample(uuids, 6):
        stored = load_for_editing(SYSTEM, uuid)
        save_item(
            SYSTEM,
            uuid,
            stored.revision,
            replace(stored.record, **any_state(rng, collections)),
            reveal=True,
        )
    catch_up()
    compare(repo, uuids)
