import random
from contextlib import suppress

import pytest

from solander.errors import Invalid
from solander.formats.references.reference import partial_date
from solander.transfer.lookup import read_entries, text_of
from tests.support.references import BIBTEX, RIS, TIDES
from tests.support.repo import SAMPLES, needs_samples


def read(text):
    return [one.fields() for one in read_entries(text, "entry")]


@pytest.mark.parametrize("entry", [RIS, BIBTEX], ids=["ris", "bibtex"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_an_entry(entry, encoding, newline):
    text, guessed = text_of(entry.replace("\n", newline).encode(encoding), "file")
    assert (read(text), guessed) == ([TIDES], False)


@pytest.mark.parametrize(
    "text",
    [
        RIS.replace("ER  - \n", ""),
        RIS.replace("  - ", " - "),
        RIS.replace("  - ", "  – "),
        "Provider: someone\n\n" + RIS.replace("\n", "\n   "),
        RIS.replace("DA  - 2021/03/09/", "DA  - MAR 9"),
    ],
)
def test_ris_as_it_gets_pasted(text):
    assert read(text) == [TIDES]


def test_comments_and_decomposed_letters():
    assert read(
        BIBTEX.replace("  year", "  % note = {Old},\n  % Checked\n  year").replace("ë", "e\u0308")
    ) == [TIDES]


def test_entries_that_were_joined_or_share_a_key():
    assert read(f"{RIS}\ufeff{RIS}") == read(BIBTEX * 2) == [TIDES] * 2


def test_endnote_gives_further_values_without_a_tag():
    [fields] = read(
        "TY  - JOUR\nTI  - A long\ntitle\nKW  - one\ntwo\nSN  - 1234-5679\n20493630\nER  -"
    )
    assert fields["dc.title"] == ["A long title"]
    assert (fields["dc.subject"], fields["dc.identifier.issn"]) == (
        ["one", "two"],
        ["1234-5679", "2049-3630"],
    )


def test_bibtex_names_strings_and_latex():
    [fields] = read(
        r"""@string{up = "Bay Press"} @BOOK{k, Title = "50% of $x^2$ in {DNA}", publisher = up,
        date = {2020-02-30}, isbn = {978-0-306-40615-7},
        author = {Ludwig van Dam and {Salt and Sand Ltd} and King, Jr, Ann and others}}"""
    )
    assert fields == {
        "dc.type": ["Book"],
        "dc.title": ["50% of $x^2$ in DNA"],
        "dc.contributor.author": ["van Dam, Ludwig", "Salt and Sand Ltd", "King, Ann, Jr"],
        "dc.date.issued": ["2020-02"],
        "dc.publisher": ["Bay Press"],
        "dc.identifier.isbn": ["978-0-306-40615-7"],
    }


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Some words", "neither RIS"),
        ("TY  - JOUR\nER  -", "no entry"),
        ("\n\n@article{k, title = {Open", "line 3"),
        (BIBTEX.replace("Okoye},", "Okoye}"), "line 1"),
        (RIS * 2000, "more than 500 kB"),
    ],
    ids=range(5),
)
def test_bad_input_is_explained(text, cause):
    with pytest.raises(Invalid, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("parts", "date"),
    [
        (("2020", "13"), "2020"),
        ((2020, "Sept.", 3), "2020-09-03"),
        ((None,), ""),
        (("in press",), ""),
    ],
)
def test_dates(parts, date):
    assert partial_date(*parts) == date


def test_any_words_come_back():
    chance = random.Random(5)

    def words():
        return " ".join(
            "".join(chance.choices("abéßЖ水9:.()", k=4)) for _ in range(chance.randint(1, 6))
        )

    for _ in range(100):
        title, names = words(), [words() for _ in range(chance.randint(1, 4))]
        ris = "".join(["TY  - GEN\n", *(f"AU  - {n}\n" for n in names), f"TI  - {title}\nER  -"])
        authors = " and ".join(f"{{{name}}}" for name in names)
        bibtex = f"@misc{{k, title = {{{title}}}, author = {{{authors}}}}}"
        assert read(ris) == read(bibtex) == [{"dc.title": [title], "dc.contributor.author": names}]


@pytest.mark.parametrize("entry", [RIS, BIBTEX], ids=["ris", "bibtex"])
def test_damage_gives_clean_values_or_an_explanation(entry):
    chance, readable = random.Random(7), 0
    bits = [*'{}\\$%@,="\n\x00-/#²', r"\frac", r"\href", " and ", "ER  -", "9" * 30, ""]
    for _ in range(300):
        text = entry
        for _ in range(chance.randint(1, 5)):
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(bits) + text[at + chance.randint(0, 6) :]
        with suppress(Invalid):
            values = [value for fields in read(text) for some in fields.values() for value in some]
            assert all(value and value == value.strip() and "\0" not in value for value in values)
            readable += 1
    assert readable > 50


@needs_samples
@pytest.mark.parametrize("program", ["endnote", "mendeley", "webofscience", "zotero"])
def test_real_exports(program):
    entries = read(text_of((SAMPLES / "bibliographies" / f"{program}.ris").read_bytes(), "")[0])
    wanted = {"dc.title", "dc.contributor.author", "dc.date.issued", "dc.identifier.doi"}
    assert [wanted <= fields.keys() for fields in entries] == [True] * 10
