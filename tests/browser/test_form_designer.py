import pytest
from playwright.sync_api import expect

from solander.access.system import SYSTEM
from solander.content.configuration import publish
from solander.site.deposit.types import Check, Input, RecordRule
from solander.site.documents import Key
from solander.site.drafts import draft_site
from tests.support.designing import block, documents, form, outline_of, page


@pytest.fixture(autouse=True)
def paper(demo):
    first = page("aim", block("fieldset", block("row", "note"), text="More"), heading="Start")
    second = page(block("tabs", block("tab", "pair", text="One")), block("info", text="Hello"))
    named = documents(
        aim=Input("dc.title", label="Aim", required=True, checks=(Check("length", "3-"),)),
        note=Input("dc.description", label={"": "Note", "de": "Notiz"}),
        by=Input("dc.publisher", label="By", types=("Book",)),
        pair=Input("dc.publisher", "group", "Pair", members=("by",)),
        paper=form(first, second, label="Paper", rules=(RecordRule("admin", "Not you"),)),
    )
    publish(SYSTEM, named)


def first_page():
    return outline_of(draft_site().document(Key("form", "paper")))[0]


def test_keyboard_dragging_and_the_preview(visit):
    visitor = visit("admin")
    tab = visitor.open("/admin/forms/paper")
    tab.get_by_role("button", name="Move Aim down").focus()
    tab.keyboard.press("Enter")
    expect(tab.locator("#piece-0-1-down")).to_be_focused()
    expect(tab.locator("#status")).to_have_text("Place 2 in Start")
    tab.locator("[data-spot='0-1'] .grip").hover()
    tab.mouse.down()
    target = tab.locator("[data-spot='0-0-0-0']").bounding_box()
    tab.mouse.move(target["x"] + 60, target["y"] + 30, steps=3)
    expect(tab.locator(".piece-row .piece")).to_have_count(2)
    tab.mouse.up()
    expect(tab.get_by_role("link", name="Aim", exact=True)).to_be_focused()
    [[_fieldset, row]] = first_page()
    assert sorted(row) == ["aim", "note", "row"]

    tab.get_by_text("Make a new field").click()
    tab.get_by_label("Label of the new field").fill("School")
    tab.get_by_label("Its metadata field").fill("dc.publisher")
    tab.keyboard.press("Enter")
    expect(tab.get_by_role("link", name="School", exact=True)).to_be_focused()
    frame = tab.frame_locator("iframe")
    frame.get_by_label("Aim").first.fill("No")
    tab.keyboard.press("Enter")
    expect(frame.locator(".error-summary")).to_contain_text("Write at least 3 characters.")
    assert visitor.loads == []


def test_unsaved_settings_outlast_a_change_of_members_or_of_the_preview(visit):
    tab = visit("admin").open("/admin/form-fields/pair")
    tab.locator("#label").fill("Couple")
    tab.get_by_text("Add a shared field").click()
    tab.get_by_label("Shared field").select_option("note")
    tab.get_by_role("button", name="Add the field").click()
    expect(tab.locator("#member-1-open")).to_be_focused()
    tab.get_by_label("Seen by").focus()
    tab.get_by_label("Seen by").select_option("reviewer")
    expect(tab.locator("iframe[src*=reviewer]")).to_be_visible()
    expect(tab.get_by_label("Seen by")).to_be_focused()
    tab.get_by_role("button", name="Save in the draft").click()
    expect(tab.locator("h1")).to_have_text("Couple")
    assert draft_site().document(Key("input", "pair")).members == ("by", "note")


@pytest.mark.parametrize("width", [320, 1280])
def test_every_page_passes_axe(visit, width):
    visitor = visit("admin", width=width)
    paths = ("", "/paper", "/paper?page=2", "/paper/parts/1-1", "/paper/rules/1")
    others = ("fields", "fields/aim?form=paper", "fields/pair", "preview?form=paper")
    for url in (*(f"/admin/forms{one}" for one in paths), *(f"/admin/form-{o}" for o in others)):
        visitor.open(url).evaluate(
            "document.querySelectorAll('main details').forEach(d => d.open = true)"
        )
        assert (url, visitor.flaws()) == (url, [])
