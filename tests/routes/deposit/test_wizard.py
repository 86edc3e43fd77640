"""Beginning, moving about, and when each step's code runs."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from solander.access.system import SYSTEM
from solander.content.deposits.review import claim
from solander.content.tree import delete_node
from solander.errors import Forbidden
from solander.site.deposit.types import DepositMapping, Process, Stage
from solander.store import deposits
from tests.support.client import PARTIAL
from tests.support.deposit import Walk, depositor, publish_process
from tests.support.line_step import Line, line, of_kind
from tests.support.reviewing import allow

TITLE, ABSTRACT, SUBJECT = "dc.title", "dc.description.abstract", "dc.subject"


@pytest.fixture
def walk(repo, calls):
    publish_process(repo, one=line(TITLE, ABSTRACT), two=line(SUBJECT, heading="More"), verify=None)
    return Walk(depositor(repo), repo.collection)


def test_the_shipped_process_makes_an_item(repo):
    walk = Walk(depositor(repo), repo.collection)
    assert walk.finish({"creative-commons/1": {"cc-licence": "by"}}).state == "published"
    assert walk.page.url == f"/deposits/{walk.uuid}"
    assert repo.texts(walk.uuid, "dc.rights.uri") == [
        "https://creativecommons.org/licenses/by/4.0/"
    ]
    assert [file.name for file in repo.stored(walk.uuid).files] == ["work.txt", "license.txt"]


def test_only_those_who_may_deposit_are_offered_it_and_only_where_they_may(repo):
    other = repo.add_collection("Theses")
    allow(repo, "ada", "depositor")
    ada, bob = repo.client("ada"), repo.client("bob")
    here, there = f"/deposit?collection={repo.collection}", f"/deposit?collection={other}"
    assert {"/deposit", here} <= set(ada.get(f"/collections/{repo.collection}").attributes("href"))
    assert there not in ada.get(f"/collections/{other}").attributes("href")
    assert not bob.get(f"/collections/{repo.collection}").all('[href^="/deposit"]')
    assert ada.get("/deposit").attributes("value", "[name=collection]") == [repo.collection]
    assert (ada.get(there).status, bob.get("/deposit").status) == (403, 403)
    assert repo.client().get("/deposit").headers["Location"] == "/login?next=%2Fdeposit"
    for wrong in ("", "nothing", repo.community):
        page = ada.get("/deposit").submit({"collection": wrong})
        assert (page.status, page.texts(".error-summary a")) == (422, ["Choose a collection."])
    assert ada.get("/deposit").submit().all("#deposit-form")


def test_beginning_twice_makes_one_draft_until_it_is_used(repo, walk):
    assert Walk(walk.client, repo.collection).uuid == walk.uuid
    walk.send(go="leave")
    assert Walk(walk.client, repo.collection).uuid != walk.uuid


def test_a_draft_is_its_depositors_alone(repo, walk):
    for client in (depositor(repo, "other"), repo.client("admin")):
        for path in ("", "/one/1", "/collection"):
            assert client.get(f"/deposit/{walk.uuid}{path}").status == 404
        data = {**walk.data({"text": "Mine"}), "csrf_token": client.token()}
        assert client.post(f"/deposit/{walk.uuid}/one/1", data).status == 404
    assert walk.texts(TITLE) == []


def test_back_next_and_jumping_save_the_page_and_reach_no_further(walk):
    assert walk.page.texts(".wizard-label") == ["Line 1", "Line 2", "More 1", "Verify"]
    walk.send({"text": "Tides"}, go="to:two/1")
    assert (walk.at, walk.texts(TITLE)) == ("one/1", ["Tides"])
    for page in ("two/1", "one/0", "one/9", "nothing/1"):
        walk.open(f"/deposit/{walk.uuid}/{page}")
        assert walk.at == "one/1"
    walk.client.post(f"/deposit/{walk.uuid}/two/1", walk.data({"text": "Early"}))
    assert walk.texts(SUBJECT) == []
    walk.until("two")
    walk.send({"text": "Seas"}, go="back")
    assert (walk.at, walk.texts(SUBJECT)) == ("one/2", ["Seas"])
    assert walk.page.attributes("value", ".wizard-progress button") == ["to:one/1", "to:two/1"]
    assert walk.page.text("[aria-current=step]") == "2 Line 2"
    assert walk.send(go="to:two/1").attributes("value", "#text") == ["Seas"]


def test_leaving_and_resuming(repo, walk):
    walk.until("two")
    walk.send(go="back")
    assert walk.send({"text": "Half a sen"}, go="leave").url == "/deposits"
    again = Walk(repo.client("student"), uuid=walk.uuid)
    assert (again.at, again.page.attributes("value", "#text")) == ("one/2", ["Half a sen"])
    assert "no-store" in again.page.headers["Cache-Control"]


def test_problems_are_summarised_and_hold_only_next(walk):
    page = walk.send()
    assert (page.status, page.attributes("href", ".error-summary a")) == (422, ["#text"])
    assert page.attributes("class", "[autofocus]") == ["error-summary"]
    assert page.text("title").startswith("Problem: Line 1")


def test_a_page_that_the_history_sends_again_undoes_nothing(walk):
    first, url = {**walk.data({"text": "Ti"}), "do": "it"}, walk.form.get("action")
    walk.page = walk.client.post(url, first)
    walk.send({"text": "Tides"})
    walk.page = walk.client.post(url, first)
    assert (walk.page.attributes("value", "#text"), walk.texts(TITLE)) == (["Tides"], ["Tides"])
    walk.send({"text": "Ti"}, do="it")
    assert walk.texts(TITLE) == ["Ti"]


def test_submitting_checks_every_page_again(walk):
    walk.until("verify")
    walk.send(go="to:one/2")
    walk.send({"text": ""}, go="to:verify/1")
    walk.send()
    assert (walk.at, walk.problems, walk.deposit.state) == ("one/2", ["Fill it in."], "draft")


def test_only_the_submit_button_of_the_last_page_submits(walk):
    walk.send({"text": "Tides"}, go="finish")
    assert walk.at == "one/2"
    walk.until("verify")
    walk.send(go="next")
    assert (walk.at, walk.deposit.state) == ("verify/1", "draft")


def test_hooks_and_steps_without_a_page_or_a_heading(repo, calls):
    publish_process(
        repo,
        first=line(),
        one=line(TITLE),
        middle=line(),
        quiet=line(SUBJECT, heading=""),
        last=line(),
    )
    walk = Walk(depositor(repo), repo.collection)
    assert of_kind(calls, "run", "before", "after") == ["first run", "one before 0"]
    calls.clear()
    walk.send({"text": "Tides"})
    assert of_kind(calls, "run", "before", "after") == [
        "one after 0",
        "middle run",
        "quiet before 0",
    ]
    assert (walk.page.texts(".wizard-label"), walk.page.text("h1")) == (["Line 1"], "A line")
    walk.send({"text": "Seas"}, go="back")
    walk.send({"text": "Waves"}, go="to:quiet/1")
    calls.clear()
    assert walk.finish().state == "published"
    assert of_kind(calls, "run", "after") == ["quiet after 0", "one after 0", "last run"]


def test_a_double_click_does_everything_once(repo, calls):
    publish_process(repo, one=line(TITLE), last=line())
    walk = Walk(depositor(repo), repo.collection)
    data = {**walk.data({"text": "Tides"}), "go": "finish"}
    clients = [repo.client("student") for _ in range(4)]
    sendings = [(client, {**data, "csrf_token": client.token()}) for client in clients]
    with ThreadPoolExecutor(4) as pool:
        pages = list(pool.map(lambda one: one[0].post(walk.form.get("action"), one[1]), sendings))
    assert {(page.status, page.url) for page in pages} == {(200, f"/deposits/{walk.uuid}")}
    assert of_kind(calls, "run") == ["last run"]
    assert [event.action for event in walk.deposit.events] == ["submitted"]
    late = walk.client.post(walk.form.get("action"), {**data, "go": "autosave"}, PARTIAL)
    assert late.status == 409


@pytest.mark.parametrize(
    "method", ["pages", "before", "draw", "read", "act", "problems", "after", "summary"]
)
def test_a_step_that_raises_spoils_only_itself(repo, calls, caplog, method):
    publish_process(repo, one=line(TITLE), bad=line(SUBJECT, fails=method), verify=None)
    walk = Walk(depositor(repo), repo.collection)
    walk.send({"text": "Tides"})
    assert bool(walk.page.all("[data-failed]")) == (method in ("pages", "draw"))
    for button in ({"do": "it"}, {"go": "next"}):
        data = {**walk.data(), "text": "Seas", **button}
        page = walk.client.post(walk.form.get("action"), data)
        assert page.status in (200, 422)
        assert "secret" not in page.html
    if method == "read":  # what could not be kept is not passed over in silence
        assert "could not keep what you sent" in page.text(".error-summary")
    else:
        assert page.text('[data-summary="one/1"]').endswith("Tides")
        assert Walk(walk.client, uuid=walk.uuid).finish().state == "published"
    assert "secret cause" in caplog.text
    assert (walk.texts(TITLE), walk.deposit.work.notes.get("half")) == (["Tides"], None)


def test_a_failed_run_is_on_record_and_a_refusal_holds_the_deposit(repo, calls, monkeypatch):
    publish_process(repo, one=line(TITLE), last=line(fails="run"))
    walk = Walk(depositor(repo), repo.collection)

    def refuse(_step):
        raise Forbidden("Pay your fines first.")

    with monkeypatch.context() as patch:
        patch.setattr(Line, "run", refuse)
        walk.send({"text": "Tides"})
    assert (walk.problems, walk.deposit.state) == (["Pay your fines first."], "draft")
    walk.send()
    assert "“last” failed" in repo.texts(walk.uuid, "dc.description.provenance")[0]


def test_a_new_process_takes_over_and_no_new_page_is_missed(repo, walk):
    walk.until("verify")
    publish_process(repo, early=line(), new=line("dc.publisher"), one=line(TITLE), verify=None)
    walk.send()
    assert (walk.at, walk.deposit.state) == ("new/1", "draft")
    walk.finish()
    assert repo.texts(walk.uuid, SUBJECT) == ["Some text"]
    assert of_kind(Line.calls, "run") == ["early run"]


def test_a_page_is_read_as_it_was_drawn(repo, walk):
    publish_process(repo, one=line(SUBJECT, TITLE), verify=None)
    walk.send({"text": "Tides"})
    assert (walk.texts(TITLE), walk.texts(SUBJECT), walk.problems) == (
        ["Tides"],
        [],
        ["Fill it in."],
    )
    publish_process(repo, two=None)
    walk.send({"text": "Seas"})
    assert (walk.at, walk.texts(SUBJECT)) == ("two/1", ["Seas"])


def test_a_process_without_pages_can_still_be_submitted(repo, walk):
    walk.send({"text": "Tides"})
    publish_process(repo, complete=None)
    assert Walk(walk.client, uuid=walk.uuid).finish().state == "published"


def test_changing_the_collection(repo, walk):
    data = repo.add_collection("Data")
    repo.publish("process", "data", Process(steps=("two", "verify")))
    repo.publish("mapping", f"site@{data}", DepositMapping(process="data", entity="Product"))
    open_tab = walk.data({"text": "Typed in another tab"})
    page = walk.send({"text": "Tides"}, go="collection")
    assert page.submit({"collection": "nothing"}).status == 422
    assert page.submit({"collection": data}).text("h1") == "More 1"
    record = walk.deposit.work.record
    assert (record.collection, record.entity, walk.texts(TITLE)) == (data, "Product", ["Tides"])
    walk.client.post(f"/deposit/{walk.uuid}/one/1", open_tab)
    assert walk.texts(TITLE) == ["Typed in another tab"]


def test_a_deposit_moves_only_to_where_its_depositor_may_deposit(repo):
    closed = repo.add_collection("Closed")
    allow(repo, "ada", "depositor")
    walk = Walk(repo.client("ada"), repo.collection)
    assert walk.send(go="collection").submit({"collection": closed}).status == 403
    assert walk.deposit.work.record.collection == repo.collection


def test_a_deposit_outlives_its_collection(repo, walk):
    walk.until("verify")
    other = repo.add_collection("Other")
    delete_node(SYSTEM, repo.collection)
    assert "Choose a collection." in walk.send().text(".error-summary")
    walk.send(go="collection").submit({"collection": other})
    assert Walk(walk.client, uuid=walk.uuid).finish().state == "published"


def test_a_reviewer_edits_the_permitted_steps(repo, calls):
    publish_process(
        repo,
        one=line(TITLE),
        two=line(SUBJECT, heading="More"),
        private=line(ABSTRACT, scope="deposit"),
        staff=line("dc.publisher", heading="Staff", scope="review"),
        verify=None,
    )
    stage = Stage(steps=("two", "private", "staff"))
    repo.publish("mapping", f"site@{repo.collection}", DepositMapping(review=(stage,)))
    own = Walk(depositor(repo), repo.collection)
    assert own.finish().state == "review"
    allow(repo, "rita", "reviewer")
    rita, overview = repo.client("rita"), f"/deposits/{own.uuid}"
    for client in (own.client, rita):
        assert client.get(f"/deposit/{own.uuid}/two/1").headers["Location"] == overview
    claim(repo.viewer("rita"), own.uuid)
    walk = Walk(rita, uuid=own.uuid)
    assert walk.page.texts(".wizard-label") == ["More 1", "Staff 1", "Verify"]
    for page in ("one/1", "private/1", "collection"):
        rita.post(f"/deposit/{own.uuid}/{page}", walk.data({"text": "Changed"}))
    assert walk.texts(TITLE) == walk.texts(ABSTRACT) == ["Some text"]
    walk.until("verify", {"two/1": {"text": "Mended"}})
    assert walk.page.attributes("data-summary") == ["one/1", "two/1", "staff/1"]
    assert len(walk.page.all(".verify-head a")) == 2
    assert walk.send().url == overview
    assert (deposits.load(own.uuid).state, walk.texts(SUBJECT)) == ("review", ["Mended"])
