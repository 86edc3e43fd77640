"""Refused files, second tabs, and forms that change under a deposit."""

import pytest

from solander.errors import Report
from solander.site import current_site
from solander.site.deposit.checks import check_deposit_documents
from solander.site.deposit.types import Form, Input, Process, Stage
from solander.site.documents import Key
from tests.support.deposit import Walk, depositor
from tests.support.forms import install, page
from tests.support.reviewing import allow

TITLE = Input("dc.title", "text", "Title", required=True)
NOTE = Input("dc.description", "text", "Note")


def begin(repo):
    return Walk(depositor(repo), repo.collection)


def test_a_refused_file_costs_nothing_else(repo):
    install({"t": TITLE, "f": Input("", "file", "Letter")})
    walk = begin(repo)
    picker = walk.page.attributes("name", "input[type=file]")[0]
    walk.send({"Title": "Tides"}, files={picker: ("letter.txt", b"")})
    assert (walk.at, walk.texts("dc.title")) == ("describe/1", ["Tides"])
    assert len(walk.problems) == 1
    assert "letter.txt" in walk.problems[0]


def test_a_hidden_default_is_written_though_its_page_was_passed(repo):
    hidden = Input("dc.description.version", "hidden", default="v", required=True)
    install({"t": TITLE, "h": hidden}, page("t"))
    walk = begin(repo)
    walk.send({"Title": "Tides"})
    repo.publish("form", "test", Form("Test", (page("t", "h"),)))
    assert walk.finish().state == "published"
    assert walk.texts("dc.description.version") == ["v"]


@pytest.mark.parametrize("steps", [("describe", "verify"), ("describe",)])
@pytest.mark.parametrize("kept", [("t", "k", "d"), ("t", "k")])
def test_a_wrong_value_that_is_no_longer_asked_for_must_be_removed(repo, steps, kept):
    date = Input("dc.date.issued", "date", "Date", types=("Thesis",))
    install({"t": TITLE, "k": Input("dc.type", "text", "Kind"), "d": date})
    repo.publish("process", "test", Process("Test", steps))
    walk = begin(repo)
    walk.send({"Title": "Tides", "Kind": "Thesis"})
    walk.send({"Date": "banana"})
    repo.publish("form", "test", Form("Test", (page(*kept),)))
    walk.send({"Kind": "Book"})
    walk.send()
    assert walk.deposit.state == "draft"
    assert "Remove “banana”" in walk.problems[0]
    walk.send(do=walk.page.attributes("value", "#leftovers button")[0])
    assert walk.finish().state == "published"
    assert "banana" not in walk.texts("dc.date.issued")


def test_each_tab_saves_only_what_it_changed(repo):
    install({"t": TITLE, "n": NOTE})
    first = begin(repo)
    second = Walk(first.client, uuid=first.uuid)

    def autosave(tab, **typed):
        data = tab.data(typed)
        data["go"] = "autosave"
        tab.client.post(tab.form.get("action"), data)
        return tab.texts("dc.title") + tab.texts("dc.description")

    assert autosave(first, Title="A", Note="Long") == ["A", "Long"]
    assert autosave(second, Title="B") == ["B", "Long"]
    assert autosave(first, Title="A", Note="Longer") == ["B", "Longer"]
    assert autosave(first, Title="A", Note="") == ["B"]


@pytest.mark.parametrize("changed", [Key("form", "test"), Key("mapping", "site")])
@pytest.mark.parametrize(
    ("review", "warned"), [((), True), ((Stage(steps=()),), True), ((Stage(),), False)]
)
def test_a_field_for_reviewers_needs_one_who_may_edit_it(repo, changed, review, warned):
    assert repo.collection
    theirs = Input("dc.description", "text", "Note", scope="review", required=True)
    install({"t": TITLE, "n": theirs}, review=review)
    site = current_site()
    check_deposit_documents(site, {changed: site.document(changed)}, report := Report())
    assert ("required of reviewers" in repr(vars(report))) == warned


def test_what_cannot_be_seen_is_no_title(repo):
    install({"t": TITLE})
    walk = begin(repo)
    walk.send({"Title": "\u200b \u00a0\ufeff"})
    assert (walk.at, len(walk.problems), walk.texts("dc.title")) == ("describe/1", 1, [])


def test_a_returned_deposit_opens_at_its_start_with_the_message(repo):
    install({"t": TITLE}, review=(Stage(),))
    walk = begin(repo)
    walk.finish()
    allow(repo, "rev", "reviewer")
    reviewer = repo.client("rev")
    for do in ("claim", "return"):
        sent = {"do": do, "message": "Name the sea.", "csrf_token": reviewer.token()}
        reviewer.post(f"/deposits/{walk.uuid}", sent)
    walk.open(f"/deposit/{walk.uuid}")
    assert walk.at == "describe/1"
    assert "Name the sea." in walk.page.text("main")
