import pytest
from playwright.sync_api import expect

from solander.sample import pictures
from solander.sample.catalogue import uuid_of
from tests.support.layouts import box, layout


@pytest.mark.parametrize("javascript", [True, False])
def test_correcting_a_title_and_linking_an_author(visit, demo, javascript):
    visitor = visit("okafor", javascript=javascript)
    page = visitor.open("/items/{marsh-0}")
    page.get_by_label("Edit Heading").click()
    page.get_by_label("Title", exact=True).fill("Quillwort meadows")
    page.get_by_label("Add Author").click()
    expect(added := page.locator("[name^='dc.contributor.author-'][autofocus]")).to_be_focused()
    added.press_sequentially("tana")
    if javascript:
        page.locator(".suggestions button").wait_for()
        page.keyboard.press("ArrowDown")
        page.keyboard.press("Enter")
    else:
        page.get_by_label("Find a link for Author").last.click()
        page.get_by_role("button", name="Tanaka, Yuki").click()
    expect(added).to_have_value("Tanaka, Yuki")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("Quillwort meadows")
    expect(page.locator("#crumb-title")).to_have_text("Quillwort meadows")
    expect(page).to_have_title("Quillwort meadows · Wrenhaven Research")
    expect(page.get_by_role("link", name="Tanaka, Yuki")).to_have_attribute(
        "href", f"/items/{uuid_of('tanaka')}"
    )
    if javascript:
        expect(page.get_by_label("Edit Heading")).to_be_focused()
        assert visitor.loads == []
    expect(visitor.open("/search?query=quillwort").locator("[data-item]")).to_have_count(1)


def test_a_save_refreshes_what_depends_on_it_but_not_an_open_form(visit, demo):
    demo.lay_out(layout(*(box(name, "dc.title", label=name) for name in ("one", "two", "three"))))
    visitor = visit("admin")
    page = visitor.open("/items/{marsh-0}")
    page.get_by_label("Edit three").click()
    expect(visitor.box("three").get_by_label("Title", exact=True)).to_be_focused()
    page.keyboard.type("Half typed ")
    page.get_by_label("Edit one").click()
    visitor.box("one").get_by_label("Title", exact=True).fill("Changed")
    visitor.box("one").get_by_role("button", name="Save").click()
    expect(visitor.box("two")).to_contain_text("Changed")
    expect(page.locator("h1")).to_have_text("Changed")
    assert "Half typed" in visitor.box("three").get_by_label("Title", exact=True).input_value()
    visitor.box("three").get_by_role("link", name="Cancel").click()
    expect(visitor.box("three")).to_contain_text("Changed")


def test_errors_and_conflicts(visit):
    first, second = visit("admin"), visit("okafor", refusals=(409, 422))
    for visitor in (first, second):
        visitor.open("/items/{marsh-0}").get_by_label("Edit Details").click()
    first.page.get_by_label("Published", exact=True).fill("2001")
    first.page.keyboard.press("Enter")
    expect(first.box("details")).to_contain_text("Saved")
    page = second.page
    page.get_by_label("Published", exact=True).fill("soon")
    page.keyboard.press("Enter")
    expect(page.locator(".error-summary")).to_be_focused()
    assert second.flaws() == []
    page.locator(".error-summary a").click()
    page.keyboard.press("Control+a")
    page.keyboard.type("2002\n")
    expect(page.locator(".versions")).to_contain_text("2001")
    assert second.flaws() == []
    page.get_by_label("Use my version").check()
    page.get_by_role("button", name="Save").click()
    expect(second.box("details").locator("time")).to_have_text("2002")


def test_typing_outlives_a_tab_click_and_the_end_of_a_session(visit, demo):
    visitor = visit("admin", refusals=(400, 401))
    page = visitor.open("/items/{marsh-0}")
    page.get_by_label("Edit Details").click()
    page.get_by_label("Volume", exact=True).fill("Typed with care")
    with page.expect_event("dialog") as asked:
        page.once("dialog", lambda dialog: dialog.dismiss())
        page.locator("[data-tab=indicators]").click()
    assert "without saving" in asked.value.message
    page.context.clear_cookies()
    for message in ("expired", "not signed in"):
        page.get_by_role("button", name="Save").click()
        expect(page.get_by_role("alert")).to_contain_text(message)
    visitor.page = page.context.new_page()
    visitor.sign_in(demo.account("admin").email)
    page.get_by_role("button", name="Save").click()
    expect(page.locator("[data-box=details] dd", has_text="Typed with care")).to_be_visible()


@pytest.mark.parametrize("javascript", [True, False])
def test_a_new_item_with_a_picture_gets_its_thumbnail(visit, javascript):
    page = visit("admin", javascript=javascript).open("/collections/{in/marine-data}")
    page.get_by_role("link", name="Add an item").click()
    page.get_by_label("Title", exact=True).fill("Tide tables")
    upload = {"name": "marées.png", "mimeType": "image/png", "buffer": pictures.chart("new")}
    page.get_by_label("Add files").set_input_files(upload)
    page.get_by_role("button", name="Save").click()
    expect(page.locator("h1")).to_have_text("Tide tables")
    expect(page.locator(".file-card strong")).to_have_text("marées.png")
    for _ in range(150):  # the job runs in the server's own time
        if page.request.get(f"{page.url}/pictures/1/thumbnail.jpg").ok:
            break
        page.wait_for_timeout(200)
    page.reload()
    assert page.locator(".file-card img").get_attribute("src").endswith("thumbnail.jpg")
