import pytest

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting, publish
from solander.errors import Conflict, Forbidden, Invalid, Report
from solander.site import current_site, drafts, versions
from solander.site.components import box_types, renderings
from solander.site.documents import SETTINGS, Key, shipped, shipped_files
from solander.site.queries import Filter, StoredQuery
from solander.store.database import writing
from tests.support.layouts import box, layout, tab

KEY = Key("layout", "Publication")
FIRST, SECOND = layout(box("first", "dc.title")), layout(box("second", "dc.title"))


def marks():
    return {key: draft.mark for key, draft in drafts.drafts().items()}


def test_a_draft_changes_nothing_until_it_is_published(repo):
    drafts.save_draft(KEY, FIRST, drafts.mark_of(current_site(), KEY), "Ann")
    assert (current_site().layout("Publication"), drafts.draft_site().layout("Publication")) == (
        shipped(KEY),
        FIRST,
    )
    drafts.publish_drafts(marks(), "Ann", Report())
    assert (current_site().layout("Publication"), drafts.drafts()) == (FIRST, {})
    drafts.save_draft(KEY, FIRST, None, "Ann")
    assert drafts.drafts() == {}


def test_two_authors_do_not_overwrite_each_other(repo):
    seen = drafts.mark_of(current_site(), KEY)
    drafts.save_draft(KEY, FIRST, seen, "Ann")
    with pytest.raises(Conflict):
        drafts.save_draft(KEY, SECOND, seen, "Bo")
    reviewed = marks()
    repo.lay_out(SECOND)
    with pytest.raises(Conflict):
        drafts.publish_drafts(reviewed, "Ann", Report())
    assert drafts.drafts()[KEY].overtaken


def test_any_release_can_be_brought_back(repo):
    repo.lay_out(FIRST)
    repo.lay_out(SECOND)
    assert [release.number for release in versions.releases()] == [2, 1]
    assert versions.as_released(KEY, 1) == FIRST
    assert versions.as_released(KEY, 0) is None


def test_a_rolled_back_publication_is_not_remembered(repo):
    with writing() as transaction:
        change_setting(SYSTEM, "site.name", "Dry run")
        assert current_site().setting("site.name") == "Dry run"
        transaction.rollback()
    change_setting(SYSTEM, "site.notice", "Real")
    assert current_site().setting("site.name") == "Solander"


def test_publishing_names_the_place_of_every_error(repo):
    documents = {
        KEY: layout(tab("main", "missing")),
        Key("query", "q"): StoredQuery((Filter(("dc.type",)),), facets=("colour",)),
        SETTINGS: {"uploads.max_megabytes": "many"},
    }
    with pytest.raises(Invalid) as caught:
        publish(SYSTEM, documents)
    places = [fault.where for fault in caught.value.faults]
    assert places == [
        "layout Publication, tab main",
        "query q",
        "query q, filter 1",
        "uploads.max_megabytes",
    ]


def test_only_administrators_publish(repo):
    with pytest.raises(Forbidden):
        publish(repo.viewer("ann"), {KEY: FIRST})


def test_the_shipped_documents_are_valid_and_name_only_what_exists(repo):
    assert publish(SYSTEM, {key: shipped(key) for key in shipped_files()}).warnings == []
    site = current_site()
    assert set(site.schema.entities) < set(site.names("layout"))
    for entity in site.names("layout"):
        for spec in site.layout(entity).boxes:
            assert spec.type in box_types
            assert (
                spec.type != "RELATION"
                or "query" in spec.options
                or site.query(f"{entity}.{spec.name}")
            )
            for field in (each for one in spec.fields for each in (one, *(one.members or ()))):
                assert set(field.names) <= set(site.schema.fields)
                assert field.kind in renderings[field.rendering.partition(".")[0] or "text"].kinds
                assert not field.rendering.startswith("valuepair") or site.value_list(field.subtype)
