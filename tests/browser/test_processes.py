import pytest
from playwright.sync_api import expect


@pytest.mark.parametrize("javascript", [True, False])
def test_steps_and_entries_move_by_keyboard_and_keep_the_focus(visit, javascript):
    admin = visit("admin", javascript=javascript)
    for path, name, rows in (
        ("processes/process/standard", "Describe", "[data-step]"),
        ("lists/event_types", "Seminar", "[data-entry]"),
    ):
        page = admin.open(f"/admin/{path}")
        page.get_by_role("button", name=f"Move {name} up").focus()
        for position in (1, 0):
            page.keyboard.press("Enter")
            expect(page.locator(rows).nth(position)).to_contain_text(name)
            expect(page.get_by_role("button", name=f"Move {name} up")).to_be_focused()
        if javascript:
            expect(page.locator("#status")).to_contain_text(f"“{name}” is now")
            assert (admin.loads, admin.flaws()) == ([], [])


def test_review_stages_on_a_phone(visit):
    admin = visit("admin", width=320)
    page = admin.open("/admin/processes/mapping")
    expect(page.get_by_role("button", name="Add a stage")).to_be_hidden()
    page.get_by_label("Review", exact=True).select_option("yes")
    page.get_by_label("They may edit every step").uncheck()
    page.get_by_label("Upload").check()
    page.get_by_role("button", name="Add a stage").press("Enter")
    expect(page.get_by_role("heading", name="Stage 2")).to_be_focused()
    expect(page.locator(".applies")).to_contain_text("who may edit upload")
    assert (admin.loads, admin.flaws()) == ([], [])
    processes = ("", "/mappings", "/process/standard", "/step/describe")
    lists = ("", "/event_types", "/event_types/entries/0", "/event_types/paste")
    for path in (*(f"processes{one}" for one in processes), *(f"lists{one}" for one in lists)):
        admin.open(f"/admin/{path}")
        assert (path, admin.flaws()) == (path, [])
