import random
from contextlib import suppress

import pytest

from solander.errors import Invalid
from solander.site.deposit.changes import Outline, can_hold, read_path
from tests.support.designing import block, form, outline_of, page

TABS = block("tabs", block("tab", "d"), block("tab", "e"))
FORM = form(page("a", block("row", "b", "c"), TABS), page("f"))
ROW, BOTH = ["row", "b", "c"], ["tabs", ["tab", "d"], ["tab", "e"]]


@pytest.mark.parametrize(
    ("spot", "direction", "first_page"),
    [
        ("0-0", "up", ["a", ROW, BOTH]),
        ("0-0", "down", [ROW, "a", BOTH]),
        ("0-0", "in", [["row", "a", "b", "c"], BOTH]),
        ("0-1-0", "up", ["a", "b", ["row", "c"], BOTH]),
        ("0-1-0", "out", ["a", ["row", "c"], "b", BOTH]),
        ("0-1", "in", ["a", ["tabs", ["tab", ROW, "d"], ["tab", "e"]]]),
        ("0-2-1-0", "down", ["a", ROW, ["tabs", ["tab", "d"], ["tab"]], "e"]),
        ("0-2-1", "down", ["a", ROW, BOTH]),
        ("0-2", "in", ["a", ROW, BOTH]),
        ("0", "down", ["f"]),
    ],
)
def test_a_step(spot, direction, first_page):
    outline = Outline(FORM)
    moved = outline.at(path := read_path(spot))
    assert outline.at(outline.step(path, direction)) is moved
    assert outline_of(outline.form())[0] == first_page


@pytest.mark.parametrize(
    ("spot", "pages"),
    [
        ("0-0", [[ROW, BOTH], ["f"]]),
        ("0-1", [["a", "b", "c", BOTH], ["f"]]),
        ("0-2", [["a", ROW, "d", "e"], ["f"]]),
        ("0-2-0", [["a", ROW, ["tabs", ["tab", "d", "e"]]], ["f"]]),
        ("1", [["a", ROW, BOTH, "f"]]),
    ],
)
def test_removing_a_container_keeps_what_it_held(spot, pages):
    outline = Outline(FORM)
    outline.remove(read_path(spot))
    assert outline_of(outline.form()) == pages


def test_no_run_of_changes_loses_a_field_or_makes_an_impossible_form():
    rng = random.Random(5)
    for _ in range(60):
        outline = Outline(FORM)
        for _ in range(40):
            (path, branch), (other, _) = rng.choices(list(outline.walk()), k=2)
            with suppress(Invalid):
                match rng.randrange(4):
                    case 0:
                        outline.step(path, rng.choice(["up", "down", "in", "out"]))
                    case 1:
                        assert outline.at(outline.move(path, other, rng.randrange(3))) is branch
                    case 2:
                        outline.add(path, block(rng.choice(["row", "fieldset", "tab", "info"])))
                    case 3 if branch.kind != "input":
                        outline.remove(path)
            assert sorted(outline.form().inputs) == list("abcdef")
        assert all(can_hold(one.kind, held.kind) for _, one in outline.walk() for held in one.held)
