import re

from playwright.sync_api import expect


def test_from_a_suggestion_to_a_narrowed_list(visit):
    visitor = visit()
    page = visitor.open("/communities")
    box = page.locator("header [name=query]")
    box.press_sequentially("okaf")
    expect(page.locator("header").get_by_role("option").last).to_contain_text("Author")
    expect(page.locator("#status")).to_contain_text("suggestions")
    assert visitor.flaws() == []
    box.press("Escape")
    expect(box).to_have_attribute("aria-expanded", "false")
    box.press("ArrowDown")
    expect(box).to_have_attribute("aria-expanded", "true")
    box.press("ArrowUp")
    box.press("Enter")
    expect(page.locator(".chosen")).to_contain_text("Okafor")
    page.wait_for_load_state()
    visitor.loads.clear()

    page.locator(".chosen a").click()
    expect(page.locator("#results")).to_be_focused()
    page.locator("#query").fill("kelp OR marsh")
    page.keyboard.press("Enter")
    expect(page).to_have_title(re.compile("kelp OR marsh"))
    expect(page.locator("#query")).to_be_focused()
    expect(page.locator("#status")).to_contain_text("items were found")

    authors = page.locator("[data-facet=author]")
    authors.get_by_role("link", name="Show more").click()
    expect(authors.get_by_role("searchbox")).to_be_focused()
    page.keyboard.type("okaf")
    expect(authors.locator("li")).to_have_count(1)
    expect(authors.get_by_role("searchbox")).to_be_focused()
    expect(authors.get_by_role("searchbox")).to_have_count(1)
    assert "facets" not in page.url
    assert visitor.flaws() == []
    authors.locator("li a").click()
    expect(page).to_have_url(re.compile(r"query=kelp\+OR\+marsh&f.author=Okafor"))
    page.locator(".histogram a").last.click()
    expect(page.locator(".chosen li")).to_have_count(2)
    page.go_back()
    expect(page.locator(".chosen li")).to_have_count(1)
    assert visitor.loads == []

    plain = visit(javascript=False, width=320).open("/search?query=kelp")
    plain.locator(".search-filters > summary").click()
    plain.get_by_label("From").fill("2024")
    plain.locator("main").get_by_role("button", name="Apply").click()
    expect(plain.locator(".chosen")).to_have_text("From 2024")
