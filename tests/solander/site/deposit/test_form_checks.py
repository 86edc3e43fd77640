import pytest

from solander.access.system import SYSTEM
from solander.content.configuration import publish
from solander.errors import Invalid, Report
from solander.site import current_site
from solander.site.checks import check_documents
from solander.site.deposit.shelf import own_key
from solander.site.deposit.types import Check, DepositMapping, Input, RecordRule
from solander.site.differences import differences
from solander.site.documents import Key
from tests.support.designing import block, documents, form, listed, page

NOTE = Input("dc.description", label="Note")
NOBODY = "is required, but nobody can fill it in."


def needed(**parts):
    return Input("dc.description", required=True, **parts)


@pytest.mark.parametrize(
    ("named", "message"),
    [
        ({"x": Input("dc.nonsense")}, "The metadata registry has no field dc.nonsense."),
        ({"x": Input()}, "It names no metadata field."),
        ({"x": Input("dc.type", "select", choices="gone")}, "There is no value list “gone”."),
        ({"x": Input("dc.type", condition="a ==")}, "cannot be read at character"),
        ({"x": Input("dc.type", checks=(Check("pattern", "(a"),))}, "not a regular expression"),
        ({"x": Input("dc.type", checks=(Check("length", "9-1"),))}, "Write a length as"),
        ({"x": Input("dc.type", "group")}, "A group needs at least one member."),
        ({"x": Input("dc.type", "group", members=("x",))}, "cannot be a member of itself"),
        ({"x": form("gone")}, "There is no field “gone”."),
        ({"x": form(block("info", text="Hello"))}, "It has no fields."),
        ({"n": NOTE, "x": form(block("tab", "n"))}, "“Page” cannot hold “Tab”."),
        ({"n": NOTE, "x": form(block("section", "n", condition="("))}, "cannot be read"),
        ({"n": NOTE, "x": form("n", rules=(RecordRule("1 > 2", "No"),))}, "No deposit can meet"),
        ({"x": needed(widget="hidden")}, f"{NOBODY} It is hidden"),
        ({"x": needed(condition="admin and false")}, f"{NOBODY} Its condition never holds."),
        ({"none": listed(""), "x": needed(widget="radio", choices="none")}, "Its list is empty."),
        ({"n": needed(), "x": form(block("section", "n", condition="false"))}, NOBODY),
        (
            {"n": needed(scope="review"), "x": Input("", "group", scope="deposit", members=("n",))},
            NOBODY,
        ),
    ],
)
def test_what_stops_publishing(repo, named, message):
    with pytest.raises(Invalid) as caught:
        publish(SYSTEM, documents(**named))
    [fault] = caught.value.faults
    assert fault.where.endswith(": x")
    assert message in fault.message


@pytest.mark.parametrize(
    ("named", "message"),
    [
        ({"x": Input("dc.type", "lookup")}, "There is no widget “lookup”. It is drawn as text."),
        ({"x": Input("dc.type", checks=(Check("odd"),))}, "There is no validator “odd”."),
        ({"x": Input("dc.type", vocabulary="gone")}, "There is no vocabulary “gone”."),
        ({"x": Input("dc.type", "select")}, "Its widget needs a list."),
        ({"x": Input("dc.type", condition='has("dc.typo")')}, "has no field dc.typo"),
        (
            {"q": listed("isbn", "odd"), "x": Input("dc.identifier", "qualifier", choices="q")},
            "odd",
        ),
        ({"n": NOTE, "x": form("n", "n")}, "“Note” stands in it twice."),
        ({"n": NOTE, "x": form(page("n"), page())}, "Page 2 is empty."),
    ],
)
def test_what_leaves_a_form_usable_is_a_warning(repo, named, message):
    [warning] = publish(SYSTEM, documents(**named)).warnings
    assert message in warning.message


def test_the_shipped_forms_and_fields_have_no_fault(repo):
    site, report = current_site(), Report()
    keys = [Key(kind, name) for kind in ("form", "input") for name in site.names(kind)]
    check_documents(site, {key: site.document(key) for key in keys}, report)
    assert keys
    assert (report.errors, report.warnings) == ([], [])


def test_emptying_a_list_is_refused_where_a_required_field_needs_it(repo):
    publish(SYSTEM, documents(kinds=listed("a"), x=needed(widget="select", choices="kinds")))
    with pytest.raises(Invalid, match="Its list is empty"):
        publish(SYSTEM, {own_key("list", "kinds", repo.collection): listed()})


@pytest.mark.parametrize("gone", [Key("input", "n"), Key("list", "kinds"), Key("form", "f")])
def test_what_a_collection_still_uses_cannot_be_deleted(repo, gone):
    publish(SYSTEM, documents(kinds=listed("a"), n=Input("dc.type", choices="kinds"), f=form("n")))
    repo.publish("mapping", f"site@{repo.collection}", DepositMapping(form="f"))
    with pytest.raises(Invalid, match="still used") as caught:
        publish(SYSTEM, {gone: None})
    assert len(caught.value.faults) == 1


def test_a_copy_can_be_deleted_while_the_shared_one_stands_behind_it(repo):
    copy = own_key("input", "n", repo.collection)
    publish(SYSTEM, {**documents(n=NOTE, f=form("n")), copy: Input("dc.description")})
    before = current_site()
    publish(SYSTEM, {copy: None})
    assert differences(copy, before, current_site()) == [
        "This copy is deleted, so the shared one applies again.",
        "Note: the label changes from none to “Note”.",
    ]


def told(old, new):
    [key] = documents(x=new)
    fields = documents(**{name: Input("dc.title", label=name.upper()) for name in "abcd"})
    site = current_site().with_documents(fields)
    return differences(key, site.with_documents({key: old}), site.with_documents({key: new}))


def test_the_differences_of_a_form(repo):
    old = form(page("a", "b", "c", heading="One"), page(block("info", text="Hi"), heading="Two"))
    second = page(
        block("info", text="Hello"), block("fieldset", "c", "d", text="More"), heading="Two"
    )
    new = form(page("b", "a", heading="One"), second, rules=(RecordRule("admin", "No"),))
    assert told(old, new) == [
        "Information “Hello”: the text changes from “Hi” to “Hello”.",
        "Fieldset “More” is added to Page “Two”.",
        "Field “C” now stands in Fieldset “More”.",
        "Field “D” is added to Fieldset “More”.",
        "Page “One” now has this order: Field “B”, Field “A”.",
        "The rule “admin” is added.",
    ]
    assert told(form("a", "b", "c"), form(block("row", "a", "b"))) == [
        "Field “C” is taken out.",
        "Page “1” has other fields side by side.",
    ]


def test_the_differences_of_a_field(repo):
    new = Input("dc.description", label={"": "Note", "de": "Notiz"}, scope="review")
    assert told(NOTE, new) == [
        "Note: the label in de changes from none to “Notiz”.",
        "Note: who fills it in changes from “Depositors and reviewers” to “Reviewers only”.",
    ]
