import re

import pytest
from playwright.sync_api import expect

from solander.sample.catalogue import uuid_of

both_ways = pytest.mark.parametrize("javascript", [True, False])


@both_ways
def test_tabs_with_back_and_forward(visit, javascript):
    visitor = visit(javascript=javascript)
    page = visitor.open("/items/{marsh}")
    page.locator("[data-tab=fundings]").click()
    expect(visitor.box("fundings")).to_be_visible()
    page.locator(".tab-nav summary").click()
    page.locator("[data-tab='outputs::datasets']").click()
    expect(visitor.box("datasets")).to_be_visible()
    expect(page).to_have_url(re.compile(r"/tabs/outputs::datasets$"))
    for step, box, tab in (
        ("back", "fundings", "fundings"),
        ("back", "team", "details"),
        ("forward", "fundings", "fundings"),
    ):
        getattr(page, f"go_{step}")()
        expect(visitor.box(box)).to_be_visible()
        expect(page.locator("[data-tab][aria-current=page]")).to_have_attribute("data-tab", tab)
        expect(page.locator("h1")).to_have_count(1)
    page.locator("[data-tab=indicators]").click()
    expect(visitor.box("metrics")).to_be_visible()
    assert (visitor.loads == []) == javascript


@both_ways
def test_a_relation_box_keeps_its_place_in_the_url(visit, javascript):
    visitor = visit(javascript=javascript)
    page = visitor.open("/items/{okafor}/tabs/publications")
    page.get_by_role("link", name="Next").click()
    count = page.locator(".listing-head p")
    expect(count).to_contain_text("11–")
    if javascript:
        expect(count).to_be_focused()
    page.get_by_role("link", name=re.compile(r"^Dataset \d")).click()
    expect(page.locator(".chosen")).to_have_text("Dataset")
    page.go_back()
    expect(count).to_contain_text("11–")
    page.reload()
    expect(count).to_contain_text("11–")


def test_the_keyboard_works_the_tab_menu(visit):
    visitor = visit()
    page = visitor.open("/items/{marsh}")
    menu = page.locator(".tab-nav summary")
    menu.focus()
    for key in ("Enter", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(visitor.box("researchoutputs")).to_be_visible()
    expect(menu).to_be_focused()
    expect(page.get_by_role("status")).to_have_text("Outputs: Publications")


def test_refresh_events_reload_one_box_or_the_open_tab(visit, demo):
    visitor = visit()
    page, uuid = visitor.open("/items/{marsh-0}"), uuid_of("marsh-0")
    demo.load(f"id,dc.title,dc.publisher,dc.subject\n{uuid},New title,New press,New subject\n")
    page.evaluate(
        "document.body.dispatchEvent(new CustomEvent('refreshBox', {detail: {box: 'details'}}))"
    )
    expect(visitor.box("details")).to_contain_text("New press")
    expect(visitor.box("abstract")).not_to_contain_text("New subject")
    page.evaluate("document.dispatchEvent(new CustomEvent('refreshTab'))")
    expect(visitor.box("abstract")).to_contain_text("New subject")
    expect(page.locator("h1")).not_to_contain_text("New title")
    assert (visitor.loads, page.url.endswith(uuid)) == ([], True)


def test_a_link_previews_its_item_and_long_text_unfolds(visit):
    page = visit(width=400).open("/items/{okafor}")
    page.locator("[data-box=heading] a.reference").hover()
    expect(page.get_by_role("tooltip")).to_contain_text("Coastal Observatory")
    page.keyboard.press("Escape")
    expect(page.get_by_role("tooltip")).to_have_count(0)
    text = page.locator("[data-fold]")
    folded = text.bounding_box()["height"]
    page.get_by_role("button", name="Show more").click()
    assert text.bounding_box()["height"] > folded
