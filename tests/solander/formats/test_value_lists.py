import io
import random

import pytest
import xlsxwriter

from solander.errors import Invalid, Report
from solander.formats.value_lists import read_file, read_text, write_list
from solander.site.list_changes import Outline, merged
from solander.site.lists import Choice

TREE = [("Science", ""), ("Science::Physics", "Science"), ("Arts", "")]


def read(text, shape=""):
    return read_text(text, shape, Report())


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("German\tde\r\n\r\nFrench\tfr\r\n", ""),
        ('\ufeff"German",de\nFrench, fr', "comma"),
        ("Languages\nValue;Label\nde;German\n;\nfr;French", ""),
        ("```csv\nlabel,value,remark\nGerman,de,x\nFrench,fr,\n```", ""),
        ("sep=;\nGerman;de\nFrench;fr", ""),
    ],
)
def test_columns(text, shape):
    assert read(text, shape) == (Choice("de", "German"), Choice("fr", "French"))


@pytest.mark.parametrize(
    "text",
    [
        "Science\n  Physics\nArts",
        "Science\n\tPhysics\nArts",
        "Science :: Physics\nArts",
        "Science::Physics\nScience\nArts",
        "label,value,parent\nScience,,\nPhysics,Science::Physics,Science\nArts,,",
    ],
)
def test_trees(text):
    assert [(one.value, one.parent) for one in read(text)] == TREE


def test_a_spreadsheet_indents_with_empty_cells():
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for cell, text in {"A1": "Science", "B2": "Physics", "A3": "Arts"}.items():
            sheet.write(cell, text)
    for name, content in (("a.xlsx", data.getvalue()), ("a.csv", b"Science,\n,Physics\nArts,")):
        assert [(one.value, one.parent) for one in read_file(content, name, "", Report())] == TREE


def test_commas_in_lines_are_never_guessed_at():
    assert [one.value for one in read("Smith, Jo\nAnon")] == ["Smith, Jo", "Anon"]
    with pytest.raises(Invalid, match="Say whether"):
        read("Smith, Jo\nLee, Al")
    assert read("Smith, Jo\nLee, Al", "lines")[1].label == "Lee, Al"


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("a\n\nb\na", "Line 4: The value “a” is on line 1 too."),
        ("a\n    b\n  c", "Line 3: Its indentation matches no line above it."),
        ("a::::b", "Line 1: A label is missing."),
        ("a\t1\tx", "Line 1: More than a label and a value"),
        ('label,value\n"a\nb",1\n"c,2', "Line 4: A quotation mark"),
        ("label,id,parent\na,1,2\nb,2,1", "Line 2: Its parent “2”"),
        ("label,id\na,1\nb,1", "Line 3: The id “1”"),
        ("label,value,Value\na,1,2", "Line 1: There are two columns"),
        ("label,value,parent\n,1,", "Line 2: A label is missing."),
        ("label,value\na,1,2", "Line 2: A cell stands"),
        (" \n", "There are no entries"),
    ],
)
def test_faults_name_their_line(text, fault):
    with pytest.raises(Invalid) as caught:
        read(text)
    assert str(caught.value).startswith(fault)


def test_any_list_reads_back_as_it_was_written():
    chance = random.Random(5)
    bits = [*"ab,;\t\n\"'=+-@ é字", "::", "label"]

    def text():
        return "".join(chance.choices(bits, k=chance.randint(1, 5))).strip() or "x"

    for _round in range(300):
        choices, tree = [], chance.random() < 0.5
        for at in range(chance.randint(1, 8)):
            parent = chance.choice(["", *(one.id for one in choices)])
            translations = {code: text() for code in ("de", "pt_BR") if chance.random() < 0.3}
            value, note = (chance.choice([text(), text(), ""]) for _part in "vn")
            choices.append(
                Choice(value, text(), f"{text()}{at}" * tree, parent, note, translations)
            )
        written = write_list(tuple(choices))
        assert read_file(written.encode(), "a.csv", "", Report()) == tuple(choices), written
    assert "'=1+1,'@a" in write_list((Choice("@a", "=1+1"),))


def test_merging_keeps_the_ids_that_items_point_at():
    old = (
        Choice("Science", "Science", "s1", translations={"de": "Wissenschaft"}),
        Choice("x", "X"),
    )
    added = merged(old, read("Science\n Physics"), keep=True)
    assert [(one.label, one.parent) for one in added] == [
        ("Science", ""),
        ("Physics", "s1"),
        ("X", ""),
    ]
    assert added[0] == old[0]
    assert merged(old, read("Science"), keep=False) == (Choice("Science", "Science", "s1"),)


def test_an_outline_loses_no_entry_to_a_circle():
    circle = (Choice("a", "a", "1", "2"), Choice("b", "b", "2", "1"), Choice("c", "c", "3", "3"))
    assert Outline(circle).in_order() == circle
