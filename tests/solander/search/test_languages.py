from solander.access import ANONYMOUS, Gate
from solander.search import Search, count, facet_values
from solander.search.browsing import ItemIndex

FILED = {
    "A bay": "English",
    "The cod": "english",
    "Die Ebbe": "Deutsch",
    "La faune": "French",
    "An inlet": "Not applicable",
    "The kelp": "id",
    "La Paz": "en_US",
    "A moor": "eng",
}


def test_a_language_may_be_given_by_its_name(repo):
    for title, language in FILED.items():
        repo.add({"dc.language.iso": language}, title=title)
    gate = Gate(ANONYMOUS)
    filed = ItemIndex(gate, Search(), "title", False).page(1).items
    assert [item.title for item in filed] == list(FILED)
    counts = {one.value: one.count for one in facet_values(gate, Search(), "language")}
    assert counts == {"en": 4, "de": 1, "fr": 1, "id": 1, "Not applicable": 1}
    assert count(gate, Search(chosen=(("language", "English"),))) == 4
