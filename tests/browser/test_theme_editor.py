from playwright.sync_api import expect

from tests.support.themes import png


def test_the_preview_follows_the_editor_and_readers_see_it_once_published(visit):
    admin, reader = visit("admin", width=1400), visit(javascript=False)
    page = admin.open("/admin/themes/site")
    preview = page.frame_locator("iframe")
    page.get_by_label("Page background (Light), as a code").fill("#fff4e0")
    expect(page.locator("#theme-saved")).to_have_text("Saved in the draft.")
    expect(preview.locator("body")).to_have_css("background-color", "rgb(255, 244, 224)")
    page.get_by_label("Links and buttons (Dark)", exact=True).fill("#223344")
    expect(page.locator("#theme-advice")).to_contain_text("has a contrast of")
    expect(preview.locator("body")).to_have_css("background-color", "rgb(20, 25, 27)")
    page.get_by_label("Links and buttons (Dark)", exact=True).fill("#ffcc88")
    expect(page.locator("#theme-advice")).to_be_empty()
    for section in ("Fonts", "Sizes and widths", "Logo and title", "Arrangement", "Further CSS"):
        page.get_by_role("heading", name=section).click()
    page.locator('[name="fonts.text"]').select_option(label="Typewriter")
    page.get_by_label("Right", exact=True).check()
    page.get_by_label("In the footer").check()
    with page.expect_response(lambda response: "theme-preview" in response.url):
        page.get_by_role("group", name="Page").get_by_label("Search").check()
    expect(page.locator("#theme-saved")).to_have_text("Saved in the draft.")
    preview.locator('[data-item] a[href^="/items/"]').first.press("Enter")
    expect(preview.locator("[data-box]").first).to_be_visible()
    expect(preview.locator("footer .crumbs")).to_be_visible()
    assert (admin.loads, admin.flaws()) == ([], [])
    with page.expect_navigation():
        logo = {"name": "mark.png", "mimeType": "image/png", "buffer": png()}
        page.get_by_label("Upload a logo").set_input_files(logo)
    page.get_by_label("Title", exact=True).fill("Kelp Library")
    expect(reader.open("/").locator(".brand")).not_to_have_text("Kelp Library")
    page.get_by_role("link", name="Review and publish").click()
    page.get_by_role("button", name="Publish").click()
    expect(page.locator("main")).to_contain_text("Readers see it now")

    seen = reader.open("/communities")
    expect(seen.locator(".brand")).to_have_text("Kelp Library")
    expect(seen.locator("body")).to_have_css("background-color", "rgb(255, 244, 224)")
    expect(seen.locator("body")).to_have_css(
        "font-family", '"Courier New", "Liberation Mono", monospace'
    )
    boxes = {name: seen.locator(name).bounding_box() for name in ("main", "#sidebar", ".brand img")}
    assert boxes["#sidebar"]["x"] > boxes["main"]["x"]
    assert (boxes[".brand img"]["width"], boxes[".brand img"]["height"]) == (64, 32)

    page.set_viewport_size({"width": 320, "height": 700})
    for url in ("/admin/themes", "/admin/themes/site", "/admin/themes/site/files"):
        admin.open(url)
        assert admin.flaws() == [], url
