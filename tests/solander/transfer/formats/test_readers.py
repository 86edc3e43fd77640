import io
import random

import pytest
import xlsxwriter

from solander.errors import Invalid, Report
from solander.formats import limits
from solander.formats.text import decode_text
from solander.formats.workbook import COLUMNS
from solander.site import current_site
from solander.site.deposit.shelf import Shelf
from solander.site.documents import Key
from solander.store import items
from solander.transfer.preparing import read_sources
from solander.transfer.sources import Choices, Source
from tests.support.packages import dublin_core, oai, oai_dc, oai_record, places, said, texts, zipped

STRUCTURE = """<!-- Invented --><import_structure><community identifier="99/1"><name>Arts</name>
<community><name>Music</name><collection><name> People </name><intro>Who we are</intro>
<entity-type>Person</entity-type></collection></community></community></import_structure>"""
REGISTRY = """<dspace-dc-types><dc-type><schema>local</schema><element>shelf</element>
<qualifier/></dc-type><dc-type><element>title</element></dc-type></dspace-dc-types>"""
RIS = "TY  - JOUR\nT1  - One\nY1  - 2020///\nER  -\n\nTY  - DATA\nTI  - Two\nER  -\n"
BIBTEX = """@article{a,\n title\xa0= {{One}},\n crossref = {b}\n}
@book{b,\n title = {Two},\n year = 2020\n}\n"""


def workbook(sheets):
    book = xlsxwriter.Workbook(target := io.BytesIO(), {"in_memory": True})
    for name, rows in sheets.items():
        sheet = book.add_worksheet(name)
        for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
            sheet.write_row(number, 0, row)
    book.close()
    return target.getvalue()


def ods(*rows, repeated=1):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    start = f'<table:table-row table:number-rows-repeated="{repeated}">'
    body = "".join(f"{start}{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="S">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def test_a_structure_is_built_once(repo):
    for _again in range(2):
        assert repo.load(STRUCTURE).counts == {"communities": 2, "collections": 1}
        assert len(places()) == 3
    site = current_site()
    [people] = site.tree.collections()
    assert site.tree.full_name(people.uuid) == "Arts › Music › People"
    assert (site.tree.path(people.uuid)[0].handle, people.introduction) == ("99/1", "Who we are")
    assert Shelf(site, people.uuid).mapped("entity") == "Person"


def test_a_faulty_structure_is_refused_by_line(repo):
    xml = "<import_structure><collection/>\n<community/></import_structure>"
    assert [one.where for one in repo.load(xml).report.errors] == ["in line 1", "in line 2"]


def test_a_registry_adds_its_fields_before_the_records(repo):
    label = current_site().schema.fields["dc.title"].label
    outcome = repo.load("dc.title,local.shelf\nA,B2", REGISTRY.encode("utf-16"), strict=True)
    assert (outcome.report.errors, outcome.counts["metadata_fields"]) == ([], 2)
    assert current_site().schema.fields["dc.title"].label == label


@pytest.mark.parametrize("text", [RIS, RIS.lower(), BIBTEX])
def test_a_bibliography_gives_an_item_for_each_entry(repo, text):
    assert repo.load(f"Exported on Monday\n{text}".replace("\n", "\r\n")).report.warnings == []
    assert [title.lower() for [title] in texts("dc.title")] == ["one", "two"]
    assert texts("dc.date.issued")[0] == ["2020"]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (RIS.replace("TY  - DATA\n", ""), "line 6"),
        (RIS.replace("TI  - Two\n", ""), "line 6"),
        (BIBTEX.replace("{Two}", "{Two"), "line 5"),
        (BIBTEX.replace("@book", "book"), "line 5"),
        (BIBTEX.replace("{Two},", "{Two}"), "line 5"),
    ],
)
def test_a_broken_entry_is_reported(repo, text, line):
    assert line in said(repo.load(text).report.errors)


def test_a_table_that_quotes_an_entry_is_still_a_table(repo):
    assert repo.load(f'dc.title,dc.description\nA,"See\n{BIBTEX}"').ok
    assert texts("dc.title") == [["A"]]


@pytest.mark.parametrize("save", [lambda rows: workbook({"Box": rows}), lambda rows: ods(*rows)])
def test_a_spreadsheet_is_a_batch_with_its_special_columns(repo, save):
    uuid, handle = repo.add(), places()[repo.collection].handle
    rows = [["Our list"], ["id", "collection", "action", "dc.title"]]
    rows += [[uuid, handle, "withdraw", "Gone"], ["+", handle, "", "New"]]
    assert repo.load(save(rows)).report.errors == []
    assert texts("dc.title") == [["Gone"], ["New"]]
    assert [one.record.withdrawn for one in items.load_all()] == [True, False]


def test_a_second_sheet_of_records_is_not_passed_over_in_silence(repo):
    data = workbook({name: [["dc.title"], [name]] for name in "AB"})
    assert "not “B”" in said(repo.load(data).report.warnings)


def test_a_failed_formula_is_reported(repo):
    book = xlsxwriter.Workbook(target := io.BytesIO(), {"in_memory": True})
    sheet = book.add_worksheet()
    sheet.write_column(0, 0, ["dc.title", "A"])
    sheet.write_formula("A3", "=NA()", value="#N/A")
    book.close()
    assert "cells: A3" in said(repo.load(target.getvalue()).report.warnings)
    assert "row 2, dc.title: “#N/A”" in said(repo.load("dc.title\n#N/A").report.warnings)


def test_a_restriction_in_other_letter_case_is_not_passed_over(repo):
    line = '{"metadata": {"dc.title": [{"value": "A"}]}, "Visibility": "restricted"}'
    assert "“Visibility”" in said(repo.load(line).report.errors)


def test_a_workbook_may_spell_an_entity_type_in_capitals(repo):
    sheets = {name: [" ".join(columns).split()] for name, columns in COLUMNS.items()}
    sheets["tab"].append(["PERSON", "main", "PUBLIC", "Main", 1, "n"])
    assert repo.load(workbook(sheets)).ok
    assert "PERSON" not in current_site().schema.entities
    assert current_site().is_own(Key("layout", "Person"))


def test_input_past_a_limit_is_refused(repo):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    long_line = "x" * (limits.MOST_LINE_MEGABYTES * limits.MEGABYTE + 1)
    for data, cause in (
        (workbook({"S": {0: ["dc.title"], 1_000_000: [*[None] * 16_000, "x"]}}), "spreadsheet"),
        (workbook({"S": {0: ["dc.title"], 1_000_000: [*[None] * 21, "x"]}}), "too large"),
        (ods(["dc.title"] * 1000, repeated=1_000_000), "spreadsheet"),
        (f'<!DOCTYPE a [<!ENTITY e0 "x">{entities}]>{STRUCTURE.replace("Arts", "&e9;")}', "XML"),
        (f"<import_structure>{'<community>' * 300}", "depth"),
        ('{"metadata": {}, "x": ' + "[" * 100_000, "line 1"),
        (f"dc.title\n{long_line}", "line 2: This is larger than the limit of 20 MB"),
    ):
        assert cause in said(repo.load(data).report.errors)


@pytest.mark.parametrize(
    ("text", "page"),
    [
        ("中国农村土地制度研究", "gbk"),
        ("日本語の表記とコンピュータについて", "cp932"),
        ("한국의 농촌 지역에서 토지 제도가 변화한 과정에 대한 역사적 연구와 그 의미", "cp949"),
        ("臺灣農村土地制度的歷史研究", "cp950"),
        ("Земельная реформа в России и её последствия для сельского хозяйства. " * 5, "cp1251"),
        ("Η αγροτική μεταρρύθμιση στην Ελλάδα και οι συνέπειες για την οικονομία. " * 5, "cp1253"),
        ("Educação e não-violência: “don’t” — Müller", "cp1252"),
    ],
)
def test_a_legacy_code_page_is_recognised(text, page):
    text = f"id,dc.title\n+,{text.strip()}\n"
    assert decode_text(text.encode(page), "in", report := Report()) == text
    assert "--encoding" in said(report.warnings)


def test_a_code_page_that_is_unclear_is_not_guessed():
    with pytest.raises(Invalid, match=r"line 2.*--encoding.*gb18030: “北京”.*cp949"):
        decode_text("dc.title\n北京".encode("gbk"), "in", Report())


SAMPLES = {
    "csv": 'id,dc.title[en],dc.date.issued\n+,"A, b::k::600||c",15-Apr-23\n',
    "jsonl": '{"metadata": {"dc.title": [{"value": "A"}]}, "places": []}\n',
    "ris": RIS,
    "bibtex": BIBTEX,
    "structure": STRUCTURE,
    "registry": REGISTRY,
    "oai": oai(oai_record(1, oai_dc(("title", "A"), ("date", "2020")))),
    "saf": zipped({"1/dublin_core.xml": dublin_core("A"), "1/contents": "a\tbundle:X", "1/a": ""}),
    "xlsx": workbook({"S": [["dc.title"], ["A"]]}),
}


@pytest.mark.parametrize("kind", SAMPLES)
def test_damaged_input_gives_records_or_a_fault_and_never_a_crash(repo, kind):
    rng, sample = random.Random(kind), SAMPLES[kind]
    refused = 0
    for _ in range(5 if kind == "xlsx" else 150):
        data = bytearray(sample.encode() if isinstance(sample, str) else sample)
        at = rng.randrange(len(data))
        data[at : at + rng.choice([0, 1, 1, 9])] = rng.choice([b"", b'"', b"{", rng.randbytes(1)])
        contents = read_sources([Source("in", bytes(data))], Choices(), report := Report())
        records = list(contents.all_records(report))
        assert records or contents.places or contents.counts or report.errors or report.warnings
        refused += bool(report.errors)
    assert refused


@pytest.mark.parametrize("kind", ["ris", "bibtex"])
def test_any_bibliography_keeps_its_entries_in_order(repo, kind):
    rng = random.Random(kind)
    words = ["Ice", "é京", "50%", "a-b", "(x)", "TY", "and", "A&B", "x,y"]
    titles = [" ".join(rng.choices(words, k=4)) for _ in range(30)]
    ris, bibtex = "TY  - JOUR\nTI  - {}\nER  - \n", "@misc{{same,\n  title = {{{}}}\n}}\n"
    text = "".join((ris if kind == "ris" else bibtex).format(title) for title in titles)
    assert repo.load(text.replace("\n", rng.choice(["\r", "\r\n"])).encode("utf-16")).ok
    assert texts("dc.title") == [[title] for title in titles]
