import pytest
from playwright.sync_api import expect

from solander.access import ANONYMOUS, Gate
from tests.support.xslt import install_gazette


@pytest.fixture
def demo(demo):
    install_gazette(demo)
    (demo.path / "settings.toml").write_text('mail.from = "library@example.org"')
    return demo


def test_tabs_and_boxes_work_in_the_xslt_theme(visit):
    person = next(one.uuid for one in Gate(ANONYMOUS).everything() if one.entity == "Person")
    reader = visit()
    page = reader.open(f"/items/{person}")
    expect(page.locator(".gazette-masthead")).to_be_visible()
    assert reader.flaws() == []
    second = page.locator("[data-tab]:visible").nth(1)
    second.click()
    expect(page.locator("#tab")).to_have_attribute(
        "data-open-tab", second.get_attribute("data-tab")
    )
    assert "/tabs/" in page.url
    with page.expect_response("**/boxes/**"):
        page.locator("#tab [data-box]").first.dispatch_event("refreshBox")
    assert reader.loads == []
    page.set_viewport_size({"width": 320, "height": 800})
    page.emulate_media(color_scheme="dark")
    reader.open("/")
    assert reader.flaws() == []


def test_an_administrator_finds_mail_settings_and_changes_them(visit):
    admin = visit("admin", refusals=[422], width=320)
    page = admin.open("/admin/settings")
    page.get_by_label("Name, help or value").fill("solander_mail_")
    expect(page.locator("#settings-count")).to_have_text("7 settings")
    page.get_by_label("mail.password").fill("its password")
    page.get_by_label("mail.port").fill("70000")
    page.keyboard.press("Enter")
    expect(page.locator(".error-summary")).to_be_focused()
    assert admin.flaws() == []
    page.get_by_label("mail.password").fill("its password")
    page.get_by_label("mail.port").fill("2525")
    page.keyboard.press("Enter")
    expect(page.locator(".settings-group .notice-done")).to_be_focused()
    expect(page.locator('[data-setting="mail.password"]')).to_contain_text("Set, and never shown")
    assert admin.loads == []
