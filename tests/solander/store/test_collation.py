import random
import unicodedata

import pytest

from solander.store.collation import alphabetical, sort_key


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("", "Åland Ärger azul Émile Ez Łódź Lyon ñandú nube Øst Zoo Ωμέγα Яков عمان"),
        ("es_MX", "nube Nz ñandú Ñu oso"),
        ("sv", "azul Zoo Åland Ärger Öl"),
        ("nb-NO", "Zoo Ærø Øst Ås"),
        ("cs", "cibule čaj hrad Chata ihned"),
        ("de", "Ärger Arm Straße Strasser"),
    ],
)
def test_each_language_has_its_alphabet(language, words):
    for form in ("NFC", "NFD"):
        wanted = unicodedata.normalize(form, words).split()
        keys = [sort_key(word, language) for word in wanted]
        assert keys == sorted(set(keys))


def test_the_shortcut_for_plain_names_gives_the_same_order():
    chance = random.Random(1)
    names = ["".join(chance.choices("aAbBzZ 09", k=chance.randrange(5))) for _ in range(300)]
    assert alphabetical(names) == sorted(names, key=sort_key)
