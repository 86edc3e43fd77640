"""The edit form follows the deposit form of the item's collection and type."""

import pytest
from msgspec.structs import replace
from werkzeug.datastructures import MultiDict

from solander.access.system import SYSTEM
from solander.content.grants import grant
from solander.site.deposit.types import Check, Form, Input, RecordRule
from solander.site.layout.types import Field
from solander.site.lists import Choice, ValueList
from solander.store.records import Policy, Value
from tests.support.forms import install, page
from tests.support.layouts import box, layout

FIELDS = ("dc.title", "dc.source", "dc.format", "dc.date.created", "dc.date.issued", "dc.creator")
ORDER = RecordRule('value("dc.date.issued") >= value("dc.date.created")', "Too early.", "end")


@pytest.fixture(autouse=True)
def _forms(repo):
    for entity in ("Publication", "Person"):
        repo.lay_out(layout(box("main", *FIELDS)), entity)
    inputs = {
        "source": Input(
            "dc.source",
            hint="From the cover",
            required=True,
            warning="Say whence.",
            checks=(Check("issn"),),
        ),
        "format": Input("dc.format", "checkboxes", choices="colours"),
        "end": Input("dc.date.issued", "date"),
        "maker": Input("dc.creator", "name"),
    }
    repo.publish("form", "bare", Form(pages=(page("title"),)))
    install(inputs, rules=[ORDER], forms_by_type={"Bare": "bare"})


def form(repo, uuid):
    return repo.client("admin").get(f"/items/{uuid}/boxes/main/edit")


def test_the_input_gives_the_widget_list_and_hint(repo):
    uuid = repo.add({"dc.format": [Value("b", level=1), "r"]})
    assert "From the cover" in form(repo, uuid).texts(".hint")
    form(repo, uuid).submit(
        {"dc.format-1": [], "dc.format-new": "g", "dc.creator-0": ["Lee", "Ann"]}
    )
    assert repo.stored(uuid).metadata["dc.format"] == (Value("b", level=1), Value("g"))
    assert repo.texts(uuid, "dc.creator") == ["Lee, Ann"]


def test_changes_are_judged_and_old_values_are_not(repo):
    old = {
        "dc.source": "odd",
        "dc.format": "x",
        "dc.date.created": "2020",
        "dc.date.issued": "2019",
    }
    uuid = repo.add(old)
    for change, error in (
        ({"dc.source-0": "odder"}, "not an ISSN"),
        ({"dc.source-0": ""}, "Say whence."),
        ({"dc.format-new": "y"}, "Choose one"),
        ({"dc.date.created-0": "2021"}, "Too early."),
    ):
        assert error in form(repo, uuid).submit(change).text(".error")
    for one in (uuid, repo.add()):
        assert form(repo, one).submit({"dc.title-0": "New"}).status == 200
        assert repo.texts(one, "dc.title") == ["New"]


@pytest.mark.parametrize("item", [{"entity": "Person"}, {"fields": {"dc.type": "Bare"}}])
def test_another_kind_of_item_has_other_rules(repo, item):
    uuid = repo.add(**item)
    form(repo, uuid).submit({"dc.source-0": "anything"})
    assert repo.texts(uuid, "dc.source") == ["anything"]


def test_a_value_must_satisfy_one_of_several_inputs(repo):
    install({name: Input("dc.source", checks=(Check(name),)) for name in ("issn", "doi")})
    uuid = repo.add()
    statuses = [
        form(repo, uuid).submit({"dc.source-0": t}).status for t in ("10.1234/a", "2049-3630", "x")
    ]
    assert statuses == [200, 200, 422]


def only(repo, *fields):
    repo.lay_out(layout(box("main", *fields), box("other", "dc.publisher")))


def more(page, field, *texts):
    """Sends rows that the page does not offer."""
    data = [*page.one("form.editor").form_values()]
    first = sum(name == f"{field}-origin" for name, _value in data)
    for index, text in enumerate(texts, first):
        data += [(f"{field}-origin", ""), (f"{field}-{index}", text)]
    return page.client.post(page.one("form.editor").get("action"), MultiDict(data))


def test_a_single_field_takes_no_more_values_and_keeps_those_it_has(repo):
    uuid = repo.add({"dc.source": ["a", "b", "c"]})
    page = form(repo, uuid)
    assert page.attributes("value", '[type=text][name^="dc.source"][dir]') == ["a", "b", "c"]
    assert page.attributes("value", "button.add") == ["add dc.title", "add dc.date.created"]
    assert "Give only one" in more(page, "dc.source", "2049-3630").text(".error")
    page.submit({"dc.source-1": "2049-3630"})
    assert repo.texts(uuid, "dc.source") == ["a", "2049-3630", "c"]


def test_conditions_follow_what_is_typed(repo):
    printed = 'value("dc.format") == "print"'
    source = Input("dc.source", required=True, condition=printed, checks=(Check("issn"),))
    install({"format": Input("dc.format"), "source": source})
    uuid = repo.add()
    page = form(repo, uuid)
    assert not page.all('[name="dc.source-0"]')
    assert page.submit({"dc.format-0": "print"}, press="follow").all('[name="dc.source-0"]')
    page = page.submit({"dc.format-0": "print"})
    assert page.text(".error") == "This is required."
    assert "not an ISSN" in page.submit({"dc.source-0": "x"}).text(".error")
    page.submit({"dc.source-0": "2049-3630"})
    assert repo.texts(uuid, "dc.format") == ["print"]
    form(repo, uuid).submit({"dc.format-0": "film"})
    assert form(repo, uuid).attributes("value", '[name="dc.source-0"]') == ["2049-3630"]
    form(repo, uuid).submit({"dc.format-0": "print"})
    form(repo, uuid).submit({"dc.format-0": "film", "dc.source-0": ""})
    assert repo.texts(uuid, "dc.source") == []


def test_a_new_type_asks_for_what_it_requires_from_another_box(repo):
    only(repo, "dc.title", "dc.type")
    repo.publish("input", "press", Input("dc.publisher", required=True))
    repo.publish("form", "bare", Form(pages=(page("title", "press"),)))
    uuid = repo.add()
    asked = form(repo, uuid).submit({"dc.type-0": "Bare"})
    assert asked.status == 422
    asked.submit({"dc.publisher-0": "Quay"})
    assert (repo.texts(uuid, "dc.type"), repo.texts(uuid, "dc.publisher")) == (["Bare"], ["Quay"])


ISBN, ISSN, OTHER = "dc.identifier.isbn", "dc.identifier.issn", "dc.identifier.other"


@pytest.fixture
def codes(repo):
    only(repo, "dc.type", ISBN, ISSN)
    kinds = ValueList(tuple(Choice(name, name.upper()) for name in ("isbn", "issn", "other")))
    spec = Input("dc.identifier", "qualifier", "Codes", choices="kinds", repeatable=True)
    install({"codes": spec}, lists={"kinds": kinds}, forms_by_type={"Bare": "bare"})
    return repo.add({ISBN: [Value("1", level=1), "2"], ISSN: "3", OTHER: "4"})


def test_a_qualifier_moves_a_value_between_the_fields_of_the_box(repo, codes):
    page, before = form(repo, codes), repo.stored(codes)
    assert page.texts(f'[name="{ISBN}-0-qualifier"] option') == ["ISBN", "ISSN"]
    page.submit()
    assert repo.stored(codes) == before
    page.submit({f"{ISBN}-0-qualifier": "issn"})
    stored = repo.stored(codes).metadata
    assert (stored[ISBN], stored[ISSN]) == ((Value("2"),), (Value("1", level=1), Value("3")))
    whole = repo.client("admin").get(f"/items/{codes}/edit").submit(press=f"add {ISBN}")
    whole.submit({f"{ISBN}-4": "5", f"{ISBN}-4-qualifier": "other"})
    assert repo.texts(codes, OTHER) == ["4", "5"]


def test_a_qualifiers_rows_survive_a_change_of_type_and_a_clash(repo, codes):
    late = form(repo, codes)
    form(repo, codes).submit({f"{ISBN}-2": "theirs"})
    clash = late.submit({f"{ISBN}-2": "mine", "dc.type-0": "Bare"})
    assert clash.status == 409
    clash.submit({f"{ISBN}-keep": clash.attributes("value", ".version input")[1]})
    assert (repo.texts(codes, ISSN), repo.texts(codes, "dc.type")) == (["mine"], ["Bare"])


@pytest.mark.parametrize("field", ["dc.source", ""])
def test_a_file_field_attaches_checks_and_replaces_its_file(repo, field):
    install({"letter": Input(field, "file", "Letter", options={"endings": ("txt",)})})
    uuid = repo.add()

    def attach(name):
        page = repo.client("admin").get(f"/items/{uuid}/edit")
        chooser = page.one(".gathering-file [type=file]").name
        return page.submit(
            files={chooser: (name, name.encode())}, press=f"add {chooser[:-4]}"
        ).submit()

    assert ".txt" in attach("letter.exe").text(".error")
    for name in ("first.txt", "second.txt"):
        attach(name)
        stored = repo.stored(uuid)
        assert [(f.name, f.first("dc.description")) for f in stored.files] == [(name, "Letter")]
        assert stored.metadata.get("dc.source") == ((Value(name),) if field else None)


@pytest.mark.parametrize("who", ["admin", "ann"])
def test_a_file_that_replaces_a_closed_one_stays_closed(repo, who):
    install({"letter": Input("dc.source", "file", "Letter")})
    grant(SYSTEM, repo.account("ann").uuid, "editor", "place", repo.collection)
    closed = {"policies": (Policy(start="2999-01-01"),), "reason": "A patent", "listed": False}
    uuid = repo.add({"dc.source": "old.txt"}, files=[replace(repo.file("old.txt"), **closed)])
    page = repo.client(who).get(f"/items/{uuid}/edit")
    chooser = page.one(".gathering-file [type=file]").name
    page.submit(files={chooser: ("new.txt", b"new")}, press=f"add {chooser[:-4]}").submit()
    [file] = repo.stored(uuid).files
    assert (file.name, {part: getattr(file, part) for part in closed}) == ("new.txt", closed)


def test_a_hidden_field_is_shown_is_not_read_and_fills_a_new_item(repo):
    install({"source": Input("dc.source", "hidden", default="Desk")})
    uuid = repo.add({"dc.source": "Old"})
    page = form(repo, uuid)
    assert page.text(".field-set-fixed .lines") == "Old"
    data = [*page.one("form.editor").form_values(), ("set", "dc.source"), ("dc.source-origin", "0")]
    page.client.post(page.url, MultiDict([*data, ("dc.source-0", "New")]))
    assert repo.texts(uuid, "dc.source") == ["Old"]
    new = page.client.get(f"/items/new?collection={repo.collection}").submit({"dc.title-0": "T"})
    assert repo.texts(new.url.rpartition("/")[2], "dc.source") == ["Desk"]


def test_a_restricted_tag_has_a_lock(repo):
    repo.lay_out(layout(box("main", Field("dc.subject", rendering="tag"))))
    uuid = repo.add({"dc.subject": ["Open", Value("Closed", level=1)]})
    chips = repo.client("admin").get(f"/items/{uuid}").texts(".tags li")
    assert chips == ["Open", "Closed Restricted"]


def test_a_single_title_takes_one_translation_in_each_language(repo):
    uuid = repo.add({"dc.type": "Bare", "dc.title": Value("Kelp", "en")})
    page = form(repo, uuid).submit(press="add dc.title")
    twice = page.submit({"dc.title-1": "Seaweed", "dc.title-1-language": "en"})
    assert "only one in each language" in twice.text(".error")
    page.submit({"dc.title-1": "Algas", "dc.title-1-language": "es"})
    assert repo.stored(uuid).metadata["dc.title"] == (Value("Kelp", "en"), Value("Algas", "es"))
