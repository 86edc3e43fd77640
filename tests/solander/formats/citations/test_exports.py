import json
import random

import pytest
from lxml import etree

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.errors import Invalid
from solander.formats.citations.bibtex import write_bibtex
from solander.formats.citations.csl import write_csl
from solander.formats.citations.datacite import NAMESPACE, write_datacite
from solander.formats.citations.ris import write_ris
from solander.formats.references.bibtex import read_bibtex
from solander.formats.references.ris import read_ris
from tests.support.citing import ARTICLE, works

PIECES = [
    *"\\{}%&$#_~^`'\"@=<>-!?é字 ",
    *("--", "''", "\\input{x}", "\nER  - \nTY  - JOUR\n", "\n@misc{x,\n", "\u2028", " and ", "ab"),
]


@pytest.fixture
def work(repo):
    return works(repo)


@pytest.mark.parametrize(
    ("write", "read"), [(write_ris, read_ris), (write_bibtex, lambda text: read_bibtex(text, ""))]
)
def test_what_is_written_is_read_back_whatever_the_text(work, write, read):
    rng = random.Random(11)

    def text():
        return f"A{''.join(rng.choices(PIECES, k=rng.randint(0, 7)))}z"

    def line(text):
        return " ".join(text.split())

    for _round in range(120):
        names = [rng.choice([text(), f"{text()}, {text()}"]) for _n in range(rng.randint(1, 3))]
        texts = {field: text() for field in ("dc.title", "dc.relation.journal", "dc.publisher")}
        issued = rng.choice(["1999", "2020-05", "2020-11-30"])
        given = texts | {"dc.contributor.author": names, "dc.date.issued": issued}
        one = work(ARTICLE | given | {"dc.description.abstract": text()})
        first, second = read(write(one) * 2)
        assert first == second
        assert [first.title, first.container, first.publisher] == [*map(line, texts.values())]
        assert (first.authors, first.abstract) == ([*map(line, names)], line(one.abstract))
        fields = first.fields()
        assert (first.type, first.issued, first.doi) == ("Journal article", issued, "10.5555/a_b")
        assert all(fields[name] == [ARTICLE[name]] for name in ARTICLE if "oaire" in name)


def test_bibtex_names_its_entry_and_protects_a_body(work):
    fields = {"dc.type": "Thesis (Ph.D.)", "dc.publisher": "Tide University", "dc.title": "DNA"}
    names = ["Müller, Jo, Jr.", "Food and Farms Office"]
    entry = write_bibtex(work(fields | {"dc.contributor.author": names, "dc.date.issued": "2001"}))
    assert entry.startswith(
        "@phdthesis{muller2001-1-2,\n  author = {Müller, Jr., Jo and {Food and Farms Office}},\n"
        "  title = {{DNA}},\n"
    )
    assert "school = {Tide University}" in entry


def test_csl_json(work):
    [item] = json.loads(write_csl(work(ARTICLE)))
    assert item["author"][0] == {"family": "Okafor", "given": "Amara"}
    assert (item["type"], item["page"], item["DOI"]) == (
        "article-journal",
        "101-119",
        "10.5555/a_b",
    )
    assert (item["issued"], item["abstract"]) == ({"date-parts": [[2020, 5, 3]]}, "How CO2 sinks.")


@pytest.mark.parametrize(
    ("fields", "required"),
    [
        (ARTICLE | {"dc.title": "a <b> & ]]>"}, ["10.5555/a_b", "Okafor, Amara", "a <b> & ]]>"]),
        ({}, ["1/2", "(:unav)", "(:unav)"]),
    ],
)
def test_datacite_has_all_that_its_schema_requires(work, fields, required):
    root = etree.fromstring(write_datacite(work(fields), "Our site").encode())
    paths = ("identifier", "creators/creator/creatorName", "titles/title", "publisher")
    assert [root.findtext(path, None, {None: NAMESPACE}) for path in paths] == [
        *required,
        "Our site",
    ]
    assert root.findtext("{*}publicationYear") == ("2020" if fields else "9999")
    general = root.find("{*}resourceType").get("resourceTypeGeneral")
    assert general == ("JournalArticle" if fields else "Other")


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("2020-05-03T10:00:00Z", "2020-05-03"),
        ("2020-13-45", "2020"),
        ("2019-2020", "2019"),
        ("May 2020", "2020-05"),
        ("[ca. 1922]", "1922"),
        ("n.d.", ""),
    ],
)
def test_only_a_real_date_is_cited(work, text, day):
    assert work({"dc.date.issued": text}).issued == day


@pytest.mark.parametrize(
    ("genre", "kind"),
    [
        ("Resource Types::text::book::book part", "chapter"),
        ("Journal Article; ISI; Evaluation report", "article"),
        ("Book review", "article"),
        ("Dissertation", "thesis"),
        ("Conference proceedings", "book"),
        ("Working Paper", "report"),
        ("Sculpture", "other"),
    ],
)
def test_kinds(work, genre, kind):
    assert work({"dc.type": genre}).kind.name == kind


def test_a_site_names_its_own_fields_and_identifiers(repo):
    change_setting(SYSTEM, "citation.fields", "container=local.source, first_page=local.pages")
    change_setting(SYSTEM, "citation.doi_prefixes", "10.5555")
    change_setting(SYSTEM, "handle.resolver", "https://hdl.handle.net/")
    work = works(repo)
    own = work({"local.source": "Ours", "dc.relation.journal": "Usual", "local.pages": "7 – 9"})
    assert (own.container, own.first_page, own.last_page) == ("Ours", "7", "9")
    assert own.permalink == "https://hdl.handle.net/1/2"
    assert work(ARTICLE).permalink == "https://doi.org/10.5555/a_b"
    with pytest.raises(Invalid, match="The parts are: title"):
        change_setting(SYSTEM, "citation.fields", "journal=local.source")
