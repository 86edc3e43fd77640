import random

import pytest

from solander.search.filing import KEY, filing_key, without_article


@pytest.mark.parametrize(
    "texts",
    [
        ["2 fish", "٩ fish", "10 fish", "999", "1,000 fish", "Abbey"],
        ["New", "New England", "new-york", "New Zealand", "Newark"],
        ["Oak", "O'Brien", "Ödeme", "Øre", "Otter"],
        ["Loam", "Łódź", "Loft", "Strasbourg", "Straße", "Strata", "Þing", "Tide"],
        ["Volume 9", "Volume 010", "Volume 11"],
        ["Zebra", "Άλφα", "βήτα", "Ωμέγα", "гора", "ґрунт", "дім", "ёж", "їжак", "йод", "кіт"],
        ["باد", "پدر", "تار", "あめ", "イカ", "うみ", "海"],
    ],
)
def test_order(texts):
    keys = [filing_key(text) for text in texts]
    assert keys == sorted(set(keys))


@pytest.mark.parametrize(
    ("text", "language", "filed"),
    [
        ("The  Tide", "en", "Tide"),
        ("“An eel”", "en", "eel”"),
        ("Die Hard", "en", "Die Hard"),
        ("Die Flut", "de", "Flut"),
        ("L’étang", "fr", "étang"),
        ("A-level", "en", "A-level"),
        ("Theory", "en", "Theory"),
        ("The", "en", "The"),
        ("The Tide", "ja", "The Tide"),
    ],
)
def test_articles(text, language, filed):
    assert without_article(text, language) == filed


def test_any_text_gives_a_key_that_needs_no_escaping():
    rng = random.Random(7)
    for _round in range(500):
        codes = (rng.randrange(rng.choice((128, 0x3000, 0x20000))) for _n in range(12))
        key = filing_key("".join(map(chr, codes)))
        assert not key or KEY.fullmatch(key)
