import pytest
from playwright.sync_api import expect

from solander.store import deposits
from tests.support.forms import install_everything


def begin(visit, **options):
    install_everything()
    visitor = visit("admin", **options)
    return visitor, visitor.open("/deposit?collection={in/marine-data}")


def stored(page, field):
    record = deposits.load(page.url.split("/")[4]).work.record
    return [value.text for value in record.metadata.get(field, ())]


def test_widgets_act_in_place_and_by_keyboard(visit):
    visitor, page = begin(visit, refusals=(422,))
    keys = page.keyboard
    page.get_by_label("Red", exact=True).first.check()
    page.get_by_label("Why red").fill("Rust")
    # htmx logs a warning if the wait for suggestions ends after its input has been replaced.
    with page.expect_response(lambda response: "=Lee" in response.url):
        page.get_by_label("Supervisors: Family name").fill("Lee")
    page.get_by_label("Add Supervisors").press("Enter")
    expect(page.get_by_label("Supervisors 2: Family name")).to_be_focused()
    with page.expect_response(lambda response: "=Kay" in response.url):
        keys.type("Kay")
    page.get_by_label("Move Supervisors 2 up").press("Enter")
    expect(page.get_by_label("Move Supervisors 1 up")).to_be_focused()
    page.get_by_role("textbox", name="Keywords", exact=True).focus()
    keys.type("salt\n")
    expect(page.locator(".input-tag")).to_have_count(1)
    keys.type("marsh\n")
    expect(page.locator(".input-tag")).to_have_count(2)
    page.get_by_role("textbox", name="Fields of research").press_sequentially("law")
    page.locator(".suggestions button").wait_for()
    keys.press("ArrowDown")
    keys.press("Enter")
    expect(page.locator(".suggestions button")).to_have_count(0)
    page.get_by_label("Available").select_option("Map")
    page.get_by_label("Available").press("Enter")
    expect(page.locator(".picked")).to_have_text("Map")
    page.get_by_label("Browse the list").click()
    page.get_by_label("Narrower than Social sciences").wait_for()
    assert (visitor.loads, visitor.flaws()) == ([], [])
    page.set_viewport_size({"width": 320, "height": 700})
    assert visitor.flaws() == []

    page.get_by_role("tab", name="Subjects").press("ArrowRight")
    page.get_by_role("textbox", name="Language", exact=True).fill("Klingon")
    page.get_by_role("button", name="Next").click()
    page.locator(".error-summary a", has_text="Language").click()
    expect(page.get_by_role("textbox", name="Language", exact=True)).to_be_focused()
    assert visitor.flaws() == []
    fields = ("dc.description", "dc.contributor.advisor", "dc.subject", "dc.subject.classification")
    assert [stored(page, field) for field in fields] == [
        ["Rust"],
        ["Kay", "Lee"],
        ["salt", "marsh"],
        ["Social sciences::Law"],
    ]


@pytest.mark.parametrize("javascript", [True, False])
def test_a_section_appears_and_a_file_is_attached(visit, javascript):
    _visitor, page = begin(visit, javascript=javascript)
    page.get_by_label("Title", exact=True).fill("Tides")
    page.get_by_label("Red", exact=True).first.check()
    if not javascript:
        page.get_by_role("button", name="Show the fields that apply").click()
    page.get_by_label("Why red").fill("Rust")
    letter = {"name": "yes.txt", "mimeType": "text/plain", "buffer": b"yes"}
    page.locator("[type=file]").set_input_files(letter)
    page.get_by_role("button", name="Attach").click()
    expect(page.locator(".picked")).to_have_text("yes.txt")
    page.get_by_role("button", name="Next").click()
    expect(page.locator(".form-summary dd")).to_contain_text(["Tides", "Red", "Rust", "yes.txt"])
