"""Batch tables after a spreadsheet has saved them."""

from pathlib import Path

import pytest

from solander.store import items
from solander.store.records import Value
from tests.support.packages import places, said, texts


def test_a_table_in_the_old_excel_format(repo):
    """An invented one: a title, an empty row, then numbers and a date in cells of those types."""
    assert repo.load(Path(__file__).with_name("batch.xls")).counts["created"] == 2
    first, _second = items.load_all()
    assert first.record.metadata["dc.title"] == (Value("Blåbær", "nb"),)
    assert places()[first.record.collection].handle == "10568/3"
    assert texts("dc.title")[1] == ["=1+1"]
    assert texts("dc.date.issued") == [["2009"], ["2023-04-15"]]
    assert texts("dc.identifier.isbn") == [["9780306406157"], ["x"]]


@pytest.mark.parametrize("field", ["dc.date.issued", "dcterms.issued"])
def test_dates(repo, field):
    days = ("4/15/23", "15/4/23", "15.04.23", "15 Apr. 2023", "Saturday, April 15, 2023")
    dates = dict.fromkeys(days, "2023-04-15") | {"Sept. 2020": "2020-09", "2009/04": "2009-04"}
    dates |= dict.fromkeys(("4/15/2023 9:30", "2023-04-15 09:30:00"), "2023-04-15T09:30:00")
    dates |= {kept: kept for kept in ("2009/10", "3/4/09", "3/4/2009 9:30", "4/15/23 9:99")}
    outcome = repo.load(f"dc.title,{field}\n" + "".join(f'T,"{one}"\n' for one in dates))
    assert texts(field) == [[one] for one in dates.values()]
    assert said(outcome.report.warnings).count("day or month first") == 2


@pytest.mark.parametrize(
    "text",
    [
        'dc.title,dc.subject;\n"""a, b"",c";\n',
        '"dc.title,dc.subject"\n"a,b"\n',
        '"""dc.title"",""dc.subject""";;\r"a,b";;\r',
        'dc.title,dc.subject\nd,e\n"""a, b"",c"\n',
    ],
)
def test_wrapped_rows_are_refused_however_few_semicolons_they_got(repo, text):
    assert "set to semicolons" in said(repo.load(text).report.errors)
    assert not items.total()


def test_repeated_columns_lose_nothing(repo):
    assert repo.load("collection,dc.title,collection\nMaps,T,Plans\n").ok
    [item] = items.load_all()
    homes = (item.record.collection, *item.record.mapped)
    assert [places()[one].name for one in homes] == ["Maps", "Plans"]
    assert repo.load(f"id,dc.type,id\n{item.uuid},Map,\n").counts["updated"] == 1
    errors = repo.load(f"id,dc.title,id\n{item.uuid},T,+\n").report.errors
    assert said(errors) == "in row 2, id: Two columns of this name say different things."


def test_an_update_never_makes_blank_items(repo):
    uuid = repo.add()
    assert repo.load(f"UUID,local.a\n{uuid},1\n").counts["updated"] == 1
    assert "row 3, id: No item" in said(repo.load(f"id,local.a\n{uuid},2\n,3\n").report.errors)
    assert texts("local.a") == [["1"]]


def test_an_entity_type_in_another_letter_case_is_the_known_one(repo):
    assert repo.load("dc.title,dspace.entity.type\nA,person\nB,ORGUNIT\nC,Ship\n").ok
    assert texts("dspace.entity.type") == [["Person"], ["OrgUnit"], ["Ship"]]


def test_names_that_look_the_same_are_one_collection(repo):
    assert repo.load("collection,dc.title\nLes thèses,A\nles\xa0the\u0300ses,B\n").ok
    assert sorted(node.name for node in places().values()) == ["Imports", "Les thèses"]
