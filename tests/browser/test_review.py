from msgspec.structs import replace
from playwright.sync_api import expect

from solander.content.deposits import review
from solander.site.deposit.types import Stage
from solander.store.records import Policy
from tests.support.references import RIS, TIDES
from tests.support.reviewing import allow, draft, require_review, submitted


def test_the_pages_are_accessible_on_a_phone(visit, demo):
    require_review(demo, Stage("Content"), Stage("Cataloguing"))
    allow(demo, "rita", "reviewer")
    demo.add(TIDES)
    embargoed = replace(demo.file("survey.pdf"), policies=(Policy(start="2999-01-01"),))
    waiting = submitted(demo, TIDES, name="sam", files=(embargoed,))
    returned, empty = submitted(demo, name="sam"), draft(demo, {"dc.title": "Dunes"}, name="sam")
    submitted(demo, {"dc.title": "A long account of the shingle beaches of the north"}, name="sam")
    review.claim(demo.viewer("rita"), returned)
    review.send_back(demo.viewer("rita"), returned, "Please add the year.\nThank you.")
    sam, rita = visit("sam", width=320), visit("rita", width=320, refusals=[422])
    paths = (
        "/deposits",
        f"/deposits/{returned}",
        f"/deposits/{empty}/discard",
        f"/deposit/{empty}/lookup",
    )
    for path in paths:
        sam.open(path)
        assert sam.flaws() == [], path
    sam.page.get_by_label("RIS or BibTeX entry").fill(RIS * 2)
    sam.page.get_by_role("button", name="Fill in").click()
    expect(sam.page.get_by_text("2 entries were found")).to_be_visible()
    assert sam.flaws() == []
    page = rita.open("/review")
    assert rita.flaws() == []
    page.locator(f'[data-deposit="{waiting}"] button').press("Enter")
    page.get_by_role("button", name="Return").press("Enter")
    expect(page.locator(".error-summary")).to_be_focused()
    assert rita.flaws() == []
