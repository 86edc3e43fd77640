import random

import pytest
from jinja2 import ChoiceLoader, DictLoader
from lxml import html

from solander.site import Site, current_site
from solander.site.components import box_types
from solander.store.records import Value
from solander.ui.prose import compile_prose
from tests.support.layouts import box, layout


def drawn(repo, text, fields=None, viewer=None, label="", **options):
    note = box("note", type="TEXT", label=label, options={"text": text, **options})
    repo.lay_out(layout(note, box("closed", "dc.publisher", level="admin")))
    return repo.client(viewer).fragment(f"/items/{repo.add(fields)}/boxes/note")


@pytest.fixture
def unchecked(monkeypatch):
    """Publishing refuses these options, but drawing must not rely on that."""
    monkeypatch.setattr("solander.registry.Option.problem_with", lambda *_: "")


def option(type, name):
    return next(one for one in box_types[type].options if one.name == name)


def test_today_is_that_of_the_site(repo, monkeypatch):
    monkeypatch.setattr(Site, "today", "2999-01-01")
    assert "2999" in drawn(repo, "{{today}}").html


def test_placeholders_show_only_what_the_viewer_sees(repo):
    text = "{{ site.name }}/{{viewer.name|guest}}/{{item.dc.subject}}/{{item.dc.publisher|-}}"
    fields = {"dc.subject": ["a", Value("b", level=2)], "dc.publisher": "Tern"}
    assert drawn(repo, text, fields).text(".text-box") == "Solander/guest/a/-"
    name = repo.viewer("admin").name
    assert drawn(repo, text, fields, "admin").text(".text-box") == f"Solander/{name}/a; b/Tern"


@pytest.mark.parametrize("format", ["markdown", "html"])
@pytest.mark.usefixtures("unchecked")
def test_typed_text_is_never_a_template(repo, format):
    text = "{{ 7*7 }} {% if x %} {0} %(a)s {{config}}"
    assert drawn(repo, text, format=format).text(".text-box") == text


def test_values_stay_text_also_in_link_targets(repo):
    value = 'javascript:a("<b>*x*</b>")&{{site.name}}'
    text = "{{item.dc.subject}} [a]({{item.dc.subject}}) [b]({{page.url}}/full?q={{item.dc.type}})"
    page = drawn(repo, text, {"dc.subject": value, "dc.type": "a&b #c"})
    assert page.text(".text-box") == f"{value} a b"
    first, second = page.attributes("href", ".text-box a")
    assert first.startswith("javascript%3Aa%28%22%3C")
    assert second.startswith("/items/")
    assert second.endswith("/full?q=a%26b%20%23c")


def test_html_is_sanitised_and_markdown_takes_none(repo):
    text = (
        '<script>a()</script><img src="/x"><b style="color:red" onclick="a()">b</b>'
        '<a href="{{item.dc.type}} javascript:a()">c</a>'
    )
    page = drawn(repo, text, format="html")
    assert page.text(".text-box") == "bc"
    assert not page.all(".text-box script, img, [style], [onclick], .text-box [href]")
    assert drawn(repo, r"<b>x</b> \{{site.name}}").text(".text-box") == "<b>x</b> {{site.name}}"


@pytest.mark.parametrize(("label", "levels"), [("About", "34434"), ("", "23323")])
def test_headings_continue_the_outline(repo, label, levels):
    page = drawn(repo, "## a\n##### b\n#### c\n# d\n### e", label=label)
    assert "".join(one.tag[1] for one in page.all(".text-box > *")) == levels


def test_no_value_changes_the_structure_of_any_text():
    rng = random.Random(3)
    pieces = ["{{a}}", "[x](", ")", "<a href='", "<abbr title='", "'>", "</a>", "<h1>", "</h3>"]
    pieces += ["*", "`", "\n# ", '"', "<", ">", "&", ":", "/", " ", "<math>", "<table>", "x"]

    def shape(prose, value):
        root = html.fromstring(f"<div>{prose.fill(lambda _name: value)}</div>")
        return [(one.tag, sorted(one.attrib)) for one in root.iter()]

    for _ in range(1500):
        text = "".join(rng.choices(pieces, k=10))
        prose = compile_prose(text, markdown=rng.random() < 0.5, top=2)
        assert shape(prose, "javascript:\"' id=x><i>*a*") == shape(prose, "plain"), text


def test_a_text_is_compiled_once(repo):
    drawn(repo, "Once {{page.title}}")
    before = compile_prose.cache_info().misses
    assert drawn(repo, "Once {{page.title}}", {"dc.title": "B"}).text(".text-box") == "Once B"
    assert compile_prose.cache_info().misses == before


def test_an_unknown_placeholder_is_named(repo):
    check = option("TEXT", "text").check
    assert check("{{item.dc.title}} {{today}}", current_site()) == ""
    assert "“item.dc.titel”" in check("{{item.dc.titel}}", current_site())


@pytest.mark.parametrize("type", ["TEXT", "TEMPLATE"])
def test_the_examples_draw_on_every_kind_of_page(repo, type):
    pages = {
        "@home": "/",
        "@community": f"/communities/{repo.community}",
        "@collection": f"/collections/{repo.collection}",
        "Publication": f"/items/{repo.add()}",
    }
    for entity, url in pages.items():
        repo.lay_out(layout(box("note", type=type, options=dict(box_types[type].example))), entity)
        assert "Solander" in repo.client().get(url).text("[data-box=note] .prose")


def test_the_citation_template(repo):
    repo.lay_out(layout(box("cite", type="TEMPLATE", options={"template": "includes/cite.html"})))
    fields = {"dc.contributor.author": ["Ito, R", "Lim, H"], "dc.date.issued": "2020-05"}
    uuid = repo.add(fields | {"dc.identifier.doi": "doi:10.5555/x", "dc.publisher": "Tern"})
    assert (
        repo.client().get(f"/items/{uuid}").text(".citation")
        == "Ito, R; Lim, H (2020). A title. Tern. https://doi.org/10.5555/x"
    )


def test_templates_of_others_are_offered_from_one_folder(repo, monkeypatch):
    environment = repo.app.jinja_env
    theirs = DictLoader({"includes/hi.html": "<p>Hi {{ item.title }}</p>", "hi.html": ""})
    monkeypatch.setattr(environment, "loader", ChoiceLoader([theirs, environment.loader]))
    declared = option("TEMPLATE", "template")
    with repo.app.app_context():
        assert set(declared.offered(None)) == {"includes/cite.html", "includes/hi.html"}
        assert declared.check("includes/hi.html", None) == ""
        assert "“hi.html”" in declared.check("hi.html", None)
    repo.lay_out(layout(box("hi", type="TEMPLATE", options={"template": "includes/hi.html"})))
    assert repo.client().get(f"/items/{repo.add(title='<b>')}").text("[data-box=hi] p") == "Hi <b>"


@pytest.mark.parametrize(
    "name", ["includes/gone.html", "shell/forms.html", "includes/../shell/forms.html"]
)
@pytest.mark.usefixtures("unchecked")
def test_a_missing_or_forbidden_template_spoils_only_its_box(repo, name):
    gone = box("gone", type="TEMPLATE", options={"template": name})
    repo.lay_out(layout(gone, box("title", "dc.title")))
    page = repo.client().get(f"/items/{repo.add()}")
    assert page.all("[data-box=gone] [data-failed]")
    assert "A title" in page.text("[data-box=title]")
