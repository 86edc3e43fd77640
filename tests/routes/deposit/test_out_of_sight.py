"""What is kept from the depositor, and what a move leaves without a step."""

import pytest

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.site.deposit.types import DepositMapping, Form, Input, Process, Stage, StepSpec
from tests.support.deposit import Walk, depositor
from tests.support.forms import install, page
from tests.support.reviewing import allow

TITLE, NOTE = Input("dc.title", "text", "Title"), Input("dc.description", "text", "Note")
INTERNAL = Input("dc.description", "text", "Internal", scope="review")


def act(client, walk, do):
    client.post(f"/deposits/{walk.uuid}", {"do": do, "message": "x", "csrf_token": client.token()})


def claimed(repo, walk):
    allow(repo, "rev", "reviewer")
    act(reviewer := repo.client("rev"), walk, "claim")
    return Walk(reviewer, uuid=walk.uuid)


def move(walk, collection):
    data = {"collection": collection, "csrf_token": walk.client.token()}
    walk.client.post(f"/deposit/{walk.uuid}/collection", data)
    walk.open(f"/deposit/{walk.uuid}/describe/1")


@pytest.mark.parametrize("place", ["shared", "member", "step"])
def test_a_reviewers_value_stays_hidden_whatever_the_form(repo, place):
    inputs = {"t": TITLE, "n": NOTE, "r": INTERNAL}
    if place == "member":
        inputs["a"] = Input("dc.contributor.author", "text", "Who")
        inputs["g"] = Input("dc.contributor.author", "group", "G", members=("a", "r"))
    if place == "step":
        inputs["r"] = Input("dc.description", "text", "Internal")
    install(inputs, *([page("t", "n")] if place == "step" else []), review=(Stage(),))
    if place == "step":
        repo.publish("form", "own", Form("Own", (page("r"),)))
        repo.publish("step", "own", StepSpec("describe", scope="review", options={"form": "own"}))
        repo.publish("process", "test", Process("T", ("own", "describe", "verify")))
    walk = Walk(depositor(repo), repo.collection)
    walk.finish({"describe/1": {"Note": "MINE"} | ({"Who": "W"} if place == "member" else {})})
    review, url = claimed(repo, walk), f"/deposits/{walk.uuid}"
    review.send({"Internal": "SECRET"}, go="leave")
    assert "SECRET" in review.client.get(url).html
    seen = walk.client.get(url).html
    assert ("MINE" in seen, "SECRET" in seen) == (True, False)

    act(review.client, walk, "return")
    other = repo.add_collection("Other")
    repo.publish("input", "many", Input("dc.description", "text", "Notes", repeatable=True))
    repo.publish("form", "plain", Form("Plain", (page("t", "many"),)))
    repo.publish("process", "plain", Process("Plain", ("describe", "verify")))
    repo.publish("mapping", f"site@{other}", DepositMapping(form="plain", process="plain"))
    move(walk, other)
    for seen in (walk.page.html, walk.until("verify").html, walk.client.get(url).html):
        assert ("MINE" in seen, "SECRET" in seen) == (True, False)
    assert sorted(walk.texts("dc.description")) == ["MINE", "SECRET"]


@pytest.mark.parametrize(("elsewhere", "status"), [("hidden", 404), ("read-only", 200)])
def test_a_fields_file_is_not_the_upload_steps(repo, elsewhere, status):
    report = Input("", "file", "Report", scope="review", elsewhere=elsewhere)
    install({"t": TITLE, "f": Input("", "file", "Letter"), "r": report}, review=(Stage(),))
    repo.publish("process", "test", Process("T", ("describe", "upload", "verify")))
    walk = Walk(depositor(repo), repo.collection)
    walk.send({"Title": "A"}, files={"file--f-new": ("letter.txt", b"letter")})
    walk.send()
    assert walk.problems == ["Add at least one file."]
    walk.finish()
    review = claimed(repo, walk)
    review.send(files={"file--r-new": ("report.txt", b"SECRET")}, go="leave")
    file = walk.deposit.work.record.files[-1]
    url = f"/deposit/{walk.uuid}/files/{file.number}/report.txt"
    assert (review.client.get(url).status, walk.client.get(url).status) == (200, status)
    assert ("report.txt" in walk.client.get(f"/deposits/{walk.uuid}").html) == (status == 200)
    act(review.client, walk, "return")
    assert "report.txt" not in walk.open(f"/deposit/{walk.uuid}/upload/1").html
    walk.send(do=f"remove {file.number}-{file.sha256[:8]}")
    assert file in walk.deposit.work.record.files


def test_a_file_that_replaces_one_under_embargo_stays_closed(repo):
    change_setting(SYSTEM, "embargo.enabled", "true")
    install({"t": TITLE, "f": Input("", "file", "Letter")})
    repo.publish("process", "test", Process("T", ("describe", "access", "verify")))
    walk = Walk(depositor(repo), repo.collection)
    walk.send({"Title": "A"}, files={"file--f-new": ("old.txt", b"old")})
    walk.send({"file-1-embargo": "2999-12-31"})
    walk.open(f"/deposit/{walk.uuid}/describe/1")
    walk.send(files={"file--f-new": ("new.txt", b"new")})
    [file] = walk.deposit.work.record.files
    assert (file.name, [policy.start for policy in file.policies]) == ("new.txt", ["2999-12-31"])


def test_what_a_move_leaves_without_a_step_is_shown_and_removable(repo):
    change_setting(SYSTEM, "embargo.enabled", "true")
    install({"t": TITLE})
    steps = ("describe", "upload", "creative-commons", "access", "verify")
    repo.publish("process", "full", Process("Full", steps))
    repo.publish("mapping", f"site@{repo.collection}", DepositMapping(process="full"))
    walk = Walk(depositor(repo), repo.collection)
    walk.until("access", {"creative-commons/1": {"cc-licence": "cc0"}})
    walk.send({"file-1-embargo": "31/12/2030", "visibility": "unlisted"}, go="leave")
    move(walk, repo.add_collection("Other"))
    kept = walk.until("verify").text("#leftovers")
    assert all(text in kept for text in ("CC0", "work.txt", "Unlisted", "31/12/2030"))
    walk.send()
    assert (walk.at, len(walk.problems)) == ("verify/1", 1)
    for command in walk.page.attributes("value", "#leftovers button")[::-1]:
        walk.send(do=command)
    record = walk.deposit.work.record
    assert (record.files, record.visibility, walk.texts("dc.rights")) == ((), "public", [])
    assert walk.finish().state == "published"
