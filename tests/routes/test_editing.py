import json
import random

import pytest

from solander.site.layout.types import Field, FileFilter
from solander.store.records import GAP, Value
from tests.support.client import PARTIAL
from tests.support.layouts import box, group, layout
from tests.support.repo import link

AUTHOR, PLACE = "dc.contributor.author", "oairecerif.author.affiliation"
MAIN = box(
    "main", "dc.title", "dc.subject", Field("dc.date.issued", "Date", "date"), group(AUTHOR, PLACE)
)
FIELDS = {"dc.subject": ["a", "b", "c"], AUTHOR: ["Ann", "Bo"], PLACE: ["Here", "There"]}


@pytest.fixture
def uuid(repo):
    repo.lay_out(layout(MAIN, box("again", "dc.title"), box("other", "dc.publisher")))
    return repo.add(FIELDS, owner="owner")


def form(repo, uuid, name="admin", box="main"):
    return repo.client(name).get(f"/items/{uuid}/boxes/{box}/edit")


def test_only_editors_are_offered_or_allowed_to_edit_and_see_empty_boxes(repo, uuid):
    for name, offered, status in (
        (None, 0, 302),
        ("stranger", 0, 403),
        ("owner", 3, 200),
        ("admin", 3, 200),
    ):
        client = repo.client(name)
        assert len(client.get(f"/items/{uuid}").all(".box-tools a")) == offered
        for path in ("boxes/other/edit", "edit", "history"):
            assert client.get(f"/items/{uuid}/{path}").status == status
    stranger = repo.client("stranger")
    data = {
        "csrf_token": stranger.token(),
        "revision": 1,
        "set": "dc.title",
        "dc.title-origin": 0,
        "dc.title-0": "X",
    }
    assert stranger.post(f"/items/{uuid}/boxes/main/edit", data).status == 403
    assert repo.client("admin").post(f"/items/{uuid}/boxes/main/edit", data).status == 400
    assert repo.seen(uuid).revision == 1


def test_saving_swaps_the_box_back_and_names_what_depends_on_it(repo, uuid):
    page = form(repo, uuid).submit(
        {"dc.title-0": "Quillwort", "dc.title-0-language": "en"}, headers=PARTIAL
    )
    assert page.attributes("data-box") == ["main"]
    assert json.loads(page.headers["HX-Trigger"])["refreshBox"] == {"box": "again"}
    assert repo.stored(uuid).metadata["dc.title"] == (Value("Quillwort", "en"),)
    assert page.client.found("quillwort") == [uuid]


def test_a_field_that_the_form_did_not_offer_is_ignored(repo, uuid):
    client = repo.client("admin")
    data = {
        "csrf_token": client.token(),
        "revision": 1,
        "set": "dc.title",
        "dc.title-origin": 0,
        "dc.title-0": "X",
    }
    client.post(f"/items/{uuid}/boxes/other/edit", data)
    assert repo.texts(uuid, "dc.title") == ["A title"]


def test_adding_removing_and_reordering(repo, uuid):
    page = form(repo, uuid).submit(press="remove dc.subject 0")
    page = page.submit({"dc.subject-new": "new"}, press="add dc.subject")
    page = page.submit(press="up dc.subject 2").submit(press=f"down {AUTHOR} 0")
    page = page.submit(press=f"add {AUTHOR}")
    assert repo.seen(uuid).revision == 1
    page.submit({f"{AUTHOR}-2": "Cy"})
    assert repo.texts(uuid, "dc.subject") == ["b", "new", "c"]
    assert (repo.texts(uuid, AUTHOR), repo.texts(uuid, PLACE)) == (
        ["Bo", "Ann", "Cy"],
        ["There", "Here", GAP.text],
    )


def test_members_that_a_box_does_not_show_move_with_their_entry(repo):
    repo.lay_out(layout(box("main", AUTHOR), box("closed", PLACE, level="owner")))
    uuid = repo.add(FIELDS)
    page = form(repo, uuid)
    assert "There" not in page.html
    page.submit({f"{AUTHOR}-0": "Anne"}, press=f"down {AUTHOR} 0").submit()
    assert (repo.texts(uuid, AUTHOR), repo.texts(uuid, PLACE)) == (
        ["Bo", "Anne"],
        ["There", "Here"],
    )


def test_linking_and_unlinking(repo, uuid):
    person = repo.add(entity="Person", title="Moreau, Élise")
    page = form(repo, uuid, "owner").submit({f"{AUTHOR}-1": "mor"}, press=f"find {AUTHOR} 1")
    page.submit(press=f"link {AUTHOR} 1").submit()
    assert repo.stored(uuid).metadata[AUTHOR][1] == link("Moreau, Élise", person)
    form(repo, uuid).submit(press=f"unlink {AUTHOR} 1").submit()
    assert repo.stored(uuid).metadata[AUTHOR][1] == Value("Moreau, Élise")


@pytest.mark.parametrize(("typed", "linked"), [("Moreau, É.", True), ("Chen, Wei", False)])
def test_a_respelled_name_keeps_its_link_and_another_name_does_not(repo, uuid, typed, linked):
    uuid = repo.add(
        {AUTHOR: link("Moreau, Élise", repo.add(entity="Person", title="Moreau, Élise"))}
    )
    form(repo, uuid).submit({f"{AUTHOR}-0": typed})
    assert bool(repo.stored(uuid).metadata[AUTHOR][0].authority) == linked


def test_only_administrators_are_told_of_accounts(repo, uuid):
    url = "/suggestions/dspace.object.owner/0?dspace.object.owner-0=owner"
    assert [
        len(repo.client(name).fragment(url).all("button")) for name in (None, "owner", "admin")
    ] == [0, 0, 1]


def test_picking_from_a_list_drops_the_old_entrys_authority(repo):
    uuid = repo.add({"dc.type": Value("text::book", None, "publication-coar-types:c_2f33", 600)})
    assert form(repo, uuid, box="heading").submit({"dc.type-0": "Not on it"}).status == 422
    form(repo, uuid, box="heading").submit({"dc.type-0": "Preprint"})
    assert repo.stored(uuid).metadata["dc.type"] == (Value("Preprint"),)


def test_errors_stand_beside_their_fields_and_keep_what_was_typed(repo, uuid):
    typed = {
        "dc.title-0": "",
        "dc.date.issued-0": "2020-02-30",
        "dc.subject-0": "kept",
        "dc.subject-1-language": "e n",
    }
    page = form(repo, uuid).submit(typed)
    assert page.status == 422
    assert page.attributes("name", "[aria-invalid]") == [
        "dc.title-0",
        "dc.subject-1",
        "dc.date.issued-0",
    ]
    assert page.attributes("href", ".error-summary a") == [
        f"#{one}" for one in page.attributes("id", "[aria-invalid]")
    ]
    assert {name: page.one(f'[name="{name}"]').value for name in typed} == typed
    assert repo.seen(uuid).revision == 1


def test_two_people_who_edit_different_fields_both_succeed(repo, uuid):
    first, second = form(repo, uuid, "owner"), form(repo, uuid)
    first.submit({"dc.title-0": "First", f"{AUTHOR}-0": "Anne"})
    assert second.submit({"dc.subject-0": "second", f"{PLACE}-1": "Yonder"}).status == 200
    texts = [repo.texts(uuid, field) for field in ("dc.title", "dc.subject", AUTHOR, PLACE)]
    assert texts == [["First"], ["second", "b", "c"], ["Anne", "Bo"], ["Here", "Yonder"]]


def test_a_member_is_not_merged_into_entries_that_were_reordered(repo):
    repo.lay_out(layout(MAIN))
    uuid = repo.add(FIELDS | {PLACE: ["Same", "Same"]})
    first, second = form(repo, uuid), form(repo, uuid)
    first.submit(press=f"down {AUTHOR} 0").submit()
    assert second.submit({f"{PLACE}-0": "Ann's"}).status == 409


@pytest.mark.parametrize(("choice", "title"), [(0, "Theirs"), (1, "Mine")])
def test_on_the_same_field_the_second_sees_both_and_chooses(repo, uuid, choice, title):
    first, second = form(repo, uuid, "owner"), form(repo, uuid)
    first.submit({"dc.title-0": "Theirs"})
    page = second.submit({"dc.title-0": "Mine", "dc.subject-0": "also"})
    assert (page.status, page.texts(".version .lines")) == (409, ["Theirs", "Mine"])
    assert page.submit().status == 409
    page.submit({"dc.title-keep": page.attributes("value", ".version input")[choice]})
    assert (repo.texts(uuid, "dc.title"), repo.texts(uuid, "dc.subject")[0]) == ([title], "also")


def test_a_choice_does_not_overrule_a_third_change(repo, uuid):
    second = form(repo, uuid)
    form(repo, uuid).submit({"dc.title-0": "Theirs"})
    page = second.submit({"dc.title-0": "Mine"})
    form(repo, uuid).submit({"dc.title-0": "Third"})
    assert page.submit({"dc.title-keep": "2"}).texts(".version .lines") == ["Third", "Mine"]


def test_saving_an_untouched_form_changes_nothing(repo):
    rng, client = random.Random(9), repo.client("admin")
    pieces = ["x", " ", "\n", "\r\n", "<b>", '"', "é", "&amp;", "\t", "2020"]

    def value():
        text = "".join(rng.choices(pieces, k=rng.randint(1, 4))) + "z" + rng.choice(["", " "])
        odd = Value(
            text,
            rng.choice([None, "en", "*", "no no"]),
            rng.choice([None, "k:1"]),
            rng.choice([-1, 300]),
            rng.randint(0, 2),
        )
        return rng.choice([odd, odd, odd, GAP])

    names = (
        "dc.title",
        "dc.type",
        "dc.date.issued",
        "dc.description.abstract",
        "dc.subject",
        AUTHOR,
        PLACE,
        "dc.source",
    )
    for _ in range(12):
        fields = {name: [value() for _ in range(rng.randint(0, 3))] for name in names}
        uuid = repo.add(
            fields, files=[repo.file(fields={"dc.description": ["two\nlines", "more"]})]
        )
        for path in (
            "boxes/heading/edit",
            "boxes/abstract/edit",
            "boxes/details/edit",
            "boxes/files/edit",
            "edit",
        ):
            assert client.get(f"/items/{uuid}/{path}").submit().status == 200
        assert repo.seen(uuid).revision == 1


def test_a_corrected_value_keeps_its_level(repo, uuid):
    uuid = repo.add({"dc.subject": Value("secert", level=2)})
    assert form(repo, uuid).texts("form .badge") == ["Restricted"]
    form(repo, uuid).submit({"dc.subject-0": "secret"})
    assert repo.stored(uuid).metadata["dc.subject"] == (Value("secret", level=2),)


def test_an_upload_survives_an_error_and_gets_what_the_box_filters_on(repo):
    logo = Field(rendering="attachment", files=FileFilter("ORIGINAL", "dc.type", "logo"))
    repo.lay_out(layout(box("main", "dc.title", logo)))
    uuid = repo.add(files=[repo.file("other.txt")])
    page = form(repo, uuid).submit(
        {"dc.title-0": ""}, files={"files0-upload": ("../é.txt", b"abc")}
    )
    assert page.status == 422
    page.submit({"dc.title-0": "T", "files0-new-0-dc.description": "Ours"})
    other, added = repo.stored(uuid).files
    assert (added.name, added.size, added.first("dc.type"), added.first("dc.description")) == (
        "é.txt",
        3,
        "logo",
        "Ours",
    )
    form(repo, uuid).submit({"file-2-remove": "on"})
    assert repo.stored(uuid).files == (other,)


def test_an_upload_over_the_limit_is_refused(repo):
    repo.publish("settings", "site", {"uploads.max_megabytes": 1})
    page = form(repo, repo.add(), box="files").submit(
        files={"files0-upload": ("big", bytes(1_100_000))}, headers=PARTIAL
    )
    assert (page.status, page.headers["HX-Retarget"]) == (413, "#alert")


def test_one_form_creates_an_item_with_its_files(repo):
    other, client = repo.add_collection("Other"), repo.client("admin")
    page = client.get("/items/new").submit(
        {"dc.publisher-0": "Kept", "dspace.entity.type-0": "Person"}, press="show"
    )
    page = page.submit({"new-field": "no.such"}, press="field")
    assert page.all("#edit-new-field-error")
    page = page.submit({"new-field": "dc.source"}, press="field")
    page = page.submit(
        {"dc.title-0": "Lee, Ann", "person.jobTitle-0": "Reader", "dc.source-0": "S"},
        files={"files-upload": ("cv.txt", b"cv")},
    )
    assert page.texts(".error") == ["Choose a collection."]
    uuid = page.submit({"collection": repo.collection, "mapped": other}).url.rpartition("/")[2]
    record = repo.stored(uuid)
    assert (record.entity, record.mapped, [file.name for file in record.files]) == (
        "Person",
        (other,),
        ["cv.txt"],
    )
    assert set(record.metadata) == {
        "dspace.entity.type",
        "dc.title",
        "person.jobTitle",
        "dc.publisher",
        "dc.source",
    }
    assert repo.client("ann").get("/items/new").status == 403


def test_another_type_is_saved_only_after_the_warning(repo):
    uuid = repo.add({"oairecerif.amount": "5"}, entity="Funding")
    page = (
        repo.client("admin").get(f"/items/{uuid}/edit").submit({"dspace.entity.type-0": "Project"})
    )
    assert "oairecerif.amount becomes visible" in page.text(".reveals")
    page.submit({"reveal": "yes"})
    assert repo.stored(uuid).entity == "Project"


def test_a_member_is_not_merged_into_an_entry_that_took_anothers_place(repo, uuid):
    first, second = form(repo, uuid), form(repo, uuid)
    first.submit({f"{AUTHOR}-1": "Carol"})
    assert second.submit({f"{PLACE}-1": "Bo's university"}).status == 409
