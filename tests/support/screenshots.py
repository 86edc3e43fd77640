"""Takes the manual's pictures from the demo. Run it with `make screenshots`."""

import io
import tempfile

from PIL import Image

from solander.sample.catalogue import uuid_of

from .processes import chromium, server
from .repo import ROOT


def shot(page):
    page.wait_for_load_state("networkidle")
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def save(page, name):
    keep(shot(page), name)


def keep(picture, name):
    picture.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE).save(
        ROOT / "docs" / "images" / f"{name}.png", optimize=True
    )


def themes(page):
    """The four on one sheet."""
    sheet = Image.new("RGB", (1620, 1230), "#80878a")
    page.set_viewport_size({"width": 1280, "height": 968})
    paths = (
        f"/collections/{uuid_of('in/prints')}",
        f"/collections/{uuid_of('in/manuscripts')}",
        f"/communities/{uuid_of('in/engineering')}",
        f"/theme?name=text-only&next=/items/{uuid_of('marsh-0')}",
    )
    for number, path in enumerate(paths):
        page.goto(path)
        corner = (6 + number % 2 * 808, 6 + number // 2 * 613)
        sheet.paste(shot(page).resize((800, 605), Image.Resampling.LANCZOS), corner)
    keep(sheet, "themes")


def deposit(page):
    """`page` is signed in."""
    page.set_viewport_size({"width": 1280, "height": 860})
    page.goto("/deposit")
    page.get_by_role("radio").first.check()
    page.get_by_role("button", name="Begin").click()
    page.wait_for_selector("#deposit-form")
    while "/describe/" not in page.url:
        page.get_by_role("radio").first.check()
        with page.expect_navigation():
            page.get_by_role("button", name="Next").click()
    page.get_by_role("textbox", name="Title").first.fill("Sediment transport in a tidal marsh")
    page.get_by_text("Saved", exact=True).wait_for()
    save(page, "deposit")


def main():
    with (
        tempfile.TemporaryDirectory() as unused,
        server(unused, verb="demo") as demo,
        chromium() as browser,
    ):
        email, password, *_role = next(line for line in demo.stdout if "admin@" in line).split()
        themes(browser.new_page(base_url=demo.url))
        page = browser.new_page(base_url=demo.url, viewport={"width": 1280, "height": 860})
        page.goto(f"/items/{uuid_of('marsh-0')}")
        save(page, "item")
        page.goto(f"/items/{uuid_of('okafor')}/tabs/publications")
        save(page, "person")
        page.goto(f"/login?next=/items/{uuid_of('marsh-0')}")
        page.fill("[name=email]", email)
        page.fill("[name=password]", password)
        page.keyboard.press("Enter")
        page.get_by_label("Edit Heading").click()
        page.get_by_label("Add Author").click()
        page.locator("input[autofocus]").fill("mo")
        page.wait_for_selector(".suggestions button")
        page.evaluate("scrollTo(0, 310)")
        save(page, "editing")
        page.once("dialog", lambda dialog: dialog.accept())
        page.goto(f"/admin/layouts/Person?item={uuid_of('okafor')}")
        page.set_viewport_size({"width": 1800, "height": 1000})
        save(page, "layout-editor")
        page.set_viewport_size({"width": 1280, "height": 760})
        page.get_by_label("Field to add to Details").fill("person.email")
        page.keyboard.press("Enter")
        page.get_by_role("link", name="Review and publish").click()
        save(page, "review")
        deposit(page)
        page.set_viewport_size({"width": 1800, "height": 1000})
        page.goto("/admin/forms/thesis")
        save(page, "form-designer")


if __name__ == "__main__":
    main()
