import random

from solander.formats.site_files import read_document, write_document
from solander.site.documents import Key
from solander.site.menus.changes import moved
from solander.site.menus.types import Entry, MenuSpec, walk


def test_moving_loses_nothing_and_any_menu_survives_a_file():
    chance, key = random.Random(6), Key("menu", "top")
    entries = tuple(Entry({"": name, "no": "yes"}, f"/{name}") for name in "abcdefg")
    for _ in range(150):
        spot, entry = chance.choice(list(walk(entries)))
        entries, now = moved(entries, spot, chance.choice(["up", "down", "in", "out"]))
        assert dict(walk(entries))[now] == entry
        assert sorted(one.name for _spot, one in walk(entries)) == list("abcdefg")
        assert read_document(key, write_document(key, MenuSpec(entries)), "") == MenuSpec(entries)
