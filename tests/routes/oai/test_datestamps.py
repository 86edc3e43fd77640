"""A harvester that asks from its last date gets every change, and little else."""

import random
import threading
from contextlib import contextmanager

import pytest
from msgspec.structs import replace

from solander.access.harvest import rules
from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.content.tree import create_node, update_node
from solander.site.pages import layout_key
from solander.store import items
from solander.store.database import disconnect, run, writing
from solander.store.folder import open_folder
from solander.store.harvest.ledger import note_item, note_removal
from solander.store.records import Policy, Value
from tests.support.harvesting import change, identifier, spec
from tests.support.layouts import box, layout, tab
from tests.support.repo import link

OPEN = layout(box("head", "dc.title"), box("more", "dc.subject"))
CLOSED = layout(box("head", "dc.title"), box("more", "dc.subject", level="admin"))


@pytest.fixture
def moved(oai, clock):
    """Which of these items does an action bring back? Headers and selection must agree."""

    def after(action, *uuids):
        clock.tick()
        date = oai.date()
        clock.tick()
        action()
        clock.tick()
        since, until = oai.listed(from_=date), oai.listed(until=date)
        stamps = {uuid: oai.record(uuid).one("//o:datestamp") for uuid in uuids}
        for uuid, stamp in stamps.items():
            assert (identifier(uuid) in since) == (stamp > date) != (identifier(uuid) in until)
        return [uuid for uuid in uuids if stamps[uuid] > date]

    return after


@contextmanager
def open_transaction(action):
    done, release = threading.Event(), threading.Event()

    def write():
        with writing():
            action()
            done.set()
            release.wait(20)
        disconnect()

    (thread := threading.Thread(target=write)).start()
    try:
        assert done.wait(20)
        yield
    finally:
        release.set()
        thread.join()


@pytest.mark.parametrize(
    "closed", [{"withdrawn": True}, {"visibility": "restricted"}, {"visibility": "unlisted"}]
)
def test_only_what_was_public_is_a_deleted_record(repo, oai, moved, closed):
    uuid, never, secret = repo.add(title="Kelp"), repo.add(**closed), repo.add_collection("Secret")
    assert moved(lambda: change(uuid, collection=secret, **closed), uuid) == [uuid]
    record = oai.record(uuid)
    assert (record.one("//@status"), record.all("//o:metadata")) == ("deleted", [])
    assert record.texts("//o:setSpec") == [spec(repo.community), spec(repo.collection)]
    assert moved(lambda: change(uuid, {"dc.title": (Value("Moss"),)}), uuid) == []
    assert (oai.record(never).error, oai.listed()) == ("idDoesNotExist", [identifier(uuid)])
    assert moved(lambda: change(uuid, withdrawn=False, visibility="public"), uuid) == [uuid]
    assert oai.record(uuid).one("//dc:title") == "Moss"


def test_a_deleted_record_outlives_the_items_row(repo, oai, clock):
    stored, name = items.load(uuid := repo.add()), identifier(uuid)
    gone = clock.tick()
    with writing():
        run("CREATE TEMP TABLE bin AS SELECT * FROM item")
        run("DELETE FROM item")
        note_removal(uuid, stored.handle)
    assert oai.ask("ListRecords", metadataPrefix="dim").headers == [(name, gone, True)]
    back = clock.tick()
    with writing():
        run("INSERT INTO item SELECT * FROM bin")
        note_item(uuid, stored.handle, stored.record)
    assert oai.record(uuid).headers == [(name, back, False)]


def test_both_bounds_are_included(repo, oai, clock):
    stamp, name = clock.tick(), identifier(repo.add())
    assert oai.listed(from_=stamp, until=stamp) == [name]
    assert oai.listed(from_=stamp[:10], until=stamp[:10]) == [name]
    assert oai.listed(from_=clock.tick(seconds=1)) == oai.listed(until=clock.tick(seconds=-2)) == []


def test_an_embargo_turns_at_midnight_without_a_save(repo, oai, clock, moved):
    change_setting(SYSTEM, "site.timezone", "Pacific/Auckland")
    policy = Policy(start="2031-06-01", end="2031-06-30")
    uuid, plain = repo.add(files=[replace(repo.file(), policies=(policy,))]), repo.add()

    def state():
        record = oai.record(uuid, "oai_openaire")
        return record.one("//datacite:rights"), record.one("//o:datestamp")

    assert moved(lambda: clock.tick(days=90), uuid, plain) == []
    assert state() == ("embargoed access", "2031-03-01T10:00:00Z")
    assert moved(lambda: clock.tick(days=2), uuid, plain) == [uuid]
    assert state() == ("open access", "2031-05-31T12:00:00Z")
    assert oai.listed(from_="2031-05-31T12:00:00Z") == [identifier(uuid)]
    assert oai.listed(from_="2031-05-31T12:00:01Z") == []
    assert moved(lambda: clock.tick(days=30), uuid, plain) == [uuid]
    assert state() == ("restricted access", "2031-06-30T12:00:00Z")
    assert moved(lambda: change_setting(SYSTEM, "site.timezone", "UTC"), uuid, plain) == [uuid]


def test_only_a_change_of_what_is_public_moves_records(repo, oai, moved):
    repo.lay_out(OPEN)
    both = paper, _person = repo.add({"dc.subject": "kelp"}), repo.add(entity="Person")
    entries = run("SELECT * FROM harvest_entry")
    assert moved(lambda: repo.lay_out(CLOSED), *both) == [paper]
    assert "kelp" not in oai.record(paper).text
    boxes = box("head", "dc.title", label="New"), box("more", "dc.subject", level="owner")
    rearranged = layout(*boxes, tab("second", "more"), tab("first", "head"))
    assert moved(lambda: repo.lay_out(rearranged), *both) == []
    assert moved(lambda: change_setting(SYSTEM, "site.name", "New"), *both) == []
    rename = {"dc.title": "New"}
    assert moved(lambda: update_node(SYSTEM, repo.collection, repo.community, rename), *both) == []
    assert moved(lambda: repo.add_collection("New"), *both) == []
    assert moved(lambda: repo.lay_out(OPEN), *both) == [paper]
    assert moved(lambda: change_setting(SYSTEM, "metadata.hidden", "dc.source"), *both) == [*both]
    assert moved(lambda: change_setting(SYSTEM, "oai.hdl_sets", "yes"), *both) == [*both]
    assert run("SELECT * FROM harvest_entry") == entries


def test_a_change_of_rules_has_the_time_of_its_publishing_and_is_fetched_once(repo, oai, clock):
    name = identifier(repo.add())
    clock.tick()
    date, published = oai.date(), clock.tick()
    repo.lay_out(CLOSED)
    clock.tick()
    news = oai.ask("ListIdentifiers", metadataPrefix="dim", from_=date)
    assert news.headers == [(name, published, False)]
    assert oai.listed(from_=news.date) == []


def test_a_places_own_layout_moves_only_its_records(repo, moved):
    repo.lay_out(OPEN)
    own = repo.add_collection("Own")
    both = inside, _outside = repo.add(collection=own), repo.add()
    name = layout_key("Publication", own).name
    assert moved(lambda: repo.lay_out(OPEN, name), *both) == []
    assert moved(lambda: repo.lay_out(CLOSED, name), *both) == [inside]
    assert moved(lambda: repo.lay_out(None, name), *both) == [inside]


def test_a_condition_moves_records_when_its_answer_may_change(repo, oai, clock, moved):
    condition = 'today > "2031-06-01" and not setting("embargo.enabled")'
    repo.lay_out(layout(box("head", "dc.title"), box("more", "dc.subject", condition=condition)))
    uuid = repo.add({"dc.subject": "kelp"})
    assert moved(lambda: clock.tick(days=30), uuid) == []
    assert moved(lambda: clock.tick(days=90), uuid) == [uuid]
    assert oai.record(uuid).one("//dc:subject") == "kelp"
    assert moved(lambda: change_setting(SYSTEM, "embargo.enabled", "yes"), uuid) == [uuid]


def test_moving_a_collection_moves_its_records_and_those_mapped_to_it(repo, oai, moved):
    other = create_node(SYSTEM, "community", None, {"dc.title": "Other"})
    moving = repo.add_collection("Moving")
    uuids = [repo.add(collection=moving), repo.add(mapped=(moving,)), repo.add()]
    assert moved(lambda: update_node(SYSTEM, moving, other, {}), *uuids) == uuids[:2]
    assert oai.listed(set=spec(other)) == list(map(identifier, uuids[:2]))


def test_what_a_record_borrows_moves_it(repo, oai, moved):
    orcid = "person.identifier.orcid"
    person = repo.add({orcid: "0000-0002-1825-0097"}, entity="Person")
    both = paper, _other = repo.add({"dc.contributor.author": link("Ito, K", person)}), repo.add()
    assert moved(lambda: change(person, {"dc.title": (Value("Ito"),)}), *both) == []
    assert moved(lambda: change(person, {orcid: (Value("0000-0001-5109-3700"),)}), *both) == [paper]
    assert "5109" in oai.record(paper, "oai_openaire").text
    hiding = layout(box("head", "dc.title"), box("ids", orcid, level="admin"))
    assert moved(lambda: repo.lay_out(hiding, "Person"), *both) == [paper]
    assert "5109" not in oai.record(paper, "oai_openaire").text


def test_a_change_within_the_second_of_a_response_is_not_missed(repo, oai, clock):
    date = oai.date()
    name = identifier(repo.add())
    assert oai.listed(from_=date) == [name]


def test_a_transaction_that_commits_late_is_not_missed(repo, oai, clock):
    repo.add()
    clock.tick()
    oai.date()
    clock.tick()
    with open_transaction(repo.add):
        clock.tick(hours=1)
        during = oai.ask("ListIdentifiers", metadataPrefix="oai_dc")
    assert len(during.headers) == 1
    assert oai.listed(from_=during.date) == oai.listed()[1:] != []
    assert clock.tick() == oai.date()


def test_a_new_rule_that_cannot_be_noted_yet_asks_for_patience(repo, oai, monkeypatch):
    monkeypatch.setattr(rules, "PATIENCE", 1)
    oai.date()
    repo.lay_out(CLOSED)
    with open_transaction(lambda: None):
        response = oai.http.get("/oai/request?verb=Identify")
    assert (response.status_code, response.headers["Retry-After"]) == (503, "30")
    assert oai.ask("Identify").error == ""


def test_a_copy_kept_by_incremental_harvests_equals_a_full_one(repo, oai, clock):
    chance = random.Random(11)
    pick = chance.choice
    change_setting(SYSTEM, "oai.page_size", 3)
    tops = [repo.community, create_node(SYSTEM, "community", None, {"dc.title": "Other"})]
    places = [repo.collection, repo.add_collection("Two"), repo.add_collection("Three")]
    uuids = [repo.add({"dc.subject": "kelp"}, collection=pick(places)) for _ in range(8)]

    def embargo():
        day = f"2031-03-{chance.randint(1, 12):02}"
        return (replace(repo.file(), policies=(pick([Policy(start=day), Policy(end=day)]),)),)

    steps = [
        lambda: change(pick(uuids), visibility=pick(["public", "public", "restricted"])),
        lambda: change(pick(uuids), collection=pick(places), mapped=(pick(places),)),
        lambda: change(pick(uuids), files=embargo()),
        lambda: repo.lay_out(pick([OPEN, CLOSED])),
        lambda: repo.lay_out(pick([None, CLOSED]), layout_key("Publication", pick(tops)).name),
        lambda: update_node(SYSTEM, pick(places), pick(tops), {}, reveal=True),
        lambda: clock.tick(days=1),
    ]

    def harvest(between=lambda: None, **arguments):
        records = {}
        for page in oai.pages("ListRecords", "xoai", **arguments):
            for record in page.all("//o:record"):
                records[record[0][0].text] = [*record.itertext()] if len(record) > 1 else None
            between()
        return records, page.date

    copy, date = harvest()
    for _ in range(40):
        pick(steps)()
        clock.tick(seconds=pick([0, 1]))
        for between in (lambda: (pick(steps)(), clock.tick()), lambda: None):
            news, date = harvest(between, from_=date)
            copy |= news
        assert copy == harvest()[0]


def test_the_migration_finds_in_the_history_what_saves_would_have_noted(repo, oai, clock):
    other, person = repo.add_collection("Other"), repo.add(entity="Person")
    file = replace(repo.file(), policies=(Policy(start="2040-01-01", end="2041-12-31"),))
    repo.add({"dc.contributor.author": link("Ito, K", person)}, files=[file], mapped=(other,))
    gone, back, never = repo.add(mapped=(other,)), repo.add(), repo.add(visibility="restricted")
    for uuid, parts in (
        (gone, {"visibility": "unlisted"}),
        (gone, {"collection": other, "withdrawn": True}),
        (back, {"withdrawn": True}),
        (back, {"withdrawn": False}),
        (never, {"visibility": "unlisted"}),
    ):
        clock.tick()
        change(uuid, **parts)

    def ledger():
        return run("SELECT * FROM harvest_entry"), sorted(run("SELECT * FROM harvest_tie"))

    noted = ledger()
    for table in ("entry", "tie", "rule"):
        run(f"DROP TABLE harvest_{table}")
    run("DELETE FROM schema_migration WHERE name = '0013_harvest'")
    open_folder(repo.path)
    assert (ledger(), len(noted[0]), len(noted[1])) == (noted, 4, 5)
    assert oai.record(gone).headers == [(identifier(gone), "2031-03-01T10:00:05Z", True)]
    assert oai.record(never).error == "idDoesNotExist"
