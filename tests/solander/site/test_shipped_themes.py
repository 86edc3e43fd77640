import re

import pytest

from solander.content.themes import with_files
from solander.site import current_site
from solander.site.themes.css import Stylesheet
from solander.site.themes.folders import MANIFEST, SHIPPED, shipped_folders
from solander.site.themes.resolution import themes_of
from solander.site.themes.tokens import SCHEMES, contrast, palette, weak_pairs
from tests.support.repo import ROOT

DESIGNS = ("blueprint", "gallery", "manuscript", "text-only")
ONE_SIDED = re.compile(
    r"(?<![\w-])((margin|padding|border)-)?(left|right)(-\w+)?:"
    r"|(float|clear|text-align): (left|right)"
    r"|(?<![\w-])(margin|padding|inset|border-radius):( [^ ;(]+){4};"
)


@pytest.mark.parametrize("name", DESIGNS)
def test_it_holds_only_what_a_browser_could_upload_and_the_editor_warns_of_nothing(repo, name):
    folder = shipped_folders().found[name]
    files = {n: path.read_bytes() for n, path in folder.contents.items() if n != MANIFEST}
    assert with_files(folder.theme, files).files.keys() == files.keys()
    assert Stylesheet(themes_of(current_site()).stack(name), "/").faults == []
    for scheme in SCHEMES:
        assert list(weak_pairs(palette(scheme, getattr(folder.theme, scheme)))) == []


@pytest.mark.parametrize("scheme", SCHEMES)
def test_text_only_has_the_contrast_of_level_aaa(scheme):
    colours = getattr(shipped_folders().found["text-only"].theme, scheme)
    fronts = ("ink", "muted", "accent", "danger", "warning", "success")
    backs = [name for name in colours if name in ("paper", "surface") or name.endswith("wash")]
    assert min(contrast(colours[a], colours[b]) for a in fronts for b in backs) >= 7


def test_no_stylesheet_takes_a_side_that_arabic_would_not_mirror():
    sheets = [*(ROOT / "static").rglob("*.css"), *SHIPPED.rglob("*.css")]
    assert ONE_SIDED.search("a { margin-left: 0; }")
    assert [
        f"{sheet.name}: {found[0]}"
        for sheet in sheets
        if "vendor" not in sheet.parts and sheet.name != "95-direction.css"
        for found in ONE_SIDED.finditer(sheet.read_text(encoding="utf-8"))
    ] == []
