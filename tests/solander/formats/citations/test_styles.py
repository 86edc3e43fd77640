import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from lxml import html

from solander.formats.citations.styles import STYLES, cite
from tests.support.citing import ARTICLE, works

URL, DOI = "https://r.example/handle/1/2", "https://doi.org/10.5555/a_b"
TITLE, CASED = "Salt marshes as coastal defence", "Salt Marshes as Coastal Defence"
JOURNAL = "<i>Coastal Studies</i>"
THESIS = {
    "dc.title": TITLE,
    "dc.type": "Doctoral thesis",
    "dc.date.issued": "2020",
    "thesis.degree.grantor": "Tide University",
}
GOLDEN = {
    "apa": (
        f"Okafor, A., &amp; Lindqvist, P.-O. (2020). {TITLE}. {JOURNAL}, <i>12</i>(3), 101–119."
        f" {DOI}",
        f"<i>{TITLE}</i>. (2020). [Doctoral thesis, Tide University]. {URL}",
    ),
    "mla": (
        f"Okafor, Amara, and Per-Olof Lindqvist. “{CASED}.” {JOURNAL}, vol. 12, no. 3, May 2020,"
        f" pp. 101–19, {DOI}.",
        f"<i>{CASED}</i>. 2020, {URL}. Tide University, Doctoral thesis.",
    ),
    "chicago": (
        f"Okafor, Amara, and Per-Olof Lindqvist. 2020. “{CASED}.” {JOURNAL} 12 (3): 101–19. {DOI}.",
        f"“{CASED}.” 2020. Doctoral thesis, Tide University. {URL}.",
    ),
    "harvard": (
        f"Okafor, A. and Lindqvist, P.-O. (2020) ‘{TITLE}’, {JOURNAL}, 12(3), pp. 101–119."
        f" Available at: {DOI}.",
        f"<i>{TITLE}</i> (2020). Doctoral thesis. Tide University. Available at: {URL}.",
    ),
    "ieee": (
        f"[1] A. Okafor and P.-O. Lindqvist, “{TITLE},” {JOURNAL}, vol. 12, no. 3, pp. 101–119,"
        " May 2020, doi: 10.5555/a_b.",
        f"[1] “{TITLE},” Doctoral thesis, Tide University, 2020. [Online]. Available: {URL}",
    ),
    "vancouver": (
        f"1. Okafor A, Lindqvist PO. {TITLE}. Coastal Studies. 2020 May 3;12(3):101–19."
        " doi:10.5555/a_b",
        f"1. {TITLE} [Doctoral thesis] [Internet]. Tide University; 2020. Available from: {URL}",
    ),
}


@pytest.fixture
def work(repo):
    return works(repo)


def test_an_article_and_a_thesis_without_an_author_in_each_style(work):
    drawn = {style: (cite(work(ARTICLE), style), cite(work(THESIS), style)) for style in STYLES}
    assert drawn == GOLDEN


def test_editors_who_stand_in_for_authors_are_named_once(work):
    book = work({"dc.title": "Coasts", "dc.type": "Book", "dc.contributor.editor": "Ito, Ken"})
    assert [cite(book, style).count("Ito") for style in STYLES] == [1] * 6
    assert cite(book, "apa") == f"Ito, K. (Ed.). (n.d.). <i>Coasts</i>. {URL}"


def test_names_of_all_kinds(work):
    names = ["山田, 太郎", "Li, Wei-ming", "Beethoven, Ludwig van", "Borona MK", "World Bank"]
    cited = cite(work(ARTICLE | {"dc.contributor.author": names}), "apa")
    assert cited.startswith(
        "山田, 太郎, Li, W., Beethoven, L. van, Borona, M. K., &amp; World Bank."
    )


def test_of_three_thousand_authors_apa_names_nineteen_and_the_last(work):
    crowd = work(ARTICLE | {"dc.contributor.author": [f"N{n}, Ann" for n in range(3000)]})
    assert "N17, A., N18, A., … N2999, A. (2020)" in cite(crowd, "apa")


def test_any_text_stays_text_and_none_fails(work):
    rng = random.Random(7)
    pieces = ["<b>", '<span class="nocase">', "</span>", "&amp;", *"-–,.? 1²éЖ字()'", "ab", "X"]
    kinds = [
        "Article",
        "Thesis",
        "Book",
        "Chapter",
        "Report",
        "Dataset",
        "Patent",
        "Conference",
        "x",
    ]
    fields = [*ARTICLE, "dc.contributor.editor", "dc.relation.ispartofseries", "dc.publisher"]
    for style in [*STYLES] * 20:
        texts = {f: "".join(rng.choices(pieces, k=rng.randint(1, 6))).strip() for f in fields}
        given = {field: text for field, text in texts.items() if text and rng.random() < 0.7}
        given |= {"dc.type": rng.choice(kinds), "dc.title": f"<u>1</u> {texts['dc.title']}".strip()}
        drawn = html.fragment_fromstring(cite(work(given), style), create_parent="p")
        assert {one.tag for one in drawn.iter()} <= {"p", "i"}, given
        assert drawn.text_content().lower().count("<u>1</u>") == 1, given


def test_threads_do_not_mix_their_citations(work):
    many = [work(THESIS | {"dc.title": f"Tide {number}"}) for number in range(24)]
    with ThreadPoolExecutor(6) as pool:
        cited = list(pool.map(lambda one: cite(one, "apa"), many))
    assert cited == [GOLDEN["apa"][1].replace(TITLE, one.title) for one in many]
