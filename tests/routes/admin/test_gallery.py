import pytest

from solander.site.components import box_types, renderings
from solander.ui.editor.widgets import widgets
from solander.ui.gallery.properties import custom_properties
from solander.ui.metrics import metric_types
from tests.support.addons import starter, switch

ADDON = """
    from pathlib import Path
    from solander.addon import *
    add_static(Path(__file__).parent / "static")
    rendering("mine", example="<i>", options=[Option("loud", True, "How it sounds.")])(
        lambda context: tag("p", context.value.text, needs("a.css"), class_="mine"))
    rendering("faulty")(lambda context: 1 / 0)
"""
SHEET = """
    /* .mine { color: var(--comment) } */
    p.mine { color: var(--wins); --inside: 1px; padding: var(--inside) }
    .mine { color: var(--loses); margin: var(--outer, var(--inner)) }
    .mine:hover, .other, ul > .mine, .mine:not(p) { top: var(--elsewhere) }
    @media print { .mine { left: var(--sometimes) } }
"""


def test_every_component_is_drawn_on_the_demo(demo):
    page = demo.client("admin").get("/admin/gallery")
    kinds = {
        "renderings": renderings,
        "boxes": box_types,
        "widgets": widgets,
        "metrics": metric_types,
    }
    drawn = {stage.getparent().get("id") for stage in page.all(".stage")}
    assert drawn == {f"{key}-{name}" for key, names in kinds.items() for name in names}
    assert not page.all("[data-failed]")
    assert [name for name, how in renderings.items() if not how.example] == []
    assert page.text("#renderings-valuepair .stage") == "English"
    assert page.all("#renderings-crisref .stage a.reference")
    assert page.all("#boxes-RELATION .exhibit-source")
    assert not page.all("#boxes-METADATA .exhibit-source")


def test_a_box_pages_within_the_gallery(demo):
    client = demo.client("admin")
    first, second = (client.fragment(f"/admin/gallery/boxes/ITEMS?page={n}") for n in (1, 2))
    assert len({*first.attributes("data-item"), *second.attributes("data-item")}) == 6
    assert client.get("/admin/gallery/boxes/ITEMS").text("h1") == "ITEMS"
    assert client.get("/admin/gallery/boxes/NOPE").status == 404


def test_an_empty_site_says_what_it_cannot_show(repo):
    page = repo.client("admin").get("/admin/gallery")
    assert page.text("#boxes-RELATION .notice").startswith("No example")
    assert page.text("#renderings-attachment .notice").startswith("No example")
    assert not page.all(".notice-error")
    assert repo.client("ann").get("/admin/gallery").status == 403


def test_an_addon_is_shown_with_its_options_and_the_properties_that_take_effect(repo):
    with starter(repo) as start:
        start({"extra/__init__.py": ADDON, "extra/static/a.css": SHEET})
        page = repo.client("admin").get("/admin/gallery")
        assert page.text("#renderings-mine .stage") == "<i>"
        assert page.text("#renderings-mine .exhibit-options") == "loud How it sounds. Default: Yes"
        listed = page.texts("#renderings-mine .exhibit-properties code")
        assert listed == ["--inner", "--outer", "--wins"]
        assert "ZeroDivisionError" in page.text("#renderings-faulty .notice-error")
        switch(repo, "extra")
        assert not repo.client("admin").get("/admin/gallery").all("#renderings-mine")


@pytest.mark.parametrize("markup", ["", "plain", "<!-- a --><b>", "</div></div>"])
def test_markup_without_styles_has_no_properties(markup):
    assert custom_properties(markup) == []
