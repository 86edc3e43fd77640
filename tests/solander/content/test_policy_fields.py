"""Only someone who may manage access lets a form write to a field that a policy rests on."""

import pytest
from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content.configuration import own_drafts, publish, publish_drafts, save_draft
from solander.content.grants import grant
from solander.errors import Forbidden
from solander.site import current_site
from solander.site.deposit.shelf import own_key
from solander.site.deposit.types import DepositMapping, Input, Process, StepSpec
from solander.site.documents import Key
from solander.site.drafts import drafts
from solander.site.layout.types import Security
from tests.support.designing import documents, form, listed
from tests.support.layouts import box, layout

OWNER, LEADS = "dspace.object.owner", "crisfund.investigators"
STAFF = Input(OWNER, "link", "Owner", scope="review", condition="admin")
GROUP = Input("dc.description", "group", members=("note",))

WAYS = {
    "a new field": ("input", "new", Input(LEADS, "link")),
    "a changed field": ("input", "note", Input(OWNER)),
    "a hidden value": ("input", "owner", replace(STAFF, widget="hidden", default="someone")),
    "a default": ("input", "owner", replace(STAFF, default="someone")),
    "a wider audience": ("input", "owner", replace(STAFF, scope="both")),
    "a dropped condition": ("input", "owner", replace(STAFF, condition="")),
    "a shared field": ("form", "plain", form("note", "owner")),
    "a member": ("input", "group", replace(GROUP, members=("note", "owner"))),
    "a qualifier": ("list", "qualifiers", listed("", "owner")),
    "a mapped form": ("mapping", "site", DepositMapping("standard", "staff")),
    "a type's form": ("mapping", "site", DepositMapping("standard", forms_by_type={"A": "staff"})),
    "a mapped process": ("mapping", "site", DepositMapping("staff")),
    "a step's form": ("step", "describe", StepSpec("describe", options={"form": "staff"})),
    "a step": ("process", "standard", Process(steps=("describe", "staff"))),
}


@pytest.fixture(autouse=True)
def shelf(repo):
    named = documents(
        owner=STAFF,
        note=Input("dc.description"),
        group=GROUP,
        qualifiers=listed(""),
        qualified=Input("dspace.object", "qualifier", choices="qualifiers"),
        plain=form("note"),
        staff=form("note", "owner"),
    )
    schema = current_site().schema
    more = {
        Key("fields"): replace(schema, fields=schema.fields | {"dspace.object": schema.field("")}),
        Key("step", "staff"): StepSpec("describe", options={"form": "staff"}),
        Key("process", "staff"): Process(steps=("staff",)),
    }
    publish(SYSTEM, named | more)


def holder(repo, profile, place):
    grant(SYSTEM, repo.account("dee").uuid, profile, *(("place", place) if place else ("site",)))
    return repo.viewer("dee")


@pytest.mark.parametrize("local", [True, False])
@pytest.mark.parametrize("way", WAYS)
def test_each_way_in_is_refused_on_saving_and_on_publishing(repo, way, local):
    (kind, name, document), place = WAYS[way], repo.collection if local else ""
    key, designer = own_key(kind, name, place), holder(repo, "designer", place)
    with pytest.raises(Forbidden, match="manage access"):
        save_draft(designer, key, document, None)
    assert not drafts()
    with pytest.raises(Forbidden, match="manage access"):
        publish(designer, {key: document})
    save_draft(SYSTEM, key, document, None)
    seen = {key: own_drafts(designer)[key].mark}
    with pytest.raises(Forbidden, match="manage access"):
        publish_drafts(designer, seen)
    publish_drafts(holder(repo, "collection-manager", place), seen)
    assert current_site().document(key) == document


@pytest.mark.parametrize(
    ("kind", "name", "document"),
    [
        ("input", "owner", replace(STAFF, label="Keeper", required=True)),
        ("input", "owner", replace(STAFF, types=("Thesis",))),
        ("form", "staff", form("owner", "group")),
        ("form", "staff", form("note")),
        ("mapping", "site", DepositMapping(form="plain")),
    ],
)
def test_what_adds_no_way_in_is_allowed(repo, kind, name, document):
    key = own_key(kind, name, repo.collection)
    publish(holder(repo, "designer", repo.collection), {key: document})
    assert current_site().document(key) == document


def test_deleting_a_copy_cannot_bring_the_field_back(repo):
    key = own_key("form", "staff", repo.collection)
    publish(SYSTEM, {key: form("note")})
    with pytest.raises(Forbidden, match=OWNER):
        publish(holder(repo, "designer", repo.collection), {key: None})


def test_a_policy_of_one_collections_layout_guards_the_shared_form(repo):
    field, designer = "dc.contributor.editor", holder(repo, "designer", "")
    publish(designer, documents(before=Input(field)))
    closed = replace(box("notes", "dc.description"), security=Security("policy", fields=(field,)))
    repo.lay_out(layout(box("title", "dc.title"), closed), f"Publication.{repo.collection}")
    with pytest.raises(Forbidden, match=field):
        publish(designer, documents(plain=form("note", "before")))
