import re

from playwright.sync_api import expect


def test_from_a_letter_to_the_items_of_an_author(visit):
    visitor = visit()
    page = visitor.open("/browse/title")
    page.get_by_role("link", name="Next").click()
    told = page.locator(".listing-head p")
    expect(told).to_contain_text("21–40")
    expect(told).to_be_focused()
    page.locator("#starts").fill("The young")
    page.keyboard.press("Enter")
    expect(page.locator("[data-item]").first).to_contain_text("Young cod")
    expect(page).to_have_url(re.compile(r"starts=The"))
    page.go_back()
    expect(told).to_contain_text("21–40")
    assert visitor.loads == []
    assert visitor.flaws() == []

    phone = visit(width=320)
    page = phone.open("/browse/author")
    page.get_by_role("link", name="O", exact=True).click()
    expect(page.locator("#status")).to_contain_text("From “O")
    assert phone.flaws() == []
    page.locator(".browse-values").get_by_role("link", name="Okafor").click()
    expect(page.locator("h1")).to_contain_text("Okafor")
    expect(page.locator("[data-item]").first).to_be_visible()
