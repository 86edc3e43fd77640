"""What each widget reads and writes in a deposit form."""

import random

import pytest

from solander.site.deposit.types import Block, Check, Input
from solander.site.lists import Choice, ValueList
from solander.store.records import GAP, Value
from tests.support.describing import (
    AUTHOR,
    PLACE,
    SUBJECT,
    group,
    reopen,
    shown,
    start,
    values,
)
from tests.support.forms import install, install_everything, page


def test_every_widget_writes_what_was_entered_and_the_summary_says_it(repo):
    install_everything()
    walk = start(repo)
    typed = {
        "dc.title-0": "Tides",
        "dc.title-0-language": "de",
        "dc.contributor.advisor-0": ["Lee", "Ann"],
        "dc.date.issued-0": "2020-05",
        "dc.format.extent-0": "12",
        "dc.description.version-0": "g",
        "dc.subject-new": "salt, marsh; salt",
        "dc.subject.classification-0": "law",
        "dc.subject.other-new": ["r", "b"],
        "dc.subject.lcsh-new": ["Map"],
        "dc.language.iso-0": "French",
        "dc.relation.ispartofseries-0": ["Papers", "3"],
        "dc.identifier-0": "2049-3630",
        "dc.identifier-0-qualifier": "issn",
    }
    walk.send(typed, files={"file--letter-new": ("yes.txt", b"yes")})
    assert (walk.at, walk.problems) == ("verify/1", [])
    before = walk.deposit.work.record
    assert {f: [v.text for v in some] for f, some in before.metadata.items()} == {
        "dspace.entity.type": ["Publication"],
        "dc.title": ["Tides"],
        "dc.contributor.advisor": ["Lee, Ann"],
        "dc.date.issued": ["2020-05"],
        "dc.format.extent": ["12"],
        "dc.description.version": ["g"],
        "dc.subject": ["salt", "marsh"],
        "dc.subject.classification": ["Social sciences::Law"],
        "dc.subject.other": ["r", "b"],
        "dc.subject.lcsh": ["Map"],
        "dc.language.iso": ["fr"],
        "dc.relation.ispartofseries": ["Papers;3"],
        "dc.identifier.issn": ["2049-3630"],
        "dc.identifier.govdoc": ["Q-17"],
    }
    assert values(walk, "dc.title")[0].language == "de"
    assert values(walk, "dc.subject.classification")[0].authority == "fields_of_research:5.5"
    said = set(walk.page.texts(".form-summary dd"))
    assert said >= {"May 2020", "12 pages", "Green", "French", "ISSN: 2049-3630", "yes.txt", "Q-17"}
    reopen(walk)
    walk.send()
    assert walk.deposit.work.record == before


def test_sending_a_page_untouched_changes_no_value(repo):
    rng = random.Random(5)
    fields = dict(
        zip(
            (
                "text",
                "name",
                "series",
                "tags",
                "select",
                "radio",
                "checkboxes",
                "two-list",
                "vocabulary",
                "number",
            ),
            (
                "dc.title",
                AUTHOR,
                "dc.source",
                SUBJECT,
                "dc.rights",
                "dc.format",
                "dc.relation",
                "dc.date",
                "dc.language",
                "dc.creator",
            ),
            strict=True,
        )
    )
    listed = ("select", "radio", "checkboxes", "two-list", "vocabulary")
    install(
        {
            w: Input(f, w, repeatable=True, choices="colours" * (w in listed))
            for w, f in fields.items()
        }
    )
    pieces = ["r", "Red", ",", ", ", ";", " ", "<b>", '"', "é", "::"]

    def column():
        texts = {"".join(rng.choices(pieces, k=rng.randint(1, 4))).strip() for _ in range(3)}
        return [
            Value(t, rng.choice([None, "en"]), rng.choice([None, "k:1"]), 300)
            for t in sorted(texts)
            if t
        ]

    for _ in range(8):
        walk = start(repo, {field: column() for field in fields.values()})
        before = walk.deposit.work.record
        walk.send(go="autosave")
        assert walk.deposit.work.record == before


def test_wrong_typing_is_kept_and_each_error_leads_to_its_input(repo):
    install(
        {
            "a": Input("dc.title", required=True, warning={"": "Name it.", "de": "Benenne es."}),
            "b": Input("dc.date.issued", "date"),
            "c": Input("dc.identifier.issn", checks=(Check("issn", message="See the cover."),)),
            "d": Input("dc.format", "vocabulary", vocabulary="colours", closed=True),
            "e": Input("dc.source", "vocabulary", vocabulary="colours"),
        }
    )
    walk = start(repo)
    typed = {
        "dc.date.issued-0": "soon",
        "dc.identifier.issn-0": "1",
        "dc.format-0": "Mauve",
        "dc.source-0": "Mauve",
    }
    page = walk.send(typed)
    assert page.attributes("name", "[aria-invalid]") == ["dc.title-0", *list(typed)[:3]]
    assert page.attributes("href", ".error-summary a") == [
        f"#{one}" for one in page.attributes("id", "[aria-invalid]")
    ]
    assert {"Name it.", "See the cover."} < set(page.texts(".error"))
    page = reopen(walk)
    assert {name: page.one(f'[name="{name}"]').value for name in typed} == typed
    assert not page.all(".error")


def test_hints_and_html_are_sanitised_and_values_stay_text(repo):
    html = Block("html", text="<h1>Of {{dc.title}}</h1><script>x</script>")
    install({"a": Input("dc.title", hint='<b onclick="x">Bold</b><img src=x>')}, page(html, "a"))
    walk = start(repo, {"dc.title": "<i>T</i>"})
    assert walk.page.text(".form-html h2") == "Of <i>T</i>"
    assert walk.page.text(".hint b") == "Bold"
    assert not walk.page.all(".sheet script, .sheet img, .sheet [onclick], .sheet i")


def test_the_members_of_a_group_stay_in_step(repo):
    install(group())
    walk = start(repo)
    walk.send({f"{AUTHOR}-0": "Ann"}, do=f"add {AUTHOR}")
    walk.send({f"{PLACE}-1": "There"})
    assert walk.problems == ["Who: Fill this in too, or empty the rest of the entry."]
    walk.send({f"{AUTHOR}-1": "Bo"}, do=f"add {AUTHOR}")
    assert walk.texts(PLACE) == [GAP.text, "There"]
    walk.send(do=f"up {AUTHOR} 1")
    assert (walk.texts(AUTHOR), walk.texts(PLACE)) == (["Bo", "Ann"], ["There", GAP.text])


@pytest.mark.parametrize("inputs", [group(scope="review"), {"who": Input(AUTHOR, repeatable=True)}])
def test_a_member_that_the_page_lacks_moves_with_its_entry(repo, inputs):
    install(inputs)
    walk = start(repo, {AUTHOR: ["Ann", "Bo", "Cy"], PLACE: ["Here", "There", "Yonder"]})
    walk.send({f"{AUTHOR}-0": "Anne"}, do=f"down {AUTHOR} 0")
    walk.send(do=f"remove {AUTHOR} 0")
    assert (walk.texts(AUTHOR), walk.texts(PLACE)) == (["Anne", "Cy"], ["Here", "Yonder", "There"])


def test_under_a_read_only_parent_only_the_members_change(repo):
    install(group() | {"who": Input(AUTHOR, scope="review", elsewhere="read-only")})
    walk = start(repo, {AUTHOR: ["Ann", "Bo"]})
    assert walk.page.texts(".field-fixed dd") == ["Ann", "Bo"]
    walk.send({f"{PLACE}-1": "There"}, do=f"remove {PLACE} 0")
    assert (walk.texts(AUTHOR), walk.texts(PLACE)) == (["Ann", "Bo"], [GAP.text, "There"])


def test_a_qualifier_keeps_its_order_and_writes_only_its_own_fields(repo):
    install({}, page("identifiers"))
    walk = start(repo, {"dc.identifier.doi": "D", "dc.identifier.isbn": "I"})
    walk.send(do="up dc.identifier 1")
    reopen(walk)
    assert shown(walk, "dc.identifier") == ["I", "D"]
    walk.send({"dc.identifier-0-qualifier": "govdoc"})
    assert (walk.texts("dc.identifier.govdoc"), walk.texts("dc.identifier.doi")) == ([], ["I", "D"])


def test_files_are_attached_moved_and_removed_once(repo):
    install(
        {
            "f": Input(
                "", "file", "Letters", required=True, repeatable=True, options={"endings": ("txt",)}
            )
        }
    )
    walk = start(repo)
    stale = walk.data() | {"go": "autosave"}
    assert walk.send().texts(".error") == ["This is required."]
    for name in ("a.txt", "b.exe"):
        walk.send(do="add file--f", files={"file--f-new": (name, name.encode())})
    walk.client.post(walk.form.get("action"), stale)
    walk.send(do="up file--f 1")
    assert [file.name for file in walk.deposit.work.record.files] == ["b.exe", "a.txt"]
    assert ".txt" in walk.send().text(".error")
    removal = walk.data() | {"do": "remove file--f 0"}
    for _ in range(2):
        walk.client.post(walk.form.get("action"), removal)
    [file] = walk.deposit.work.record.files
    assert (file.name, file.first("dc.description")) == ("a.txt", "Letters")


def test_a_vocabulary_is_walked_without_javascript(repo):
    install({}, page("research-fields"))
    walk, key = start(repo), "dc.subject.classification"
    assert len(walk.send(do=f"browse {key} 0").all(".suggestions .branch")) == 6
    law = walk.send(do=f"browse {key} 0 5").one('.suggestions [value$="::Law"]')
    walk.send(do=law.get("value"))
    assert values(walk, key) == (
        Value("Social sciences::Law", None, "fields_of_research:5.5", 600),
    )


def test_a_long_list_is_searched_and_never_drawn(repo):
    long = ValueList(tuple(Choice(f"v{n}", f"Térm {n}") for n in range(20_000)))
    kinds = {
        "select": "dc.source",
        "radio": "dc.format",
        "checkboxes": SUBJECT,
        "two-list": "dc.relation",
    }
    install({w: Input(f, w, choices="long") for w, f in kinds.items()}, lists={"long": long})
    walk = start(repo)
    assert len(walk.page.all("main option, main [type=radio], main [type=checkbox]")) == 200
    url = walk.page.one('[name="dc.source-0"]').get("hx-get")
    found = walk.client.fragment(f"{url}&dc.source-0=term+1999").texts("li")
    assert (found[0], len(found)) == ("Térm 1999", 12)
    walk.send({"dc.source-0": "term 19999", f"{SUBJECT}-filter": "17777"}, do=f"filter {SUBJECT}")
    assert walk.page.attributes("value", "[type=checkbox]") == ["v17777"]
    assert walk.texts("dc.source") == ["v19999"]


def test_a_link_that_was_typed_over_stays_off_through_autosaves(repo):
    person = repo.add(entity="Person", title="Moreau, Élise")
    install({}, page("authors"))
    walk = start(repo, {AUTHOR: Value("Moreau, Élise", None, person, 600)})
    data = walk.data({f"{AUTHOR}-0": "Chen, Wei"}) | {"go": "autosave"}
    for _ in range(2):
        walk.client.post(walk.form.get("action"), data)
    assert values(walk, AUTHOR) == (Value("Chen, Wei"),)
