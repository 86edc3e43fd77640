import gzip
import json
import time

import pytest
from werkzeug import Response

from solander.content.deposits.drafts import begin_deposit
from solander.site.deposit.types import DepositMapping
from solander.store import deposits
from solander.transfer.lookup import LARGEST_ANSWER
from tests.support.deposit import Walk, depositor
from tests.support.mail import configure
from tests.support.references import BIBTEX, CROSSREF, DATACITE, RIS, TIDES, agencies
from tests.support.reviewing import allow, change, require_review, submitted

DOI = "10.5555/tide_1"


@pytest.fixture
def stand_in(repo):
    with agencies() as running:
        configure(lookup_crossref_url=running.url, lookup_datacite_url=f"{running.url}/")
        yield running


@pytest.fixture
def uuid(repo, stand_in):
    allow(repo, "ada", "depositor")
    return begin_deposit(repo.viewer("ada"), repo.collection)


@pytest.fixture
def page(repo, uuid):
    configure(lookup_doi=True, lookup_timeout=1)
    return repo.client("ada").get(f"/deposit/{uuid}/lookup")


def held(uuid):
    metadata = deposits.load(uuid).work.record.metadata
    return {f: [v.text for v in some] for f, some in metadata.items() if not f.startswith("dspace")}


def test_no_doi_is_sent_until_it_is_switched_on(repo, uuid, stand_in):
    ada = repo.client("ada")
    assert ada.get(f"/deposit/{uuid}/lookup").all("[name=doi]") == []
    sent = ada.post(f"/deposit/{uuid}/lookup", {"csrf_token": ada.token(), "doi": DOI})
    assert (sent.status, stand_in.asked) == (422, [])


@pytest.mark.parametrize(("path", "answer"), [("works", CROSSREF), ("dois", DATACITE)])
def test_from_a_doi(page, uuid, stand_in, path, answer):
    packed = gzip.compress(json.dumps(answer).encode())
    stand_in.answers[f"/{path}/{DOI}"] = Response(packed, headers={"Content-Encoding": "gzip"})
    assert "14 fields" in page.submit({"doi": " https://doi.org/10.5555%2Ftide_1 "}).text("main")
    assert held(uuid) == TIDES


def test_a_doi_stays_one_part_of_the_path(page, stand_in):
    assert "No record" in page.submit({"doi": "10.5555/../a?b#c"}).text(".error")
    assert stand_in.asked == [f"/{path}/10.5555%2F..%2Fa%3Fb%23c" for path in ("works", "dois")]
    assert "looks like" in page.submit({"doi": "tides"}).text(".error")


def dripping(pause):
    for _ in range(15):
        yield b" "
        time.sleep(pause)
    yield json.dumps(CROSSREF).encode()


FAILURES = {
    "error": lambda: Response("Down", 503),
    "not JSON": lambda: Response("<html>"),
    "another shape": lambda: {"message": []},
    "too large": lambda: Response(" " * LARGEST_ANSWER + json.dumps(CROSSREF)),
    "slow": lambda: Response(dripping(0.1)),
    "stalled": lambda: Response(dripping(1.5)),
    "redirect": lambda: Response("", 302, {"Location": "/elsewhere"}),
}


@pytest.mark.parametrize("failure", FAILURES)
def test_a_failure_is_told_and_loses_nothing(page, uuid, stand_in, failure):
    stand_in.answers = {f"/works/{DOI}": FAILURES[failure](), "/elsewhere": CROSSREF}
    again = page.submit({"doi": DOI})
    assert "No usable answer came from Crossref." in again.text(".error")
    assert (again.attributes("value", "[name=doi]"), held(uuid)) == ([DOI], {})


def test_datacite_is_asked_though_crossref_is_down(page, uuid, stand_in):
    stand_in.answers = {f"/works/{DOI}": Response("", 500), f"/dois/{DOI}": DATACITE}
    page.submit({"doi": DOI})
    assert held(uuid) == TIDES


def test_a_pasted_entry_leaves_what_was_typed(repo, page, uuid):
    change(repo, "ada", uuid, {"dc.title": "Mine"}, notes={"published": "no"})
    page.submit({"entry": BIBTEX})
    assert held(uuid) == TIDES | {"dc.title": ["Mine"]}
    assert deposits.load(uuid).work.notes["published"] == "yes"


def test_one_of_a_files_entries_is_chosen(page, uuid):
    two = RIS.replace("Tides", "<b>Waves") + RIS.replace("LA  - en", "LA  - English")
    choice = page.submit(files={"file": ("mine.ris", two.encode("cp1252"))})
    assert ("encoding was guessed" in choice.text("main"), held(uuid)) == (True, {})
    assert choice.texts("label.check")[0].startswith("<b>Waves")
    choice.submit({"chosen": "1"})
    assert held(uuid) == TIDES


def test_a_type_that_the_collection_lacks_is_left_to_the_depositor(repo, page, uuid):
    mapping = DepositMapping(ask_type=True, types="product-coar-types")
    repo.publish("mapping", f"site@{repo.collection}", mapping)
    page.submit({"entry": RIS})
    assert TIDES.keys() - held(uuid).keys() == {"dc.type"}


def test_a_bad_entry_stays_in_the_form(page):
    again = page.submit({"entry": "@book{k, title = {Open"})
    assert (again.status, again.text("textarea")) == (422, "@book{k, title = {Open")


def test_only_its_depositor_fills_a_draft(repo, page, stand_in):
    require_review(repo)
    bob, sent = repo.client("bob"), submitted(repo, name="bob")
    given = {"csrf_token": bob.token(), "doi": DOI}
    assert bob.post(page.url, given).status == 404
    assert bob.post(f"/deposit/{sent}/lookup", given).url == f"/deposits/{sent}"
    assert stand_in.asked == []


def test_the_standard_process_offers_it_and_warns_of_a_duplicate(repo, stand_in):
    item = repo.add({"dc.identifier.doi": DOI}, title="An earlier name")
    walk = Walk(depositor(repo), repo.collection)
    [url] = walk.page.attributes("href", 'a[href$="/lookup"]')
    walk.page = walk.open(url).submit({"entry": RIS})
    assert "It may be here already, as “An earlier name”." in walk.page.text("main")
    assert Walk(walk.client, repo.collection).uuid != walk.uuid
    assert walk.until("verify").attributes("href", "#duplicates a") == [f"/items/{item}"]
    walk.finish()
    assert {field: repo.texts(walk.uuid, field) for field in TIDES} == TIDES
