import io
import random
import zipfile
from contextlib import suppress

import pytest

from solander.access import Gate
from solander.access.system import SYSTEM
from solander.content.configuration import change_setting, save_draft
from solander.content.metrics import record_metric
from solander.content.people import group_names
from solander.errors import Invalid
from solander.formats.archive import read_site_archive
from solander.formats.site_files import write_document
from solander.site import current_site
from solander.site.documents import Key
from solander.site.drafts import draft_site, drafts
from solander.site.profiles import Profile
from solander.site.versions import releases
from solander.store import items
from solander.store.metrics import Measure
from solander.transfer.configuration import site_files
from tests.support.editor import follow, publish
from tests.support.layouts import box, layout, tab, workbook
from tests.support.repo import Repo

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


def test_restore_brings_back_the_whole_site_but_not_rights_or_what_items_use(repo, admin):
    change_setting(SYSTEM, "site.name", "Then")
    number = releases()[0].number
    change_setting(SYSTEM, "site.name", "Now")
    repo.lay_out(OPEN)
    repo.lay_out(OPEN, "Person")
    repo.publish("profile", "designer", Profile("Designer", ()))
    repo.load("dc.title,local.used\nA,b\n")
    admin.get("/admin/fields/new").submit({"name": "local.unused"})
    publish(admin)
    page = admin.post(f"/admin/versions/{number}/restore", {"csrf_token": admin.token()})
    assert "These profiles stay as they are now: designer." in page.text()
    page.submit(selector="#review")
    site = current_site()
    assert (site.setting("site.name"), site.layout("Publication")) == ("Then", CLOSED)
    assert not site.is_own(Key("layout", "Person"))
    assert site.profile("designer").functions == ()
    assert {"local.used", "local.unused"} & set(site.schema.fields) == {"local.used"}


@pytest.mark.parametrize("way", ["upload", "command"])
def test_the_site_archive_imports_back_with_its_kept_restrictions(repo, admin, tmp_path, way):
    repo.lay_out(layout(box("open", "dc.title")))
    archive, exported = admin.get("/admin/files/site.zip").response.data, site_files(current_site())
    other = Repo(repo.app, tmp_path / "other")
    if way == "upload":
        client = other.client("admin")
        assert upload(client, archive).status == 200
        publish(client)
    else:
        assert other.load(archive).ok
    assert site_files(current_site()) == exported
    assert "dc.description" not in other.seen(other.add({"dc.description": "x"})).metadata


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(target := io.BytesIO(), "w", method) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return target.getvalue()


def test_a_faulty_archive_is_refused_with_its_cause(repo):
    good = {"site/settings/site.yaml": "site.name: New"}
    for data, cause in (
        (zipped(good | {"../layout/a.yaml": "{}"}), "leads out of the archive"),
        (zipped(good | {"/layout/a.yaml": "{}"}), "leads out of the archive"),
        (zipped(good | {"layout/a.yaml": " " * 21 * 2**20}), "at most 5000 files and 20 MB"),
        (zipped(good | {"layout/a.yaml": "tabs: 1"}), "in/layout/a.yaml: Expected"),
        (zipped(good, zipfile.ZIP_BZIP2), "not packed with Deflate"),
        (zipped(good, zipfile.ZIP_STORED).replace(b"New", b"Old"), "cannot be read"),
    ):
        [fault] = repo.load(data).report.errors
        assert cause in str(fault)
    assert current_site().setting("site.name") == "Solander"
    outcome = repo.load(zipped(good | {"notes.csv": "dc.title\nA", "__MACOSX/._a.yaml": "x"}))
    assert [fault.where for fault in outcome.report.warnings] == ["in/notes.csv"]
    assert (current_site().setting("site.name"), items.total()) == ("New", 0)


def test_saving_a_label_does_not_show_a_field_that_was_hidden_meanwhile(admin):
    form = admin.get("/admin/fields/edit/dc.source")
    change_setting(SYSTEM, "metadata.hidden", "dc.source, local.early")
    page = form.submit({"label": "Origin"})
    assert (page.status, page.one("#hidden").checked) == (409, True)
    page.submit({"label": "Origin"})
    admin.get("/admin/fields/new").submit({"name": "local.early"})
    site = draft_site()
    assert (site.schema.field("dc.source").label, "local.early" in site.schema.fields) == (
        "Origin",
        True,
    )
    assert list(site.setting("metadata.hidden")) == ["dc.source", "local.early"]


@pytest.mark.parametrize(
    ("condition", "warning"),
    [
        ('has("dc.date.embargoo")', "The metadata registry has no field dc.date.embargoo."),
        ("count(1) > 0", "The metadata registry has no field 1."),
        ('"Staf" in groups', "There is no group “Staf”."),
        ('setting("nope")', "There is no setting “nope”."),
        ('entity in ["Person", "Persn"]', "There is no entity type “Persn”."),
        ('has("dc.type") and "Administrator" in groups and setting("site.name") != "x"', None),
    ],
)
def test_unknown_names_in_a_condition_are_warned_of(repo, admin, condition, warning):
    document = layout(*CLOSED.boxes, box("when", "dc.source", condition=condition))
    expected = (
        [f"layout Publication, box when: {warning} Check the condition “{condition}”."]
        if warning
        else []
    )
    save_draft(SYSTEM, KEY, document, None)
    assert admin.get("/admin/draft").texts("#review .notice:not(.notice-done)") == expected
    assert repo.load(write_document(KEY, document), strict=True, dry_run=True).ok == (not warning)
    assert list(map(str, repo.load(write_document(KEY, document)).report.warnings)) == expected


def test_options_are_told_one_by_one_in_the_words_of_their_form(repo, admin):
    repo.lay_out(layout(*CLOSED.boxes, box("q", type="QUERY", options={"columns": ("dc.title",)})))
    options = {"columns": ("dc.title", "dc.type"), "display": "table", "filters": False}
    save_draft(SYSTEM, KEY, layout(*CLOSED.boxes, box("q", type="QUERY", options=options)), None)
    assert admin.get("/admin/draft").texts(".differences li") == [
        "The box “q”: the option “Columns” changes from “dc.title” to “dc.title, dc.type”.",
        "The box “q”: the option “Show as” changes from “List” to “Table”.",
        "The box “q”: the option “Let readers filter” changes from yes to no.",
    ]


def test_a_metric_stays_restricted_when_its_box_is_deleted_until_it_is_released(repo, admin):
    counts = box(
        "counts", type="METRICS", metrics=("citations",), level="policy", groups=("Staff",)
    )
    record_metric(SYSTEM, uuid := repo.add(), Measure("unnamed", 1, "2026-01-01"))

    def shown():
        viewers = (repo.viewer(), repo.viewer("sam", "Staff"))
        return [Gate(one).shows_metric(Gate(one).item(uuid), "citations") for one in viewers]

    repo.lay_out(layout(*CLOSED.boxes, counts))
    save_draft(SYSTEM, KEY, CLOSED, None)
    assert admin.get("/admin/draft").texts(".exposures code") == ["metric:unnamed"]
    publish(admin)
    assert shown() == [False, True]
    admin.post(
        "/admin/layouts/Publication/release",
        {"csrf_token": admin.token(), "subject": "metric:citations"},
    )
    assert admin.get("/admin/draft").texts(".exposures code") == ["metric:citations"]
    publish(admin)
    assert shown() == [True, True]


def test_a_damaged_archive_is_read_as_it_was_or_reported():
    rng, data = random.Random(1), zipped({"site/settings/site.yaml": "site.name: New"})
    for _ in range(300):
        at = rng.randrange(4, len(data))
        damaged = data[:at] + rng.randbytes(1) + data[at + 1 :]
        with suppress(Invalid):
            assert set((read_site_archive(damaged, "in") or {}).values()) <= {b"site.name: New"}
