"""The small built-in steps, and the examples."""

import pytest

from solander.site.deposit.types import DepositMapping, StepSpec
from tests.support.addons import starter
from tests.support.deposit import Walk, publish_process
from tests.support.repo import ROOT
from tests.support.reviewing import draft

PROVENANCE = "dc.description.provenance"


def begin(repo, fields=None, **steps):
    publish_process(repo, **steps, verify=None)
    uuid = draft(repo, fields)
    return Walk(repo.client("ada"), uuid=uuid)


def ticked(walk):
    return walk.page.attributes("value", "[checked]")


def map_here(repo, **mapping):
    repo.publish("mapping", f"site@{repo.collection}", DepositMapping(**mapping))


def test_the_type_is_asked_only_where_that_is_on(repo):
    assert begin(repo, type=None).at == "verify/1"
    map_here(repo, ask_type=True, types="product-coar-types")
    walk = begin(repo, {"dc.type": "Poem"}, type=None)
    assert "It was “Poem”" in walk.page.text("#item-type")
    walk.send({"item-type": "Limerick"})
    assert (walk.problems, walk.texts("dc.type")) == (["Choose the kind of work."], ["Poem"])
    assert walk.send({"item-type": "Map"}).text('[data-summary="type/1"] dd') == "Map"
    [value] = walk.deposit.work.record.metadata["dc.type"]
    assert (value.text, value.authority) == ("Map", "product-coar-types:c_12cd")


def test_questions_begin_from_what_the_record_has(repo):
    walk = begin(repo, {"dc.publisher": "A press"}, questions=None)
    assert ticked(walk) == ["no", "yes"]
    walk.send({"many-titles": "yes", "published": "no"})
    notes = walk.deposit.work.notes
    assert (notes["many-titles"], notes["published"]) == ("yes", "no")
    assert walk.page.texts('[data-summary="questions/1"] dd') == ["Yes", "No"]


def test_creative_commons_replaces_only_its_own_kind(repo):
    old = "http://creativecommons.org/licenses/by/3.0/es/"
    fields = {"dc.rights": ["Attribution 3.0 Spain", "© The author"], "dc.rights.uri": old}
    walk = begin(repo, fields, **{"creative-commons": None})
    walk.send(go="back")
    assert (ticked(walk), walk.texts("dc.rights.uri")) == (["other"], [old])
    walk.send({"cc-licence": "cc0"}, go="back")
    walk.send({"cc-licence": "by-nc"}, go="back")
    assert walk.texts("dc.rights") == [
        "Creative Commons Attribution-NonCommercial 4.0 International",
        "© The author",
    ]
    assert walk.texts("dc.rights.uri") == ["https://creativecommons.org/licenses/by-nc/4.0/"]
    walk.send({"cc-licence": "none"})
    assert (walk.texts("dc.rights"), walk.texts("dc.rights.uri")) == (["© The author"], [])


def test_creative_commons_can_be_narrowed_and_required(repo):
    spec = StepSpec("creative-commons", "Reuse", options={"licences": ("by",), "required": True})
    walk = begin(repo, cc=spec)
    assert walk.page.attributes("value", "[name=cc-licence]") == ["by"]
    walk.send({"cc-licence": "by-nd"})
    assert walk.problems == ["Choose a licence."]


def test_a_licence_is_granted_only_in_the_words_that_were_shown(repo):
    repo.publish("settings", "site", {"deposit.licence": "Old <words>"})
    walk = begin(repo, licence=None)
    assert walk.page.text(".wizard-document") == "Old <words>"
    assert walk.send().status == 422
    tick = {"licence": walk.page.one("#licence").get("value")}
    walk.send(tick)
    notes = walk.deposit.work.notes
    assert (notes["licence-text"], notes["licence-by"]) == ("Old <words>", "ada@example.org")
    assert notes["licence-at"][:10] == walk.deposit.saved[:10]
    repo.publish("step", "licence", StepSpec("licence", "Licence", options={"text": "New words"}))
    assert "has changed since you granted it" in walk.send().text("main")
    assert walk.send(tick).status == 422
    assert walk.finish().work.notes["licence-text"] == "New words"


def test_a_licence_can_be_taken_back_before_submitting(repo):
    walk = begin(repo, licence=None)
    walk.until("verify")
    walk.send(go="back")
    walk.send({"licence": []}, go="leave")
    assert not [key for key in walk.deposit.work.notes if key.startswith("licence")]


@pytest.fixture
def examples(repo):
    names = ("thesis_agreement.py", "order_copies.py")
    with starter(repo) as start:
        yield start({name: (ROOT / "examples" / name).read_text() for name in names})


def test_the_thesis_agreement(examples):
    spec = StepSpec("thesis-agreement", "Agreement", options={"wording": "It is <mine>."})
    walk = begin(examples, agreement=spec)
    assert walk.send().texts(".error-summary a") == ["Agree, to deposit your thesis."]
    assert walk.send({"agree": "yes"}).text('[data-summary="agreement/1"] dd') == "It is <mine>."
    walk.send(go="back")
    walk.finish()
    lines = examples.texts(walk.uuid, PROVENANCE)
    assert lines.count("ada@example.org agreed: It is <mine>.") == 1


def test_ordering_copies(examples):
    walk = begin(examples, order=StepSpec("order-copies", "Copies", options={"most": 3}))
    for wrong in ("4", "two", "-1"):
        walk.send({"copies": wrong})
        assert walk.problems == ["Give a number from 0 to 3."]
    walk.send({"copies": "2"})
    assert walk.page.texts(".wizard-label") == ["Copies", "Delivery", "Verify"]
    assert walk.page.text("textarea") == "ada@example.org"
    walk.send({"copies-address": "Ada\r\n1 Quay Street"})
    assert walk.texts(PROVENANCE) == ["Printed copies ordered: 2, for Ada, 1 Quay Street"]
    walk.send(go="to:order/1")
    walk.send({"copies": "0"}, go="to:verify/1")
    walk.finish()
    assert "ordered" not in "".join(examples.texts(walk.uuid, PROVENANCE))
