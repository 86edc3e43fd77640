import random

import pytest
import tinycss2

from solander.site.themes.css import Stylesheet
from solander.site.themes.folders import Folder
from solander.site.themes.resolution import Layer, Stack
from solander.site.themes.tokens import SCHEMES, contrast, palette, weak_pairs
from solander.site.themes.types import Theme


@pytest.fixture
def compiled(tmp_path):
    def compiled(css, files=()):
        for name, text in {"a.png": "", "parts/b c.png": "", **dict(files)}.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text)
        theme = Theme(css=css)
        return Stylesheet(Stack("x", [Layer("x", theme, Folder(tmp_path, theme))]), "/own/")

    return compiled


@pytest.mark.parametrize(
    "value",
    [
        "url(https://out.example/x)",
        "url(//out.example/x)",
        'URL( "/out/x" )',
        r"u\72l(/out/x)",
        r'\75 rl("/out/x")',
        "url(../../out/x)",
        "url(%2e%2e/out)",
        "url(data:image/png;base64,out)",
        'src("/out/x")',
        "src(var(--out))",
        'image-set("/out/x" 1x)',
        '-webkit-image-set("/out/x" 1x, url(/out/y) 2x)',
        "image-set(var(--out) 1x)",
        "image-set(attr(data-out) 1x)",
        "image-set(--out() 1x)",
        'image("/out/x")',
        "var(--x, cross-fade(url(/out/x), red))",
    ],
)
def test_no_way_of_naming_an_outside_address_gets_through(compiled, value):
    sheet = compiled(f"p {{ color: red }}\n@media print {{ a {{ b {{ --x: {value}; top: 0 }} }} }}")
    assert "out" not in sheet.text
    assert "color: red" in sheet.text
    assert "top: 0" in sheet.text
    assert {fault.where for fault in sheet.faults} == {"css line 2"}


@pytest.mark.parametrize(
    "rule", ['@import "/out.css";', "@import url(/out.css);", r'@\69mport"/out.css";', "@import;"]
)
def test_outside_imports_are_left_out(compiled, rule):
    sheet = compiled(f"{rule} a {{ top: 0 }}")
    assert (sheet.text, len(sheet.faults)) == ("a { top: 0 }", 1)


@pytest.mark.parametrize(
    ("conditions", "around"),
    [
        ("layer", ["@layer {"]),
        ("layer(base)", ["@layer base {"]),
        ("supports(gap: 0) print", ["@media print {", "@supports (gap: 0) {"]),
    ],
)
def test_an_import_keeps_its_layer_and_conditions(compiled, conditions, around):
    sheet = compiled(f'@import "parts/one.css" {conditions};', {"parts/one.css": "a { top: 0 }"})
    assert sheet.text.splitlines() == [*around, "a { top: 0 }", *"}" * len(around)]


def test_own_files_are_found_from_the_sheet_that_names_them(compiled):
    files = {
        "parts/one.css": '@import "two.css"; a { x: url(../a.png?v=1#f) url("b c.png") }',
        "parts/two.css": '@import "one.css"; b { x: image-set("b%20c.png" type("image/png")) }',
        "parts/unused.css": "c { top: 0 }",
    }
    sheet = compiled('@import "parts/one.css" print;', files)
    assert sheet.faults == []
    assert sheet.text.splitlines() == [
        "@media print {",
        'b { x: image-set(url("/own/parts/b%20c.png") type("image/png")) }',
        'a { x: url("/own/a.png#f") url("/own/parts/b%20c.png") }',
        "}",
    ]


def test_a_sheet_that_is_cut_short_or_very_deep_spoils_no_other(compiled):
    files = {"1.css": 'a { content: "open', "2.css": "b { x: " + "(" * 5000}
    rules = tinycss2.parse_stylesheet(compiled("c { top: 0 }", files).text, skip_whitespace=True)
    assert [tinycss2.serialize(rule.prelude).strip() for rule in rules] == ["a", "b", "c"]


PIECES = r"""url( url u rl( \75 src( image-set( type( ( ) { } [ ] " ' \ /* */ /**/ ; : , @ @import
    import /out "/out" a.png "a.png" a{b: var( 1 - # <!-- --> U+1 é \a"""


def loads(tokens, inside=""):
    for token in tokens:
        name = getattr(token, "lower_name", "")
        if token.type == "url" or (
            token.type == "string" and inside in ("url", "src", "image-set")
        ):
            yield token.value
        elif token.type == "at-keyword" and token.lower_value == "import":
            yield "@import"
        yield from loads(getattr(token, "arguments", getattr(token, "content", ())), name)


def test_whatever_is_typed_the_result_loads_only_own_files(compiled):
    pieces = PIECES.split()
    chance, seen = random.Random(6), set()
    for _round in range(1500):
        css = "a{b:" + "".join(chance.choices([*pieces, " ", "\n"], k=chance.randint(1, 14)))
        found = set(loads(tinycss2.parse_component_value_list(compiled(css).text)))
        assert all(one.startswith(("/own/a.png", "#")) for one in found), css
        seen |= found
    assert "/own/a.png" in seen


def test_contrast_is_measured_as_wcag_does_and_our_own_colours_pass():
    assert (contrast("#000", "#ffffff"), round(contrast("#777777", "#fff"), 2)) == (21, 4.48)
    assert [weak for one in SCHEMES for weak in weak_pairs(palette(one, {}))] == []
