"""The wizard with JavaScript: nothing typed is lost, and every page is accessible."""

import pytest
from playwright.sync_api import expect

from solander.content.deposits import review
from solander.site.deposit.types import DepositMapping
from solander.store import deposits
from solander.store.credentials import BrowserSession
from tests.support.deposit import Walk, depositor, publish_process
from tests.support.repo import PASSWORD
from tests.support.reviewing import require_review, submitted


@pytest.fixture
def draft(demo):
    """On its page with the title."""
    publish_process(demo, describe=None, verify=None)
    return Walk(depositor(demo, "wanda"), demo.collection)


def title(page):
    return page.get_by_role("textbox", name="Title").first


def test_typing_is_saved_also_across_a_lost_connection(visit, draft):
    visitor = visit("wanda")
    page = visitor.open(draft.page.url)
    title(page).fill("Tides")
    expect(page.locator(".wizard-saved")).to_have_text("Saved")
    assert draft.texts("dc.title") == ["Tides"]

    page.context.set_offline(True)
    title(page).fill("Tides of the north")
    page.get_by_role("button", name="Next").click()
    expect(page.locator("#alert")).to_contain_text("kept in this browser")
    assert visitor.loads == []
    page.context.set_offline(False)
    expect(page.locator(".wizard-saved")).to_have_text("Saved")
    expect(page.locator("#alert")).to_be_empty()
    assert draft.texts("dc.title") == ["Tides of the north"]
    assert page.evaluate("localStorage.length") == 0
    visitor.errors[:] = [one for one in visitor.errors if "DISCONNECTED" not in one]


def test_typing_outlasts_an_expired_session(visit, draft):
    page = visit("wanda", refusals=(400, 401)).open(draft.page.url)
    page.context.clear_cookies()
    title(page).fill("Tides")
    page.get_by_role("link", name="Sign in again").click()
    page.get_by_label("Email address").fill("wanda@example.org")
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(title(page)).to_have_value("Tides")
    assert draft.texts("dc.title") == ["Tides"]


def test_an_old_copy_does_not_overwrite_newer_work_unasked(visit, demo, draft):
    visitor = visit("wanda", refusals=(401,))
    page = visitor.open(draft.page.url)
    BrowserSession.delete().execute()
    title(page).fill("Older")
    expect(page.locator("#alert")).to_contain_text("expired")
    visitor.open("/")
    Walk(demo.client("wanda"), uuid=draft.uuid).send({"Title": "Newer"}, go="leave")
    visitor.sign_in("wanda@example.org")
    visitor.open(draft.page.url)
    expect(page.locator("#alert")).to_contain_text("never saved")
    expect(title(page)).to_have_value("Newer")
    page.get_by_role("button", name="Use that typing").click()
    expect(title(page)).to_have_value("Older")


def test_errors_take_the_focus_and_lead_to_their_fields(visit, draft):
    page = visit("wanda", refusals=(422,)).open(draft.page.url)
    expect(page.locator("h1")).to_be_focused()
    title(page).press("Enter")
    expect(page.locator(".error-summary")).to_be_focused()
    page.locator(".error-summary").get_by_role("link", name="Title").click()
    expect(title(page)).to_be_focused()


def test_the_back_button_and_a_double_click(visit, demo, draft):
    publish_process(demo, questions=None, verify=None)
    page = visit("wanda").open(f"/deposit/{draft.uuid}")
    page.get_by_label("Yes").first.check()
    page.get_by_role("button", name="Next").dblclick()
    expect(page.locator("h1")).to_have_text("Verify")
    page.go_back()
    expect(page.get_by_label("Yes").first).to_be_checked()
    page.get_by_role("button", name="Next").click()
    page.get_by_role("button", name="Submit the deposit").dblclick()
    page.wait_for_url(f"**/deposits/{draft.uuid}")
    page.go_back()
    page.wait_for_url(f"**/deposits/{draft.uuid}")
    assert [event.action for event in deposits.load(draft.uuid).events] == ["submitted"]


def test_every_page_is_accessible(visit, demo):
    demo.publish("mapping", f"site@{demo.collection}", DepositMapping(ask_type=True))
    walk = Walk(depositor(demo, "wanda"), demo.collection)
    walk.until("licence")
    keys = [
        to.removeprefix("to:") for to in walk.page.attributes("value", ".wizard-progress button")
    ]
    assert {"type/1", "questions/1", "describe/1", "creative-commons/1", "verify/1"} <= set(keys)
    paths = [f"/deposit/{walk.uuid}/{key}" for key in (*keys, "licence/1?check", "collection")]
    for options in ({"width": 320}, {"scheme": "dark"}):
        visitor = visit("wanda", **options)
        for path in ("/deposit", *paths):
            visitor.open(path)
            assert (path, visitor.flaws()) == (path, [])


def test_a_long_message_and_leftovers_fit_a_phone(visit, demo):
    require_review(demo, steps=("verify",))
    address = "https://example.org/" + "guidance" * 12
    uuid, reviewer = submitted(demo, {"dc.source": address}), demo.viewer("admin")
    review.claim(reviewer, uuid)
    review.send_back(reviewer, uuid, f"See {address}")
    visitor = visit("ada", width=320)
    page = visitor.open(f"/deposit/{uuid}")
    expect(page.locator(".wizard-verdict")).to_contain_text(address)
    expect(page.locator("#leftovers")).to_contain_text(address)
    assert visitor.flaws() == []
