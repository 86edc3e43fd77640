import pytest

from solander.access.system import SYSTEM
from solander.content.grants import grant
from solander.site import current_site
from solander.site.deposit.shelf import Shelf
from solander.site.deposit.types import Input
from solander.site.drafts import draft_site, drafts
from solander.site.lists import Choice, ValueList
from tests.support.editor import follow, press, publish, settle

URL = "/admin/lists/fruit"


@pytest.fixture
def admin(repo):
    repo.publish("list", "fruit", ValueList((Choice("p", "Pear"), Choice("a", "Äpfel"))))
    return repo.client("admin")


def entries(name="fruit"):
    return draft_site().value_list(name).choices


def paste(client, text, **more):
    return client.get(f"{URL}/paste").submit({"text": text, **more})


def test_a_list_is_built_entry_by_entry_reviewed_and_rolled_back(admin):
    page = press(admin.get(URL), "add", label="Fig")
    refused = press(page, "add", label="Other", stored="p")
    assert (refused.status, refused.one("#add").value) == (422, "Other")
    page = press(page, "step 2 up")
    assert page.attributes("data-entry") == ["p", "Fig", "a"]
    assert page.attributes("id", "[autofocus]") == ["entry-1-up"]
    page = settle(follow(page, "Pear"), **{"label-language": "de", "label-text": "Birne"})
    assert press(page, "sort").attributes("data-entry") == ["a", "Fig", "p"]
    assert admin.get(f"{URL}?query=APF").attributes("data-entry") == ["a"]
    assert admin.get(f"{URL}?query=birne").attributes("data-entry") == ["p"]
    assert admin.get("/admin/draft").texts(".differences li") == [
        "Entries added (1): “Fig”.",
        "“Pear”: The label in de is set to “Birne”.",
        "The order of the entries changes.",
    ]
    versions = publish(admin)
    assert len(current_site().value_list("fruit").choices) == 3
    versions.submit(selector="form[action$=undo]")
    assert [one.value for one in entries()] == ["p", "a"]


def test_a_tree_grows_moves_and_loses_a_branch(admin):
    below = follow(follow(admin.get(URL), "Pear"), "Show or add entries below it")
    press(below, "add", label="Nashi")
    assert entries()[:2] == (Choice("p", "Pear", "p"), Choice("p::Nashi", "Nashi", "p::Nashi", "p"))
    assert "below itself" in settle(admin.get(f"{URL}/entries/0"), parent="Nashi").text(".error")
    settle(admin.get(f"{URL}/entries/0"), code="17")
    settle(admin.get(f"{URL}/entries/2"), parent="Pear", position="1")
    assert [(one.value, one.parent) for one in entries()] == [
        ("p", ""),
        ("a", "17"),
        ("p::Nashi", "17"),
    ]
    press(admin.get(URL), "remove 0")
    assert entries() == ()


def test_a_refused_paste_keeps_its_text_and_a_download_reads_back(admin):
    refused = paste(admin, "Fig\nPlum\nFig")
    assert (refused.status, drafts()) == (422, {})
    assert "Line 3" in refused.text(".error-summary")
    assert refused.one("#text").value.split() == ["Fig", "Plum", "Fig"]
    page = refused.submit({"text": "Fig\n  Brown"})
    before, download = entries(), follow(page, "Download").response.data
    assert [one.value for one in before] == ["p", "a", "Fig", "Fig::Brown"]
    paste(admin, "Only", mode="replace")
    admin.get(f"{URL}/paste").submit({"mode": "replace"}, files={"file": ("f.csv", download)})
    assert entries() == before


def test_a_second_editor_is_stopped_and_keeps_what_they_typed(admin):
    listed, entry, pasting = (admin.get(URL + rest) for rest in ("", "/entries/0", "/paste"))
    press(listed, "step 0 down")
    assert press(listed, "remove 0").status == 409
    assert "Quince" in settle(entry, label="Quince").text(".unsaved")
    again = pasting.submit({"text": "Fig"})
    assert (again.status, [one.value for one in entries()]) == (409, ["a", "p"])
    again.submit()
    assert entries()[-1].value == "Fig"


def test_a_long_list_is_paged_and_told_in_part(admin):
    paste(admin, "\n".join(f"Sort {number}" for number in range(1000)), mode="replace")
    moved = press(admin.get(f"{URL}?page=2"), "step 25 up")
    assert moved.attributes("data-entry")[-2:] == ["Sort 23", "Sort 25"]
    assert admin.get(f"{URL}?page=99999").attributes("data-entry")[-1] == "Sort 999"
    added, removed = admin.get("/admin/draft").texts(".differences li")
    assert (added[:21], len(added) < 300) == ("Entries added (1000):", True)
    assert removed == "Entries removed (2): “Pear”, “Äpfel”."


def test_a_list_in_use_stays(repo, admin):
    repo.publish("input", "kind", Input("dc.subject", "select", "Kind", choices="fruit"))
    page = admin.get(URL)
    assert "Kind" in page.text(".usage li")
    mark = admin.get(URL).attributes("value", "[name=mark]")[0]
    assert admin.post(URL, {"csrf_token": admin.token(), "mark": mark, "do": "drop"}).status == 422
    made = admin.get("/admin/lists").submit({"name": "Fruit"}, selector="main form[method=post]")
    assert made.text("h1") == "fruit-2"
    press(made, "drop")
    assert draft_site().value_list("fruit-2") is None


def test_a_collections_designer_changes_a_copy(repo, admin):
    ann, other = repo.client("ann"), repo.add_collection("Other")
    assert ann.get(URL).status == 403
    grant(SYSTEM, "ann@example.org", "designer", "place", repo.collection)
    assert ann.get(f"{URL}?place={other}").status == 403
    assert "makes a copy" in (page := ann.get(URL)).text(".borrowed")
    assert not press(page, "remove 0").all(".borrowed")
    publish(ann)
    shelves = (Shelf(current_site(), place) for place in (repo.collection, other))
    assert [len(shelf.value_list("fruit").choices) for shelf in shelves] == [1, 2]
