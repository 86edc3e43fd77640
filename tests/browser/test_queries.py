import pytest
from playwright.sync_api import expect

from tests.support.layouts import box, layout


@pytest.mark.parametrize("javascript", [True, False])
def test_pinning_and_hiding_keep_the_focus(visit, javascript):
    admin = visit("admin", javascript=javascript)
    page = admin.open("/items/{okafor}/boxes/researchoutputs")
    uuid = page.locator("[data-item]").nth(2).get_attribute("data-item")
    entry = page.locator(f'[data-item="{uuid}"]')
    entry.get_by_role("button", name="Pin").press("Enter")
    expect(entry.get_by_role("button", name="Unpin")).to_be_focused()
    expect(page.locator("[data-item]").first).to_have_attribute("data-item", uuid)
    entry.get_by_role("button", name="Hide").press("Enter")
    expect(entry.get_by_role("button", name="Show again")).to_be_focused()
    if javascript:
        assert (admin.loads, admin.flaws()) == ([], [])


def test_the_editor_counts_as_one_types_and_a_table_sorts_on_a_phone(visit, demo):
    admin = visit("admin", width=320)
    page = admin.open("/admin/queries/OrgUnit.rppublications")
    page.get_by_label("Item or place for {0}").fill("nothing has this name")
    expect(page.locator("#trial")).to_contain_text("Nothing has been found")
    page.get_by_label("Item or place for {0}").fill("marine")
    expect(page.locator("#trial [data-item]")).to_have_count(5)
    assert (admin.loads, admin.flaws()) == ([], [])
    options = {"query": "Place.items", "display": "table"}
    demo.lay_out(layout(box("all", type="QUERY", label="All", options=options)), "@home")
    admin.open("/").get_by_role("link", name="Title", exact=True).press("Enter")
    expect(page.locator("[aria-sort=ascending] a")).to_be_focused()
    assert admin.flaws() == []
