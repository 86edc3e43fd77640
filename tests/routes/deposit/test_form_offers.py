"""Which inputs a deposit form offers, and whose each value is."""

import pytest
from msgspec.structs import replace

from solander.site.deposit.types import DepositMapping, Input, RecordRule, Stage
from solander.store import deposits
from solander.store.database import writing
from solander.store.records import Value
from tests.support.describing import (
    KIND,
    RED,
    SUBJECT,
    as_reviewer,
    forge,
    left,
    reopen,
    shown,
    start,
    values,
)
from tests.support.forms import holder, install, page


@pytest.mark.parametrize(
    ("form", "kind"),
    [
        ("standard", []),
        ("article", ["Journal article"]),
        ("thesis", ["Thesis"]),
        ("dataset", ["Dataset"]),
    ],
)
def test_each_shipped_form_can_be_completed(repo, form, kind):
    repo.publish("mapping", "site", DepositMapping("standard", form))
    walk = start(repo)
    assert walk.finish().state == "published"
    assert repo.texts(walk.uuid, "dc.type") == kind


def test_inputs_that_write_one_field_each_get_their_own_back(repo):
    install({name: Input(SUBJECT, repeatable=True) for name in "ab"})
    walk = start(repo)
    walk.send({f"{SUBJECT}--b-0": "same"}, do=f"add {SUBJECT}--b")
    walk.send({f"{SUBJECT}--b-1": "mine", f"{SUBJECT}--a-0": "same"}, do=f"up {SUBJECT}--b 1")
    reopen(walk)
    assert (shown(walk, f"{SUBJECT}--a"), shown(walk, f"{SUBJECT}--b")) == (
        ["same"],
        ["mine", "same"],
    )
    assert walk.texts(SUBJECT) == ["same", "mine", "same"]


def test_a_value_from_elsewhere_goes_to_the_input_whose_list_has_it(repo):
    install(
        {"a": Input(SUBJECT, repeatable=True), "b": Input(SUBJECT, "select", choices="colours")}
    )
    walk = start(repo, {SUBJECT: ["x", "g", "y"]})
    assert shown(walk, f"{SUBJECT}--a") == ["x", "y"]
    assert walk.page.one(f'[name="{SUBJECT}--b-0"]').value == "g"


def test_a_value_without_room_is_kept_and_does_not_slide_in(repo):
    install({"a": Input("dc.title")})
    walk = start(repo, {"dc.title": ["One", "Two"], "dc.source": "S"})
    emptied = walk.data({"dc.title-0": ""}) | {"go": "autosave"}
    for _ in range(2):
        walk.client.post(walk.form.get("action"), emptied)
    assert left(repo, walk) == {"dc.title": ["Two"], "dc.source": ["S"]}


def test_a_default_and_a_language_are_given_once(repo):
    install(
        {
            "a": Input("dc.publisher", default="Us", language="en"),
            "h": Input("dc.source", "hidden", default="Form"),
        }
    )
    walk = start(repo)
    assert values(walk, "dc.publisher") == (Value("Us", "en"),)
    forge(walk, "dc.source", "Forged")
    walk.send({"dc.publisher-0": ""})
    reopen(walk)
    assert (walk.texts("dc.publisher"), walk.texts("dc.source"), left(repo, walk)) == (
        [],
        ["Form"],
        {},
    )


@pytest.mark.parametrize(
    "parts",
    [
        {"scope": "review"},
        {"scope": "review", "elsewhere": "read-only"},
        {"types": ("Book",)},
        {"condition": "admin"},
    ],
)
def test_an_input_that_is_not_offered_is_neither_read_nor_required(repo, parts):
    install({"a": Input("dc.title"), "b": Input("dc.source", required=True, **parts)})
    walk = start(repo)
    forge(walk, "dc.source", "Forged")
    walk.send()
    assert (walk.at, walk.texts("dc.source")) == ("verify/1", [])


def test_what_a_reviewer_wrote_is_neither_shown_to_the_depositor_nor_lost(repo):
    inputs = {"a": Input(SUBJECT, repeatable=True), "b": Input(SUBJECT, scope="review")}
    install(inputs, review=(Stage(),))
    walk = start(repo)
    as_reviewer(repo, walk).send({f"{SUBJECT}--b-0": "Doubtful"})
    with writing():
        deposits.store(replace(walk.deposit, state="draft"))
    assert "Doubtful" not in reopen(walk).html + walk.send({f"{SUBJECT}--a-0": "x"}).html
    assert (walk.texts(SUBJECT), left(repo, walk)) == (["x", "Doubtful"], {})


def test_a_section_follows_the_answers_and_keeps_what_it_held(repo):
    install(
        {"k": KIND, "w": Input("dc.source", label="Why")},
        page("k", holder("section", "w", condition=RED)),
    )
    walk = start(repo)
    walk.send({"Kind": "r"})
    assert walk.problems == ["Why: your answers have added this. Fill it in if it applies."]
    walk.send({"Why": "Because", "Kind": "g"}, do="refresh")
    assert (shown(walk, "dc.source"), left(repo, walk)) == ([], {"dc.source": ["Because"]})
    walk.send({"Kind": "r"}, do="refresh")
    assert (shown(walk, "dc.source"), left(repo, walk)) == (["Because"], {})


def test_another_types_input_takes_over_the_value(repo):
    install({"k": KIND, **{name: Input("dc.source", types=(name,)) for name in "rg"}})
    walk = start(repo, {"dc.type": "r"})
    walk.send({"dc.source--r-0": "S", "Kind": "g"}, do="refresh")
    assert shown(walk, "dc.source--g") == ["S"]
    walk.send()
    assert walk.texts("dc.source") == ["S"]


def test_a_page_with_nothing_to_show_is_passed_over_but_for_its_defaults(repo):
    inputs = {
        "k": KIND,
        "r": Input("dc.source", types=("r",)),
        "h": Input("dc.format", "hidden", default="F"),
        "t": Input("dc.title"),
    }
    install(inputs, page("k"), page("r", "h", heading="Red"), page("t", heading="Last"))
    walk = start(repo)
    assert (walk.send().text("h1"), walk.texts("dc.format")) == ("Last", ["F"])
    reopen(walk)
    assert walk.send({"Kind": "r"}).text("h1") == "Red"


def test_the_answer_no_hides_the_publication_details(repo):
    walk = start(repo, {"dc.publisher": "P"})
    with writing():
        work = replace(walk.deposit.work, notes={"published": "no"}, reached=("describe/1",))
        deposits.store(replace(walk.deposit, work=work))
    reopen(walk)
    assert (shown(walk, "dc.publisher"), shown(walk, "dc.title.alt")) == ([], [""])
    assert left(repo, walk) == {"dc.publisher": ["P"]}


def test_a_rule_waits_for_the_last_page_that_it_reads(repo):
    rule = RecordRule('value("dc.date.issued") >= value("dc.date.created")', "Too early.", "a")
    install(
        {"a": Input("dc.date.created", "date"), "b": Input("dc.date.issued", "date", "End")},
        page("a"),
        page("b"),
        rules=[rule],
    )
    walk = start(repo)
    walk.send({"dc.date.created-0": "2020"})
    walk.send({"End": "2019"})
    assert (walk.at, walk.problems) == ("describe/2", ["End: Too early."])
    assert walk.send({"End": "2021"}).status == 200
