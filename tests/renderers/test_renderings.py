import pytest

from solander.sample import pictures
from solander.sample.parts import stored_file
from solander.site.components import renderings
from solander.site.layout.types import Field, FileFilter
from solander.store.records import GAP, Value
from tests.support.client import text_of
from tests.support.layouts import box, group, layout
from tests.support.repo import link

ATTACK = '"><script>alert(1)</script><img src=x onerror=alert(1)>'


@pytest.fixture
def draw(repo):
    def draw(field, fields, *, query="", **item):
        repo.lay_out(layout(box("b", field, container=False)), item.get("entity", "Publication"))
        page = repo.client().fragment(f"/items/{repo.add(fields, **item)}/boxes/b{query}")
        assert page.status == 200
        assert not page.all("[data-failed]")
        return page

    return draw


@pytest.mark.parametrize(
    ("rendering", "stored", "text", "address"),
    [
        ("", "a <b>", "a <b>", None),
        ("date", "2020", "2020", None),
        ("date", "2020-05", "May 2020", None),
        ("date", "2020-05-03T09:00:00Z", "May 3, 2020", None),
        ("date", "2020-13-45", "2020-13-45", None),
        ("link", "example.org", "example.org", "http://example.org"),
        ("link", "ftp://example.org", "ftp://example.org", "ftp://example.org"),
        ("link", "javascript:alert(1)", "javascript:alert(1)", "http://javascript:alert(1)"),
        ("link.label", "https://example.org", "Label", "https://example.org"),
        (
            "link.email",
            "a@example.org?bcc=b",
            "a@example.org?bcc=b",
            "mailto:a@example.org%3Fbcc%3Db",
        ),
        ("crisref.email", "a@example.org", "a@example.org", "mailto:a@example.org"),
        ("crisref", "Unlinked", "Unlinked", None),
        ("identifier.doi", "doi:10.1/a #b", "10.1/a #b", "https://doi.org/10.1/a%23b"),
        (
            "identifier.doi",
            "https://doi.org/10.1/a",
            "https://doi.org/10.1/a",
            "https://doi.org/10.1/a",
        ),
        ("identifier.hdl", "1/2", "1/2", "https://hdl.handle.net/1/2"),
        ("identifier.scopus", "7", "7", "https://www.scopus.com/authid/detail.uri?authorId=7"),
        ("identifier.researcherid", "A-1", "A-1", "http://www.researcherid.com/rid/A-1"),
        ("identifier.ror", "05x", "05x", "https://ror.org/05x"),
        ("identifier.mailto", "mailto:a@example.org", "a@example.org", "mailto:a@example.org"),
        (
            "orcid",
            "https://orcid.org/0000-0002-1825-0097",
            "0000-0002-1825-0097",
            "https://orcid.org/0000-0002-1825-0097",
        ),
        ("valuepair.common_iso_languages", "fr", "French", None),
        ("valuepair.common_iso_languages", "tlh", "tlh", None),
        ("valuepair.missing", "fr", "fr", None),
        (
            "valuepair.publication-coar-types",
            Value("text::book", None, "publication-coar-types:c_2f33"),
            "Book",
            None,
        ),
        (
            "authoritylink",
            Value("Topic", None, "https://example.org/t"),
            "Topic",
            "https://example.org/t",
        ),
        ("authoritylink", Value("Topic", None, "javascript:x"), "Topic", None),
        ("no-such-rendering", "plain", "plain", None),
    ],
)
def test_one_value(draw, rendering, stored, text, address):
    page = draw(Field("dc.source", "Label", rendering), {"dc.source": stored})
    assert page.text("dd") == text
    assert page.attributes("href", "dd a") == ([address] if address else [])


def test_no_rendering_lets_text_become_markup(draw, repo):
    value = Value(ATTACK, ATTACK, f"https://example.org/{ATTACK}")
    file = repo.file(
        f"{ATTACK}.png", pictures.emblem("x"), fields={"dc.title": ATTACK, "dc.description": ATTACK}
    )
    for name, rendering in renderings.items():
        full = f"{name}.{rendering.subtypes[0]}" if rendering.needs_subtype else name
        kind = {
            "files": {"files": FileFilter()},
            "group": {"members": (Field("dc.source", ATTACK),) * 2},
        }
        field = Field(
            "dc.source", ATTACK, full, value_style=ATTACK, **kind.get(rendering.kinds[0], {})
        )
        assert not draw(field, {"dc.source": value}, files=[file]).all("script, [onerror]"), name


def test_html_is_sanitised_but_keeps_its_formatting(draw):
    text = (
        '<p style="x">H<sub>2</sub>O <a href="javascript:x" hx-get="/">a</a><img'
        ' src="//elsewhere/x"></p>'
    )
    page = draw(Field("dc.source", rendering="html"), {"dc.source": text})
    assert page.text("p sub") == "2"
    assert not page.all(".long-text :is([style], [href], [hx-get], img)")


@pytest.mark.parametrize(
    ("rendering", "entity", "folds"),
    [
        ("longtext", "Project", ["3"]),
        ("longhtml", "Project", ["8"]),
        ("html", "Project", []),
        ("longhtml", "Publication", []),
    ],
)
def test_long_text_folds_but_never_a_publications_abstract(draw, rendering, entity, folds):
    page = draw(
        Field("dc.description.abstract", rendering=rendering),
        {"dc.description.abstract": "x"},
        entity=entity,
    )
    assert page.attributes("data-fold") == folds


def test_values_stack_run_inline_or_become_tags(draw):
    fields = {"dc.subject": ["a", GAP, "b"]}
    assert draw(Field("dc.subject"), fields).texts(".value") == ["a", "b"]
    assert draw(Field("dc.subject", values_inline=True), fields).text() == "a; b"
    assert draw(Field("dc.subject", rendering="tag"), fields).texts(".tags li") == ["a", "b"]


def test_dates_follow_the_readers_language(draw):
    assert (
        draw(Field("dc.date", rendering="date"), {"dc.date": "2020-05"}, query="?lang=es").text()
        == "mayo de 2020"
    )


def test_a_reference_links_only_to_what_can_be_read(draw, repo):
    person, gone = repo.add(entity="Person"), repo.add(withdrawn=True)
    authors = [link("Ann", person), link("Bo", gone), link("Cy", "0" * 36)]
    page = draw(Field("dc.creator", rendering="crisref"), {"dc.creator": authors})
    assert page.texts(".value") == ["Ann", "Bo", "Cy"]
    assert page.attributes("href", "a") == [f"/items/{person}"]
    assert page.one("a use").get("href").endswith("#person")


def test_orcid_has_a_badge_once_authenticated(draw):
    fields = {"dc.source": "0000-0002-1825-0097", "dspace.orcid.authenticated": "2024-01-01"}
    assert draw(Field("dc.source", rendering="orcid"), fields).text(".badge") == "Authenticated"


def test_groups_keep_their_entries_in_step_and_omit_empty_members(draw):
    names = ("crisrp.education", "crisrp.education.role", "crisrp.education.end")
    fields = {names[0]: ["A", "B", "C"], names[1]: [Value("a", level=2), GAP, "c"]}
    table = draw(group(*names), fields)
    assert table.texts("th") == list(names[:2])
    assert [[text_of(cell) for cell in row] for row in table.all("tbody tr")] == [
        ["A", ""],
        ["B", ""],
        ["C", "c"],
    ]
    assert draw(group(*names, rendering="inline"), fields).texts("li") == ["A", "B", "C c"]


@pytest.mark.parametrize(
    ("rendering", "hidden"), [("cclicense", ["Attribution"]), ("cclicensefull", [])]
)
def test_licence_badges(draw, rendering, hidden):
    address = "https://creativecommons.org/licenses/by-nc/4.0/"
    page = draw(
        group("dc.rights", "dc.rights.uri", rendering=rendering),
        {"dc.rights": "Attribution", "dc.rights.uri": address},
    )
    assert (page.texts(".licence-marks span"), page.attributes("href", "a")) == (
        ["CC", "BY", "NC"],
        [address],
    )
    assert page.texts(".visually-hidden") == hidden


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("", "abcd"),
        ("logo", "ac"),
        ("Logo", ""),
        ("!logo", "bcd"),
        ("(log.|cv)", "abc"),
        ("(log)", ""),
        ("!(logo|cv)", "d"),
    ],
)
def test_file_filters(repo, value, expected):
    types = {"a": "logo", "b": "cv", "c": ["logo", "cv"], "d": None}
    files = [repo.file(name, fields={"dc.type": kind}) for name, kind in types.items()]
    wanted = FileFilter("ORIGINAL", "dc.type", value)
    assert (
        "".join(
            file.name for file in [*files, repo.file("e", bundle="OTHER")] if wanted.matches(file)
        )
        == expected
    )


def test_a_thumbnail_prefers_one_that_came_with_the_item_and_ends_with_the_default(repo):
    def sources(*files):
        repo.lay_out(layout(box("b", "dc.title", Field(rendering="thumbnail", files=FileFilter()))))
        page = repo.client().fragment(f"/items/{repo.add(files=files)}/boxes/b")
        return [src.split("/", 3)[3] for src in page.attributes("src")] or len(
            page.all(".thumbnail-default")
        )

    png = pictures.emblem("x")
    assert sources() == sources(repo.file("big.png", png + bytes(250_000))) == 1
    assert sources(repo.file("a.png", png)) == ["files/1/a.png"]
    made = stored_file("a.png", png, "logo")
    assert sources(made) == ["pictures/1/thumbnail.jpg"]
    assert sources(made, repo.file("a.png.png", png, "THUMBNAIL")) == ["files/2/a.png.png"]


def test_preview_and_attachments_link_to_the_file(draw):
    file = stored_file("é.png", pictures.emblem("x"), "figure", "A drawing")
    preview, plain, card = (
        draw(Field(rendering=name, files=FileFilter()), {}, files=[file])
        for name in ("preview", "attachment", "advancedattachment")
    )
    assert preview.one("a img").get("src").endswith("/pictures/1/preview.jpg")
    assert plain.text("li").startswith("figure: é.png (")
    assert all(
        part in card.text() for part in ("A drawing", "figure · PNG", file.sha256, "Download")
    )
    assert all(
        page.one("a").get("href").endswith("/files/1/%C3%A9.png") for page in (preview, plain, card)
    )
