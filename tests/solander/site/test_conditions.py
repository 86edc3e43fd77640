import random

import pytest

from solander.access.system import SYSTEM
from solander.content.items import WouldReveal
from solander.content.tree import create_node, delete_node, update_node
from solander.site.conditions import Facts, holds, problem_with
from solander.site.layout.types import Field, FileFilter, Layout
from tests.support.layouts import box, layout, tab

FACTS = Facts(
    {"signed_in": True, "groups": ["Staff"], "today": "2026-05-31"},
    lambda f: {"a.b": ["1,500", "X"]}.get(f, []),
    str,
)


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ('signed_in and "Staff" in groups', True),
        ('number(value("a.b")) > 1000 and count("a.b") == 2', True),
        ('"X" in values("a.b") and not has("c.d")', True),
        ('lower(value("c.d")) in ["", "x"]', True),
        ('today < "2026"', False),
        ('value("a.b") > 3', False),
        ('not value("a.b") > 3', False),
    ],
)
def test_what_holds(condition, expected):
    assert (problem_with(condition), holds(condition, FACTS)) == ("", expected)


@pytest.mark.parametrize(
    "condition",
    [
        "groups.clear()",
        "__import__('os')",
        "9**9**9",
        "[x for x in groups]",
        "admin = 1",
        "nobody",
        "has",
        "has()",
        "(" * 400,
    ],
)
def test_what_is_refused(condition):
    assert problem_with(condition)
    assert not holds(condition, FACTS)


def test_no_text_raises():
    rng = random.Random(1)
    words = [
        "admin",
        "has",
        "(",
        ")",
        '"a.b"',
        " and ",
        " not ",
        "==",
        "1",
        "[",
        "]",
        ",",
        "\0",
        "-",
        " in ",
    ]
    for _ in range(2000):
        condition = "".join(rng.choices(words, k=rng.randint(1, 8)))
        assert not (problem_with(condition) and holds(condition, FACTS))


@pytest.mark.parametrize("holder", ["tab", "box", "field"])
def test_a_condition_narrows_pages_full_metadata_and_search_alike(repo, holder):
    when = {holder: 'signed_in or value("dc.type") == "Open"'}
    notes = box(
        "notes",
        Field("dc.description", condition=when.get("field", "")),
        condition=when.get("box", ""),
    )
    repo.lay_out(
        layout(
            tab("t", "title", leading=True),
            tab("u", "notes", condition=when.get("tab", "")),
            box("title", "dc.title"),
            notes,
        )
    )
    shown, hidden = (
        repo.add({"dc.description": "marker", "dc.type": kind}) for kind in ("Open", "Closed")
    )
    for path in ("", "/full"):
        pages = (
            repo.client().get(f"/items/{shown}{path}"),
            repo.client().get(f"/items/{hidden}{path}"),
            repo.client("ann").get(f"/items/{hidden}{path}"),
        )
        assert ["marker" in page.html for page in pages] == [True, False, True]
    assert repo.client().found("marker") == [shown]


def test_editors_still_reach_a_field_whose_condition_fails_and_nobody_gains_by_one(repo):
    repo.lay_out(
        layout(
            box("a", "dc.title"),
            box("b", "dc.description", condition="false"),
            box("c", "dc.source", level="owner", condition="true"),
        )
    )
    uuid = repo.add({"dc.description": "x", "dc.source": "y"})
    assert repo.client("admin").get(f"/items/{uuid}").attributes("data-box") == ["a"]
    assert set(repo.seen(uuid, "admin").metadata) == {"dc.title", "dc.description"}


def test_what_depends_on_the_date_is_never_indexed(repo):
    repo.lay_out(layout(box("b", "dc.description", condition='today > "2000"')))
    uuid = repo.add({"dc.description": "marker"})
    assert ("dc.description" in repo.seen(uuid).metadata, repo.client().found("marker")) == (
        True,
        [],
    )


def test_a_places_own_layout_narrows_and_never_widens(repo):
    uuid = repo.add(
        {"dc.description": "site", "dc.source": "community", "person.email": "hidden"},
        files=[repo.file()],
    )
    assert repo.client().found("community") == [uuid]
    repo.lay_out(layout(box("a", "dc.title"), box("b", "dc.description", level="admin")))
    closed = layout(box("b", "dc.source", Field(files=FileFilter()), level="admin"))
    repo.lay_out(closed, f"Publication.{repo.community}")
    everything = layout(
        box(
            "all",
            "dc.title",
            "dc.description",
            "dc.source",
            "person.email",
            Field(files=FileFilter()),
        )
    )
    assert repo.lay_out(everything, f"Publication.{repo.collection}").warnings == []
    assert (
        list(repo.seen(uuid).metadata),
        repo.seen(uuid).files,
        repo.client().found("community"),
    ) == (["dc.title"], (), [])
    report = repo.lay_out(
        Layout(tabs=closed.tabs, boxes=closed.boxes, enabled=False), f"Publication.{repo.community}"
    )
    assert report.warnings[0].where == "Publication in Faculty"
    assert repo.client().found("community") == [uuid]


def test_moving_out_from_under_a_narrower_layout_warns_first(repo):
    repo.add({"dc.source": "x"})
    repo.lay_out(layout(box("b", "dc.source", level="admin")), f"Publication.{repo.community}")
    elsewhere = create_node(SYSTEM, "community", None, {"dc.title": "Elsewhere"})
    with pytest.raises(WouldReveal, match=r"dc\.source"):
        update_node(SYSTEM, repo.collection, elsewhere, {})
    with pytest.raises(WouldReveal):
        delete_node(
            SYSTEM,
            repo.collection,
            create_node(SYSTEM, "collection", elsewhere, {"dc.title": "Heir"}),
        )
    update_node(SYSTEM, repo.collection, elsewhere, {}, reveal=True)
