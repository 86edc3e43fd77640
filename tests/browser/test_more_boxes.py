import io
import re
from urllib.parse import urlsplit

import pytest
from PIL import Image
from playwright.sync_api import expect

MAP = "/items/{ledgers-8}"
DEEP_WATER = (0x9F, 0xC4, 0xCC)


def shows_water(canvas):
    colours = Image.open(io.BytesIO(canvas.screenshot())).convert("RGB").getcolors(2**24)
    return any(count > 2000 and colour == DEEP_WATER for count, colour in colours)


def test_mirador_shows_the_chosen_picture_and_asks_no_other_host(visit):
    visitor, asked = visit(), []
    visitor.page.on("request", lambda request: asked.append(request.url))
    page = visitor.open(MAP)
    assert not [url for url in asked if "mirador" in url]
    visitor.box("pictures").get_by_role("link", name="Wrenhaven roads").click()
    expect(page.get_by_text("2 of 4")).to_be_visible()
    canvas = page.locator(".openseadragon-canvas")
    assert any(page.wait_for_timeout(200) or shows_water(canvas) for _ in range(50))
    assert {urlsplit(url).netloc for url in asked if not url.startswith("data:")} == {
        urlsplit(page.url).netloc
    }
    assert visitor.flaws() == []
    # Chromium and Mirador both give advice on Mirador's speed. Anything else is still an error.
    advice = re.compile("willReadFrequently|GPU stall|inefficient memoization")
    visitor.errors[:] = [one for one in visitor.errors if not advice.search(one)]


def test_without_javascript_the_pictures_are_there(visit):
    visitor = visit(javascript=False)
    page = visitor.open(MAP)
    page.get_by_role("link", name="Open the viewer").click()
    expect(page.locator("figure img")).to_have_count(4)
    page.get_by_role("link", name="Open sheet-1.png").click()
    assert page.url.endswith("/sheet-1.png")


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (320, "dark")])
def test_axe_finds_nothing_in_them(visit, width, scheme):
    visitor = visit("admin", width=width, scheme=scheme)
    for path in (
        MAP,
        "/items/{birds-6}",
        "/items/{birds-6-v2}",
        "/items/{birds-6-v2}/versions/new",
        "/items/{okafor}/tabs/network",
    ):
        visitor.open(path)
        # The authors' links in the heading are no part of these boxes.
        assert visitor.flaws() == [], path
