from playwright.sync_api import expect

from tests.support.citing import ARTICLE


def test_a_reader_chooses_a_style_and_copies_it_and_staff_read_the_report(visit, demo):
    uuid = demo.add(ARTICLE)
    demo.add(title="Undated notes")
    reader = visit("admin", width=320)
    reader.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page, box = reader.open(f"/items/{uuid}"), reader.box("cite")
    box.get_by_role("link", name="IEEE").press("Enter")
    expect(box.locator(".cite-text")).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(box.get_by_role("status")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()").startswith("[1] A. Okafor and")
    assert (reader.loads, reader.flaws()) == ([], [])
    reader.open("/admin/scholar")
    expect(page.get_by_role("link", name="Undated notes")).to_be_visible()
    assert reader.flaws() == []
