import pytest
from playwright.sync_api import expect

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.site.themes.folders import shipped_folders

THEMES = sorted(shipped_folders().found)
PAGES = ("/", "/items/{marsh-0}", "/search?query=ledgers")
AAA = "axe.run({runOnly: ['color-contrast-enhanced']}).then(found => found.violations)"


@pytest.fixture
def offered(demo):
    change_setting(SYSTEM, "themes.offered", THEMES)


def test_axe_finds_nothing_in_any_theme_light_or_dark(offered, visit):
    assert len(THEMES) >= 4
    found = {}
    for scheme, width in (("light", 1280), ("dark", 320)):
        reader = visit(scheme=scheme, width=width)
        for theme in THEMES:
            reader.open(f"/theme?name={theme}")
            for path in PAGES:
                page = reader.open(path)
                expect(
                    page.locator(f'link[href*="/themes/{theme}/"][rel=stylesheet]')
                ).to_have_count(1)
                found[theme, scheme, path] = reader.flaws()
                if theme == "text-only":
                    found[theme, scheme, path] += page.evaluate(AAA)
    assert {where: flaws for where, flaws in found.items() if flaws} == {}


def test_a_reader_leaves_the_gallery_for_text_only(visit):
    reader = visit(javascript=False)
    page = reader.open("/collections/{in/prints}")
    first, second = (one.bounding_box() for one in page.locator(".hit img").all()[:2])
    assert first["y"] == pytest.approx(second["y"], abs=1)
    assert first["width"] > 200
    page.get_by_role("link", name="Night passage").click()
    assert page.locator(".cover").bounding_box()["y"] < page.locator("h1").bounding_box()["y"]

    page.get_by_label("Appearance").select_option(label="Text only")
    with page.expect_navigation():
        page.get_by_role("button", name="Apply").click()
    for path in ("/items/{okafor}/tabs/publications", "/items/{marsh-0}", "/search"):
        reader.open(path)
        expect(page.locator("img:visible, svg:visible")).to_have_count(0)
        assert (
            page.locator("main").bounding_box()["x"] == page.locator("#sidebar").bounding_box()["x"]
        )
        expect(page.locator("#sidebar a").first).to_have_css("text-decoration-line", "underline")


def test_arabic_mirrors_every_theme(demo, offered, visit):
    demo.publish("labels", "ar", {"Browse": "تصفح"})
    reader = visit()
    for theme in ("", "blueprint", "gallery", "manuscript"):
        reader.open(f"/theme?name={theme}")
        boxes = {}
        for language in ("en", "ar"):
            page = reader.open(f"/items/{{marsh-0}}?lang={language}")
            parts = ("main", "#sidebar", "[data-box=abstract]", "[data-box=files]")
            boxes[language] = [page.locator(one).bounding_box() for one in parts]
        mirrored = [1280 - box["x"] - box["width"] for box in boxes["en"]]
        assert [box["x"] for box in boxes["ar"]] == pytest.approx(mirrored, abs=1), theme
        expect(page.get_by_role("heading", name="تصفح")).to_have_css("letter-spacing", "normal")
        expect(page.locator("h1")).to_have_css("direction", "ltr")  # the title is English
