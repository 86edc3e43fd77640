import json
import random

import pytest

from solander.access.system import SYSTEM
from solander.errors import Report
from solander.formats.labels.dspace import read_json5, read_properties
from solander.formats.labels.po import read_po, write_po
from solander.site import current_site
from solander.site.labels import own_labels
from solander.site.layout.types import Field
from solander.site.wording.locales import plurals_of
from solander.site.wording.texts import Text
from solander.transfer.importing import run_import
from solander.transfer.sources import Choices, Source
from tests.support.layouts import box, layout

JSON5 = """{
  // "layout.box.header.b": "Hands",
  "layout.box.header.b": "Manos &amp; <b>tintas</b>", /* a note */
  "home.link": "https://example.org/a,}",
  "empty": "",
  "count": "{{ amount }} formatos, 100%",
  "layout": {"field": {"label": {"Publication.dc.title": "Título"}}},
}"""
PROPERTIES = r"""# a comment \
browse.first = Año\u00a0uno\ud83d\ude00
! another
  browse.long:one, \
     two\\
key\ with\=marks   it''s {0}<br/>l&#39;a &lt;b&gt; R&D
browse.twice = old
browse.twice = it''s new
browse.last = end\
"""


def load(name, data, **choices):
    data = data.encode() if isinstance(data, str) else data
    return run_import(SYSTEM, [Source(name, data)], Choices(**choices))


@pytest.mark.parametrize("text", [JSON5, JSON5.replace('"empty": ""', "empty: ''")])
def test_the_keys_of_a_layout_resolve_after_an_import(repo, text):
    repo.publish("labels", "pt_BR", {"kept": "yes"})
    repo.lay_out(layout(box("b", Field("dc.title", "Title"), label="B")))
    outcome = load("i18n/pt-BR.json5", text)
    assert (outcome.counts, outcome.report.warnings) == ({"labels": 4}, [])
    assert own_labels(current_site(), "pt_BR").items() >= {
        ("kept", "yes"),
        ("home.link", "https://example.org/a,}"),
        ("count", "{{ amount }} formatos, 100%"),
    }
    page = repo.client().get(f"/items/{repo.add()}?lang=pt-BR")
    assert (page.text("summary h2"), page.text("dt")) == ("Manos & tintas", "Título")


def test_one_odd_label_is_reported_and_the_others_come_in(repo):
    outcome = load("Messages_it.properties", "a.odd = Usa %s qui\na.good = 100% bene")
    assert [fault.where for fault in outcome.report.warnings] == ["Messages_it.properties, a.odd"]
    assert own_labels(current_site(), "it") == {"a.good": "100% bene"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1", "utf-16"])
@pytest.mark.parametrize(("name", "code"), [("Messages", "en"), ("Messages_es_MX", "es_MX")])
def test_properties_are_read_as_java_reads_them(repo, encoding, name, code):
    assert load(f"{name}.properties", PROPERTIES.replace("\n", "\r\n").encode(encoding)).ok
    assert own_labels(current_site(), code) == {
        "browse.first": "Año uno😀",
        "browse.long": "one, two\\",
        "key with=marks": "it's {0} l'a <b> R&D",
        "browse.twice": "it''s new",
        "browse.last": "end",
    }


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("labels.json5", '{"a": "b"}', "labels.json5: Name the file for its language"),
        ("es.json5", '{\n"a": "b"\n"c": "d"}', "es.json5: line 3"),
        ("es.json5", "[]", "holds no labels"),
        ("es.json5", '{"a": 1}', "es.json5, a: This is not text"),
        ("Messages.properties", "a=b\nc=\\u12", "line 2: \\u needs four"),
        ("es.json5", '{"Search in %(name)s": "En {{ name }}"}', "%(name)s is missing"),
    ],
)
def test_a_bad_file_is_refused_with_its_place_and_cause(repo, name, text, cause):
    assert cause in str(load(name, text, strict=True).report.errors[0])
    assert current_site().labelled_languages == []


def test_any_words_survive_each_format():
    chance = random.Random(3)

    def word():
        return (
            "a"
            + "".join(chance.choices('bñ ع😀"\\/*,}=:#!', k=8))
            .replace("  ", " ")
            .replace("  ", " ")
            + "z"
        )

    def java(text):
        units = text.encode("utf-16-be").hex(" ", 2).split()
        return "".join(f"\\u{unit}" for unit in units)

    words = {word(): word() for _ in range(200)}
    assert read_json5(json.dumps(words, indent=1)[:-2] + ", // end\n}", "", Report()) == words
    lines = (f"{java(key)} = \\\n  {java(text)}" for key, text in words.items())
    assert read_properties("\n".join(lines), "", Report()) == words
    texts = [Text(key, chance.choice(("", "many")), chance.choice(("", "verb"))) for key in words]
    words = {key: word() for text in texts for key in text.keys(plurals_of("ar"))}
    assert read_po(write_po("ar", texts, words), "", {}, Report()) == ("ar", words)


def test_plural_forms_in_another_order_are_put_in_ours():
    file = (
        'msgid ""\nmsgstr "Language: es\\nPlural-Forms: nplurals=3; plural=n==1 ? 2 : n==0 ? 0'
        ' : 1;\\n"\n\n'
        'msgid "day"\nmsgid_plural "days"\nmsgstr[0] "cero"\nmsgstr[1] "días"\nmsgstr[2] "día"\n'
    )
    assert read_po(file.encode(), "", {}, Report())[1] == {"day[0]": "día", "day[1]": "días"}
