import io
import zipfile

import pytest

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting, save_draft
from solander.content.people import group_names
from solander.site import current_site
from solander.site.documents import Key
from solander.site.drafts import draft_site, drafts
from solander.store import items
from tests.support.editor import follow, publish
from tests.support.layouts import box, layout, tab, workbook

KEY = Key("layout", "Publication")
CLOSED = layout(
    box("open", "dc.title"), box("closed", "dc.description", level="admin", label="Notes")
)
OPEN = layout(
    tab("main", "open"),
    tab("more", "closed", label="More"),
    box("open", "dc.title", "dc.type"),
    box("closed", "dc.description", label="Notes"),
)


@pytest.fixture
def admin(repo):
    repo.lay_out(CLOSED)
    return repo.client("admin")


def test_the_review_says_what_changes_and_who_sees_more(admin):
    save_draft(SYSTEM, KEY, OPEN, None)
    page = admin.get("/admin/draft")
    assert page.texts(".exposures tbody :is(code, td)") == [
        "dc.description",
        "administrators",
        "everyone",
    ]
    assert page.texts(".differences li") == [
        "The tab “More” is added.",
        "The box “open” now shows dc.type.",
        "The box “Notes” now stands in “More”.",
        "The box “Notes”: who may see it changes from administrators to everyone.",
    ]


@pytest.mark.parametrize("meanwhile", ["draft", "site"])
def test_only_what_was_reviewed_is_published(admin, meanwhile):
    save_draft(SYSTEM, KEY, layout(box("other", "dc.title")), None)
    page = admin.get("/admin/draft")
    save_draft(SYSTEM, KEY, OPEN, None) if meanwhile == "draft" else change_setting(
        SYSTEM, "metadata.hidden", ""
    )
    assert page.submit(selector="#review").status == 409
    assert current_site().layout("Publication") == CLOSED


def test_a_part_can_be_left_for_later_or_discarded(admin):
    save_draft(SYSTEM, KEY, OPEN, None)
    save_draft(SYSTEM, Key("layout", "Person"), OPEN, None)
    page = follow(admin.get("/admin/draft"), "Leave for later: Layout: Publication")
    assert not page.all(".exposures")
    page.submit(selector="#review")
    assert (current_site().layout("Person"), list(drafts())) == (OPEN, [KEY])
    page = admin.get("/admin/draft")
    admin.post(
        page.url, {"csrf_token": admin.token(), "discard": page.one("[name=discard]").get("value")}
    )
    assert drafts() == {}


def test_any_version_can_be_undone_or_restored(repo, admin):
    repo.lay_out(OPEN)
    assert "is added" in admin.get("/admin/versions").text("[data-release='2']")
    for path, expected in (("2/undo", CLOSED), ("2/restore", OPEN)):
        admin.post(f"/admin/versions/{path}", {"csrf_token": admin.token()}).submit(
            selector="#review"
        )
        assert current_site().layout("Publication") == expected
    admin.post("/admin/versions/1/undo", {"csrf_token": admin.token()}).submit(selector="#review")
    assert not current_site().is_own(KEY)


def test_a_restriction_that_was_left_behind_is_shown_and_can_be_released(repo, admin):
    uuid = repo.add({"dc.description": "x"})
    save_draft(SYSTEM, KEY, layout(box("open", "dc.title")), None)
    assert "dc.description stays restricted to: administrators." in admin.get("/admin/draft").texts(
        ".notice"
    )
    publish(admin)
    assert (
        admin.get("/admin/layouts/Publication").one("[name=subject]").get("value")
        == "dc.description"
    )
    admin.post(
        "/admin/layouts/Publication/release",
        {"csrf_token": admin.token(), "subject": "dc.description"},
    )
    assert admin.get("/admin/draft").texts(".exposures code") == ["dc.description"]
    assert "dc.description" not in repo.seen(uuid).metadata
    publish(admin)
    assert "dc.description" in repo.seen(uuid).metadata


def upload(admin, data, **changes):
    return admin.get("/admin/files").submit(changes, files={"file": ("in", data)})


def test_a_workbook_goes_into_the_draft_with_the_commands_report(repo, admin):
    data = workbook(
        box2metadata=[{"METADATA": "dc.description"}, {"METADATA": "local.x"}],
        tabpolicy=[{"GROUP": "New"}],
    )
    expected = [str(fault) for fault in repo.load(data, dry_run=True).report.warnings]
    page = upload(admin, data)
    assert [
        f"{where}: {what}"
        for where, what in zip(
            page.texts(".faults tbody th"), page.texts(".faults td"), strict=True
        )
    ] == expected
    assert (current_site().layout("Publication"), "local.x" in current_site().schema.fields) == (
        CLOSED,
        False,
    )
    assert (set(drafts()), "New" in group_names()) == ({KEY, Key("fields")}, True)
    assert upload(admin, data).status == 422
    assert upload(admin, data, replace="on").status == 200
    publish(admin)
    assert current_site().layout("Publication").boxes[0].name == "details"


@pytest.mark.parametrize("data", [workbook(tab=[{"SECURITY": "?"}]), b"dc.title\nA record\n"])
def test_a_faulty_workbook_or_records_change_nothing(admin, data):
    assert (upload(admin, data).status, drafts(), items.total()) == (422, {}, 0)


def test_downloads(repo, admin):
    assert repo.load(admin.get("/admin/files/layout.xlsx").response.data).counts["boxes"] == 2
    assert (
        "site/layout/Publication.yaml"
        in zipfile.ZipFile(io.BytesIO(admin.get("/admin/files/site.zip").response.data)).namelist()
    )


def test_fields_entity_types_and_the_hidden_list(repo, admin):
    assert admin.get("/admin/fields/new").submit({"name": "no dots"}).all("#name-error")
    admin.get("/admin/fields/new").submit(
        {"name": "local.shelf", "label": "Shelf", "links": "Person", "hidden": "y"}
    )
    admin.get("/admin/entity-types/new").submit({"name": "Map", "plural": "Maps"})
    # What is published meanwhile is not undone by the draft.
    repo.load("dc.title,local.other\nA,b\n")
    change_setting(SYSTEM, "site.name", "Kept")
    assert "fields › local.shelf is added: label “Shelf”; links “Person”." in admin.get(
        "/admin/draft"
    ).texts(".differences li")
    publish(admin)
    site = current_site()
    assert (
        {"local.shelf", "local.other"} <= set(site.schema.fields),
        site.setting("site.name"),
    ) == (True, "Kept")
    assert "local.shelf" not in repo.seen(repo.add({"local.shelf": "x"}, entity="Map")).metadata
    for url, status in (
        ("fields/edit/local.shelf", 422),
        ("entity-types/edit/Map", 422),
        ("fields/edit/dc.source", 200),
    ):
        page = admin.get(f"/admin/{url}")
        assert (
            admin.post(
                page.url, {**dict(page.one("form.form").form_values()), "remove": "yes"}
            ).status
            == status
        )
    assert "dc.source" not in draft_site().schema.fields
