import pytest

from solander.site import current_site
from solander.site.deposit.shelf import MAPPING, Shelf, own_key
from solander.site.deposit.types import DepositMapping
from solander.site.documents import Key
from tests.support.deposit import Walk, depositor
from tests.support.repo import needs_samples
from tests.support.submission import (
    FOLDERS,
    definition,
    field,
    form,
    forms,
    load,
    processes,
    sample,
)


def deposit_through(repo, client, mapping):
    repo.publish(*own_key("mapping", MAPPING, repo.collection), mapping)
    return Walk(client, repo.collection).finish()


@needs_samples
@pytest.mark.parametrize("folder", FOLDERS)
def test_a_deposit_goes_through_every_process(repo, folder):
    load(sample(folder))
    site, client = current_site(), depositor(repo)
    own = {
        kind: [name for name in site.names(kind) if site.is_own(Key(kind, name))]
        for kind in ("process", "form")
    }
    assert len(own["process"]) == FOLDERS[folder][2]
    mappings = [DepositMapping(name) for name in own["process"]]
    if "input-forms.xml" in sample(folder):  # whose forms are mapped apart from its processes
        mappings += [DepositMapping(form=name) for name in own["form"]]
    for mapping in mappings:
        deposit = deposit_through(repo, client, mapping)
        assert deposit.state == "published", mapping
        shelf, stored = Shelf(current_site(), repo.collection), repo.stored(deposit.uuid).metadata
        assert demanded(shelf) <= stored.keys(), mapping


def demanded(shelf):
    """The fields that every depositor must fill in."""
    steps = [step for step in map(shelf.step, shelf.process().steps) if step.type == "describe"]
    names = (step.options.get("form") or shelf.form_name() for step in steps)
    inputs = (shelf.input(one) for name in names for one in shelf.form(name).inputs)
    return {
        one.metadata
        for one in inputs
        if one.required and one.scope != "review" and one.widget != "qualifier"
        if not (one.types or one.condition)
    }


def test_a_depositor_is_not_shown_limited_fields(repo):
    limited = form(
        "one",
        field(label="Open"),
        field("dc.source", more="<acl>policy=deny</acl><required>Say</required>", label="Guarded"),
        field("dc.rights", more="<visibility>workflow</visibility>", label="Reviewed"),
    )
    load({"f": forms(limited), "p": processes(definition("one", "DescribeStep"), main=["one"])})
    for client, shown in (
        (depositor(repo), ["Open"]),
        (repo.client("admin"), ["Open", "Guarded"]),
    ):
        text = Walk(client, repo.collection).page.text("main")
        assert [label for label in ("Open", "Guarded", "Reviewed") if label in text] == shown
