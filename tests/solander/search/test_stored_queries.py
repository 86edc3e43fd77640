import random

import pytest

from solander.access import ANONYMOUS, Gate
from solander.access.system import SYSTEM
from solander.content.items import set_withdrawn
from solander.search import Search, find
from solander.site.queries import Filter
from solander.store.records import Value
from tests.support.layouts import box, layout

TYPE = ("dc.type",)


def found(*filters, **more):
    return find(Gate(ANONYMOUS), Search(filters=filters, **more))


def titles(*filters, **more):
    return [item.title for item in found(*filters, **{"sort": "title"} | more).items]


def test_each_kind_of_filter_and_its_negation(repo):
    other = repo.add_collection("Other")
    repo.add({"dc.type": "Book", "dc.subject.other": "Kelp"}, title="a")
    repo.add({"dc.type": "Map", "dc.publisher": "Two\nlines"}, title="b", collection=other)
    repo.add({"dc.description.abstract": "On marshes"}, title="c")
    either = (Filter(TYPE, equals="Book"), Filter(words="marsh"))
    for match, wanted in [
        ({"fields": TYPE, "equals": "Book"}, "a"),
        ({"fields": ("dc.subject*",), "equals": "Kelp"}, "a"),
        ({"fields": ("dc.publisher",), "filled": True}, "b"),
        ({"words": "marsh"}, "c"),
        ({"within": "{0}"}, "b"),
        ({"any_of": either}, "ac"),
    ]:
        assert titles(Filter(**match), this=other) == list(wanted), match
        assert titles(Filter(**match, negate=True), this=other) == sorted(set("abc") - set(wanted))
    assert titles(Filter(within="{0}"), this="") == list("abc")
    assert titles(Filter(within="{0}"), this=repo.add()) == []


def test_a_filter_that_was_not_understood_finds_nothing_however_it_is_turned(repo):
    repo.add()
    unread = Filter(unread="x:[1 TO 2]")
    assert titles(unread) == titles(Filter(any_of=(unread,), negate=True)) == []


def test_pages_in_the_order_of_any_field_with_pins_add_up_to_the_whole(repo):
    rng = random.Random(4)
    volumes = [rng.choice([None, 2, 9, 10, 100]) for _ in range(23)]
    items = {repo.add({"oaire.citation.volume": v and str(v)}): v for v in volumes}
    newest = list(items)[::-1]
    for _ in range(12):
        sign, size = rng.choice([1, -1]), rng.randint(1, 9)
        pinned = frozenset(rng.sample(list(items), rng.randint(0, 7)))
        sort = "-" * (sign < 0) + "oaire.citation.volume"
        pages = [
            found(sort=sort, size=size, page=n, pinned=pinned) for n in range(1, 23 // size + 3)
        ]
        assert {page.total for page in pages} == {23}
        assert [item.uuid for page in pages for item in page.items] == sorted(
            newest, key=lambda u: (u not in pinned, not items[u], sign * (items[u] or 0))
        )


@pytest.mark.parametrize("small", [500, 0], ids=["indexed", "index behind"])
def test_a_closed_field_shows_in_no_facet_order_or_filter(repo, monkeypatch, small):
    for title, publisher in ("ab", "ba", "cc"):
        repo.add({"dc.publisher": publisher}, title=title)
    assert titles(sort="dc.publisher") == list("bac")
    assert len(found(facets=("dc.publisher",)).facets["dc.publisher"]) == 3
    monkeypatch.setattr("solander.search.follower.SMALL", small)
    repo.lay_out(layout(box("t", "dc.title"), box("b", "dc.publisher", level="admin")))
    assert (
        titles(sort="dc.publisher") == titles(sort="-dc.publisher") == list("cba" if small else "")
    )
    assert found(facets=("dc.publisher",)).facets["dc.publisher"] == []
    assert titles(Filter(("dc.publisher",), filled=True)) == []
    assert titles(chosen=(("dc.publisher", "a"),)) == []


def test_counts_by_field_forget_what_has_left_the_index(repo):
    gone, *_others = [repo.add({"dc.publisher": name}, title=name) for name in "aabc"]
    assert titles(sort="dc.publisher") == list("aabc")
    set_withdrawn(SYSTEM, gone, True)
    results = found(sort="-dc.publisher", facets=("dc.publisher",))
    assert (results.total, [one.count for one in results.facets["dc.publisher"]]) == (3, [1, 1, 1])


def test_a_restricted_first_value_does_not_decide_the_order(repo):
    repo.add({"dc.publisher": [Value("A", level=2), Value("Z")]}, title="last")
    repo.add({"dc.publisher": "M"}, title="first")
    assert titles(sort="dc.publisher") == ["first", "last"]
