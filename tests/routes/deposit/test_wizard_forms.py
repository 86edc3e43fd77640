"""A deposit outlives its form."""

import pytest

from solander.site.deposit.types import Block, DepositMapping, Form, FormPage, Input
from solander.store.records import GAP
from tests.support.deposit import Walk, depositor, publish_process
from tests.support.reviewing import draft

INPUTS = {"Name": "dc.title", "Press": "dc.publisher", "Topic": "dc.subject"}


def form(*pages):
    blocks = (tuple(Block(input=label.lower()) for label in page.split()) for page in pages)
    return Form(pages=tuple(FormPage(blocks=some) for some in blocks))


@pytest.fixture(autouse=True)
def forms(repo):
    for label, field in INPUTS.items():
        repo.publish("input", label.lower(), Input(field, label=label))
    repo.publish("form", "book", form("Name Press", "Topic"))
    repo.publish("form", "poem", form("Name"))
    by_type = {"Book": "book", "Poem": "poem"}
    mapping = DepositMapping(form="poem", forms_by_type=by_type, ask_type=True)
    repo.publish("mapping", f"site@{repo.collection}", mapping)
    publish_process(repo, type=None, describe=None, verify=None)


@pytest.fixture
def walk(repo):
    walk = Walk(depositor(repo), repo.collection)
    walk.send({"item-type": "Book"})
    return walk


def test_what_another_types_form_lacks_is_shown_and_kept_until_removed(repo, walk):
    walk.send({"Name": "Tides", "Press": "Quay <Press>"})
    walk.send({"Topic": "Seas"}, go="to:type/1")
    walk.send({"item-type": "Poem"})
    assert walk.page.texts(".wizard-label") == ["Type", "Describe", "Verify"]
    assert walk.send().texts(".leftover > span") == ["Quay <Press>", "Seas"]
    command = walk.page.attributes("value", ".leftover button")[1]
    assert walk.send(do=command).text("[autofocus]") == "Removed: Seas"
    assert walk.send(do=command).texts(".leftover > span") == ["Quay <Press>"]
    walk.finish()
    assert repo.texts(walk.uuid, "dc.publisher") == ["Quay <Press>"]
    assert repo.texts(walk.uuid, "dc.subject") == []


def test_an_open_page_loses_nothing_to_a_new_version(repo, walk):
    walk.send({"Name": "Tides"})
    walk.send({"Topic": "Seas"}, go="back")
    repo.publish("form", "book", form("Name Topic"))
    page = walk.send({"Press": "Quay"})
    assert (walk.texts("dc.subject"), page.texts(".leftover > span")) == (["Seas"], ["Quay"])


def test_nor_to_a_type_that_was_changed_in_another_tab(walk):
    walk.send()
    other = Walk(walk.client, uuid=walk.uuid)
    other.send(go="to:type/1")
    other.send({"item-type": "Poem"})
    walk.send({"Topic": "Seas"})
    assert (walk.texts("dc.type"), walk.texts("dc.subject")) == (["Poem"], ["Seas"])


def test_removing_a_member_of_a_group_shifts_no_other(repo):
    places = "oairecerif.author.affiliation"
    uuid = draft(repo, {"dc.type": "Poem", "dc.contributor.author": ["A", "B"], places: ["X", "Y"]})
    walk = Walk(repo.client("ada"), uuid=uuid)
    page = walk.until("verify")
    [button] = [one for one in page.all(".leftover button") if one.text_content().endswith("X")]
    walk.send(do=button.get("value"))
    assert walk.texts(places) == [GAP.text, "Y"]


def test_a_page_that_is_put_before_those_seen_is_shown_before_submitting(repo, walk):
    walk.until("verify")
    repo.publish("input", "origin", Input("dc.source", label="Origin"))
    repo.publish("form", "book", form("Origin", "Name Press Topic"))
    walk.send()
    assert (walk.at, walk.deposit.state) == ("describe/1", "draft")
    walk.send({"Origin": "Attic"}, go="to:verify/1")
    walk.send()
    assert repo.texts(walk.uuid, "dc.source") == ["Attic"]
