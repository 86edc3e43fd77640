"""The edit form follows the deposit form of the item's collection and type."""

import pytest

from solander.site.deposit.types import Check, Form, Input, RecordRule
from solander.store.records import Value
from tests.support.forms import install, page
from tests.support.layouts import box, layout

FIELDS = ("dc.title", "dc.source", "dc.format", "dc.date.created", "dc.date.issued", "dc.creator")
ORDER = RecordRule('value("dc.date.issued") >= value("dc.date.created")', "Too early.", "end")


@pytest.fixture(autouse=True)
def _forms(repo):
    for entity in ("Publication", "Person"):
        repo.lay_out(layout(box("main", *FIELDS)), entity)
    inputs = {
        "source": Input(
            "dc.source",
            hint="From the cover",
            required=True,
            warning="Say whence.",
            checks=(Check("issn"),),
        ),
        "format": Input("dc.format", "checkboxes", choices="colours"),
        "end": Input("dc.date.issued", "date"),
        "maker": Input("dc.creator", "name"),
    }
    repo.publish("form", "bare", Form(pages=(page("title"),)))
    install(inputs, rules=[ORDER], forms_by_type={"Bare": "bare"})


def form(repo, uuid):
    return repo.client("admin").get(f"/items/{uuid}/boxes/main/edit")


def test_the_input_gives_the_widget_list_and_hint(repo):
    uuid = repo.add({"dc.format": [Value("b", level=1), "r"]})
    assert "From the cover" in form(repo, uuid).texts(".hint")
    form(repo, uuid).submit(
        {"dc.format-1": [], "dc.format-new": "g", "dc.creator-0": ["Lee", "Ann"]}
    )
    assert repo.stored(uuid).metadata["dc.format"] == (Value("b", level=1), Value("g"))
    assert repo.texts(uuid, "dc.creator") == ["Lee, Ann"]


def test_changes_are_judged_and_old_values_are_not(repo):
    old = {
        "dc.source": "odd",
        "dc.format": "x",
        "dc.date.created": "2020",
        "dc.date.issued": "2019",
    }
    uuid = repo.add(old)
    for change, error in (
        ({"dc.source-0": "odder"}, "not an ISSN"),
        ({"dc.source-0": ""}, "Say whence."),
        ({"dc.format-new": "y"}, "Choose one"),
        ({"dc.date.created-0": "2021"}, "Too early."),
    ):
        assert error in form(repo, uuid).submit(change).text(".error")
    for one in (uuid, repo.add()):
        assert form(repo, one).submit({"dc.title-0": "New"}).status == 200
        assert repo.texts(one, "dc.title") == ["New"]


@pytest.mark.parametrize("item", [{"entity": "Person"}, {"fields": {"dc.type": "Bare"}}])
def test_another_kind_of_item_has_other_rules(repo, item):
    uuid = repo.add(**item)
    form(repo, uuid).submit({"dc.source-0": "anything"})
    assert repo.texts(uuid, "dc.source") == ["anything"]


def test_a_value_must_satisfy_one_of_several_inputs(repo):
    install({name: Input("dc.source", checks=(Check(name),)) for name in ("issn", "doi")})
    uuid = repo.add()
    statuses = [
        form(repo, uuid).submit({"dc.source-0": t}).status for t in ("10.1234/a", "2049-3630", "x")
    ]
    assert statuses == [200, 200, 422]
