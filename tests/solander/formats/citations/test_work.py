"""What is made of records as real sites keep them."""

import pytest

from solander.formats.citations.datacite import write_datacite
from solander.formats.citations.work import Creator, describe
from solander.site import current_site
from solander.store import items
from tests.support.citing import works


def test_names_are_split_where_they_can_be():
    expected = {
        "Vervoort J M": ("Vervoort", "J. M.", ""),
        "van, Beest, C.": ("van Beest", "C.", ""),
        "de, Sá, Barretto, E.V.": ("de Sá Barretto", "E.V.", ""),
        "Buck, Raymond, Jr.": ("Buck", "Raymond", "Jr."),
        "Buck, Jr., R.": ("Buck", "R.", "Jr."),
        "Roe, Al, 1901-1980": ("Roe", "Al", ""),
        "Roe, Al,": ("Roe", "Al", ""),
        "Sea Fund, Oslo, Norway": ("Sea Fund, Oslo, Norway", "", ""),
        ", Al": (", Al", "", ""),
    }
    assert {name: Creator(name).parts for name in expected} == expected


def test_a_sites_own_fields_are_known_by_their_names(repo):
    repo.load(
        "dc.title,x.source.title,x.source.volume,x.source.numbers,x.source.page,x.pages,"
        "dc.contributor.publisher,oaire.citation.volume\n"
        "A,Tides,9,3,10-20,300,The Repository of U||University U,12\n",
        collection=repo.collection,
    )
    [stored] = items.load_all()
    work = describe(repo.seen(stored.uuid), current_site())
    assert (work.container, work.volume, work.issue, work.pages) == ("Tides", "12", "3", "10-20")
    assert work.institution == "University U"


def test_a_language_becomes_its_tag(repo):
    work = works(repo)
    expected = {"English": "en", "german": "de", "en_US": "en-US", "other": "", "Elvish": "Elvish"}
    assert {name: work({"dc.language.iso": name}).language for name in expected} == expected


@pytest.mark.parametrize(
    ("types", "kind"), [(["Synthesis report"], "report"), (["Text", "Thesis"], "thesis")]
)
def test_the_kind_is_that_of_the_first_type_that_tells(repo, types, kind):
    assert works(repo)({"dc.type": types}).kind.name == kind


def test_a_doi_may_be_among_the_addresses(repo):
    addresses = ["https://r.example/10.1234/no", "http://dx.doi.org/10.5555/7"]
    assert works(repo)({"dc.identifier.uri": addresses}).doi == "10.5555/7"


def test_a_page_break_in_an_abstract_does_not_break_xml(repo):
    assert ">a b<" in write_datacite(works(repo)({"dc.description.abstract": "a&#12;b"}), "R")
