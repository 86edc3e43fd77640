import random

import pytest

from solander.access import ANONYMOUS, Gate
from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.search import Search, find
from solander.search.syntax import DEEPEST, LONGEST_QUERY, All, Words, parse, plain

RECORDS = {
    "marsh": {
        "dc.title": "Growing salt marshes",
        "dc.contributor.author": "Moreau, Élise",
        "dc.date.issued": "2019-05-02",
        "dc.date.accessioned": "2020-01-01T10:00:00Z",
        "dc.publisher": "Kelp Press",
        "dc.identifier.doi": "10.1016/S0140-6736(20)30183-5",
        "oaire.citation.volume": "9",
    },
    "kelp": {
        "dc.title": "Kelp forest",
        "dc.contributor.author": "Okafor, Ada",
        "dc.date.issued": "2021",
        "dc.subject": "Education",
        "dc.description.abstract": "Running Ελλάδα 기후변화가 Tiếng",
        "oaire.citation.volume": "10",
    },
    "moss": {"dc.title": "Moss in the year 2021", "dc.date.issued": "n.d."},
}
CASES = {
    "kelp": "marsh kelp",
    "kelp AND salt": "marsh",
    "moss OR salt": "marsh moss",
    "moss OR salt kelp": "marsh moss",
    "(moss OR salt) kelp": "marsh",
    "kelp NOT salt": "kelp",
    "kelp -forest": "marsh",
    "NOT kelp": "moss",
    "NOT(kelp OR moss)": "",
    "moss OR -salt": "kelp moss",
    '-"salt marsh"': "kelp moss",
    "“marsh salt”": "",
    "title:kelp": "kelp",
    "Title:marsh": "marsh",
    "dc.title:(kelp OR moss)": "kelp moss",
    "-title:kelp": "marsh moss",
    "dc.publisher:kelp": "marsh",
    'author:"moreau elise"': "marsh",
    "author:kelp": "",
    "dc.contributor.*:okafor": "kelp",
    "subject:*": "kelp",
    "entity:publication": "marsh kelp moss",
    "year:2021": "kelp",
    "year:[2019 TO 2020]": "marsh",
    "year:[2019 TO *]": "marsh kelp",
    "year:{2019 TO 2021]": "kelp",
    "year:>2019": "kelp",
    "year:<=2019": "marsh",
    "year:2020..": "kelp",
    "year:2018-2019": "marsh",
    "date:2019-05": "marsh",
    "date:[2019-06 TO 2019-12]": "",
    "dc.date.accessioned:2020-01-01": "marsh",
    "dc.date.accessioned:[2020-01-01T09:00:00Z TO *]": "marsh",
    "oaire.citation.volume:[2 TO 9]": "marsh",
    "author:[a TO m]": "marsh",
    "fore*": "kelp",
    "educat*": "kelp",
    "runn*": "kelp",
    "author:ÉLI*": "marsh",
    "salt-mar*": "marsh",
    "f*": "",
    "*:*": "marsh kelp moss",
    "*:* AND moss": "moss",
    "search.resourcetype:Item -moss": "marsh kelp",
    "E\u0301lise": "marsh",
    "ΕΛΛΑΔΑ tieng": "kelp",
    "기후변화": "kelp",
    "변기": "",
    "10.1016/S0140-6736(20)30183-5": "marsh",
    "DOI: 10.1016/S0140-6736(20)30183-5": "marsh",
    "https://doi.org/10.1016%2FS0140-6736%2820%2930183-5": "marsh",
    "dc.identifier.doi:10.1016/S0140-6736(20)30183-5": "marsh",
    '(kelp "forest': "kelp",
    "kelp) forest[": "kelp",
    "salt:marsh": "marsh",
    "kelp - forest?": "kelp",
}


def found(text, **more):
    return [item.uuid for item in find(Gate(ANONYMOUS), Search(text, **more)).items]


def test_what_each_query_finds(repo):
    names = {repo.add(fields): name for name, fields in RECORDS.items()}
    marsh = next(iter(names))
    handle = repo.seen(marsh).handle
    cases = CASES | {
        f"search.resourceid:{marsh}": "marsh",
        f"handle:{handle}": "marsh",
        f"https://hdl.handle.net/{handle}": "marsh",
        f"location.coll:{repo.collection} salt": "marsh",
        "location.comm:nowhere": "",
    }
    answers = {text: " ".join(map(names.get, found(text, sort="added")[::-1])) for text in cases}
    assert answers == cases


def test_a_pasted_title_comes_first(repo):
    titles = [
        "Title: a subtitle?",
        "TO BE OR NOT TO BE",
        "Why we do NOT eat kelp (any more)",
        "Kelp -a review",
        "Subject:verb agreement [in French]",
        "C* algebras AND",
        'The "kelp highway',
        "Kelp",
        "東京の海",
        "Studies on <italic>Avena<p></italic> by K&uuml;tz",
        "Moss: A study.",
        "Moss: a study",
        " ".join(f"word{n}" for n in range(70)),
    ]
    uuids = [repo.add(title=title) for title in titles]
    for title in titles:
        repo.add({"dc.description.abstract": f"{title} " * 5}, title=f"{title} {title} again")
    assert [found(title)[0] for title in titles] == uuids
    assert uuids[2] in found("we do NOT eat kelp")
    assert uuids[9] in found("title:<i>Avena</i> K&uuml;tz")


@pytest.mark.parametrize(
    "text",
    [
        "a OR",
        "AND a",
        "()",
        "(" * (DEEPEST + 1) + "a" + ")" * (DEEPEST + 1),
        "NOT " * 200 + "a",
        " OR ".join("a" * 51),
        "year:>1 " * 6,
    ],
)
def test_what_is_malformed_or_over_a_limit_is_words(text):
    assert parse(text, ()) == plain(text)


def test_what_is_within_the_limits_is_syntax():
    assert parse("(" * DEEPEST + "a" + ")" * DEEPEST, ()) == Words("a")
    assert parse("a" + " " * LONGEST_QUERY + "b", ()) == Words("a")
    assert parse("at -20", ()) == All((Words("at"), Words("-20")))


def test_no_query_text_gives_an_error(repo):
    change_setting(SYSTEM, "limits.enabled", False)
    repo.add(RECORDS["marsh"], files=[repo.file()])
    rng, client = random.Random(7), repo.client()
    pieces = [
        *'"\\()[]{}*?:^~+-/.<>= \0\n%é京한İß\u0301\U0001f600²',
        *(" AND ", " OR ", "NOT ", " TO ", "title:", "year:", "dc.title:", "dc.subject*:", "a.b*:"),
        *("uuid:", "fulltext:", "location.coll:", "doi:10.", "doi.org/", "%ff", "2019", "..", " "),
        *("salt", "mar", "a" * 300, "é" * 39, "(" * 30, "year:[1 TO ", "9" * 400, "*:*"),
    ]
    paths = ("/search", "/search/suggestions", "/search/facets/author", "/search/advanced")
    for number in range(250):
        text = "".join(rng.choices(pieces, k=rng.randint(1, 9)))
        other = rng.choice(("begins", "from", "f.year", "f.dc.title", "page", "values", "any"))
        asked = {"query": text, other: text[::-1]} if number % 3 == 0 else {"query": text}
        path = paths[number % 7 % 4 if number % 2 else 0]
        assert client.http.get(path, query_string=asked).status_code == 200, (path, asked)
