import random

import pytest

from solander.formats.batch_cells import defused, read_cell, undefused, write_cell
from solander.formats.dates import iso_date
from solander.store.records import Value

UUID = "0b7d7a52-5d0c-4a44-9f0e-0d8d2f1c3a11"


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (" a || b ||", [("a", None, -1), ("b", None, -1)]),
        (f"Ann::{UUID}::600", [("Ann", UUID, 600)]),
        (f"Ann::{UUID.upper()}", [("Ann", UUID, 600)]),
        ("Ann::https://orcid.org/0000::500", [("Ann", "https://orcid.org/0000", 500)]),
        ("Ann::virtual::6459::600", [("Ann", "virtual::6459", 600)]),
        ("text::book::coar:c_2f33::600", [("text::book", "coar:c_2f33", 600)]),
        (
            "VDP::Social science: 200::Education: 280",
            [("VDP::Social science: 200::Education: 280", None, -1)],
        ),
        ("Ratio::600", [("Ratio::600", None, -1)]),
    ],
)
def test_reading_a_cell(cell, expected):
    assert [(v.text, v.authority, v.confidence) for v in read_cell(cell, None, "||")] == expected


def test_cells_survive_writing_and_reading():
    rng = random.Random(11)
    for _ in range(2000):
        texts = (
            "".join(
                rng.choices(["a", "::", "600", "=", "'", "-1", " b", UUID], k=rng.randint(1, 6))
            )
            for _ in "ab"
        )
        keys = (rng.choice([None, None, UUID, "virtual::7", "https://x.example/a"]) for _ in "ab")
        values = [
            Value(t.strip(), None, k, 600 if k else -1) for t, k in zip(texts, keys, strict=True)
        ]
        cell = defused(write_cell(values))
        assert cell[0] not in "=+-@"
        assert read_cell(undefused(cell), None, "||") == values


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("2009.0", "2009"),
        ("44280", "2021-03-25"),
        ("15-Apr-23", "2023-04-15"),
        ("15-Apr-65", "1965-04-15"),
        ("Apr-19", "2019-04"),
        ("April 12th, 2023", "2023-04-12"),
        ("25/4/2009", "2009-04-25"),
        ("4/25/2009", "2009-04-25"),
        ("2020-05-03T10:00:00Z", "2020-05-03T10:00:00Z"),
        ("3/4/2009", None),
        ("circa 1900", None),
    ],
)
def test_dates_as_spreadsheets_spell_them(typed, expected):
    assert iso_date(typed) == expected
