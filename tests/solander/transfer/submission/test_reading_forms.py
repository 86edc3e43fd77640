import io

import pytest

from solander.access.system import SYSTEM
from solander.content.tree import create_node
from solander.site import current_site, versions
from solander.site.deposit.shelf import Shelf
from solander.site.deposit.types import Check, DepositMapping, Stage
from solander.site.documents import Key, shipped
from solander.site.drafts import draft_site
from tests.support.submission import (
    attempt,
    definition,
    documents,
    field,
    form,
    forms,
    inputs,
    load,
    pairs,
    processes,
    warned,
)

pytestmark = pytest.mark.usefixtures("repo")

COLOURS = pairs("colours", _="N/A", red="Red", blue="Blue")
TREE = """<node id="all" label="All"><isComposedBy><node id="a" label="Arts"><isComposedBy>
<node id="m" label="Music"><hasNote>Heard</hasNote></node><node id="m" label="Mime"/>
</isComposedBy></node></isComposedBy></node>"""


def one_field(*arguments, **options):
    outcome = load(forms(form("one", field(*arguments, **options)), lists=COLOURS))
    return inputs()[0], outcome


def steps_of(name="main"):
    shelf = Shelf(current_site())
    return [shelf.step(one) for one in shelf.process(name).steps]


def test_a_field_keeps_all_its_parts():
    one, outcome = one_field(
        "local.colour.main",
        "list",
        "<repeatable>true</repeatable><hint>Pick\n <b>one</b> &amp;"
        " go</hint><required>Say</required>"
        '<type-bind field="edm.type">Book, Map</type-bind><regex>/r.+/i</regex>',
        pairs="colours",
    )
    assert (one.widget, one.choices, one.hint) == (
        "checkboxes",
        "colours",
        "Pick <b>one</b> &amp; go",
    )
    assert (one.required, one.warning, one.types) == (True, "Say", ("Book", "Map"))
    assert (one.type_field, one.checks) == ("edm.type", (Check("pattern", "(?i)r.+"),))
    assert [c.value for c in current_site().value_list("colours").choices] == ["red", "blue"]
    assert outcome.counts == {"forms": 1, "lists": 1, "processes": 0}
    assert {"local.colour.main", "edm.type"} <= current_site().schema.fields.keys()
    assert warned(outcome, "local.colour.main is not in") == ["forms.xml line 2"]


def test_identical_fields_are_shared():
    load(forms(form("one", field()), form("two", field(), field(label="Other"))))
    shelf = Shelf(current_site())
    assert shelf.form("one").inputs == ["one-dc-title"]
    assert shelf.form("two").inputs == ["one-dc-title", "two-dc-title"]


@pytest.mark.parametrize(
    ("kind", "listed", "widget"),
    [("clarin-name", "", "name"), ("autocomplete", "", "text"), ("wheel", "colours", "select")],
)
def test_an_unknown_input_type_is_kept_and_reported(kind, listed, widget):
    one, outcome = one_field("dc.title", kind, pairs=listed)
    assert (one.widget, one.imported) == (widget, {"input-type": kind})
    assert warned(outcome, kind) == ["forms.xml line 2"]
    assert not attempt(forms(form("one", field("dc.title", kind))), strict=True).ok


@pytest.mark.parametrize(
    ("more", "limits"),
    [
        ("<visibility>workflow</visibility>", ("review", "hidden", "")),
        ("<visibility>submit</visibility><readonly>true</readonly>", ("deposit", "read-only", "")),
        ("<visibility>workflow</visibility><readonly>all</readonly>", ("review", "hidden", "")),
        ("<visibility>staff</visibility><readonly>true</readonly>", ("review", "hidden", "")),
        ("<readonly>submission</readonly>", ("review", "read-only", "")),
        ("<acl>policy=deny,action=read</acl>", ("both", "hidden", "admin")),
    ],
)
def test_a_limited_field_stays_limited(more, limits):
    one, _outcome = one_field("dc.title", "onebox", more)
    assert (one.scope, one.elsewhere, one.condition) == limits


def test_oddities_give_warnings_and_a_usable_form():
    required = "<required>Say</required>"
    odd = form(
        "one",
        field("dc.type", "dropdown", required, pairs="gone"),
        field("dc.subject", "onebox", '<vocabulary closed="true">lost</vocabulary>'),
        field("dc.rights", "onebox", required + "<readonly>all</readonly>"),
        field("dc.source", "onebox", "<regex>(</regex><sparkle>yes</sparkle>"),
        field("meta.a#b"),
        field("meta.a#b"),
        field("dc."),
        field("dc.creator", "group"),
    )
    outcome = load(forms(odd, form("empty"), form("two", field()), form("two", field("dc.date"))))
    assert [(one.metadata, one.widget, one.required) for one in inputs()] == [
        ("dc.type", "text", True),
        ("dc.subject", "text", False),
        ("dc.rights", "text", False),
        ("dc.source", "text", False),
        ("meta.a_b", "text", False),
        ("dc.creator", "text", False),
    ]
    lines = {
        "gone": 2,
        "lost": 3,
        "Nobody": 4,
        "pattern": 5,
        "sparkle": 5,
        "already": 7,
        "group": 9,
    }
    for words, line in lines.items():
        assert warned(outcome, words) == [f"forms.xml line {line}"]
    assert warned(outcome, "“empty” has no fields")
    assert warned(outcome, "“two” is defined twice")
    assert [one.metadata for one in inputs("two")] == ["dc.date"]


def test_groups_relations_and_complex_fields():
    relation = "<relation-field><relationship-type>isPartOf</relationship-type></relation-field>"
    funding = field("local.funding", "complex").replace(
        "<input-type>", '<input-type complex-definition-ref="fund">'
    )
    parts = '<definition name="fund"><input label="Funder"/><input label="Code"/></definition>'
    members = form("one-dc-creator", field("local.place"), field("dc.creator", "name"))
    load(forms(form("one", field("dc.creator", "group"), relation, funding), members, maps=parts))
    group, link, composite = inputs()
    shelf = Shelf(current_site())
    assert [shelf.input(name).metadata for name in group.members] == ["dc.creator", "local.place"]
    assert (link.widget, link.metadata) == ("link", "relation.isPartOf")
    assert current_site().schema.fields["relation.isPartOf"].links == ("@item",)
    assert composite.hint == "(Funder; Code)"


def test_a_member_that_nobody_sees_is_optional():
    group = field("dc.creator", "group", "<visibility>submit</visibility>")
    member = field("dc.creator", more="<required>Say</required><visibility>workflow</visibility>")
    outcome = load(forms(form("one", group), form("one-dc-creator", member)))
    assert warned(outcome, "Nobody sees") == ["forms.xml line 3"]
    assert not Shelf(current_site()).input(inputs()[0].members[0]).required


def test_translations_and_vocabularies():
    def written(label, red):
        subject = field("dc.subject", "twobox", "<vocabulary>arts</vocabulary>", label=label)
        return forms(form("one", subject), lists=pairs("colours", red=red))

    outcome = load(
        {
            "a/forms_fr.xml": written("Sujet", "Rouge"),
            "a/forms.xml": written("Subject", "Red"),
            "a/forms.dtd": "<!-- Rules -->\n<!ELEMENT anything EMPTY>",
            "a/v/arts.xml": TREE,
            "a/v/arts_fr.xml": TREE.replace("Arts", "Beaux-arts"),
            "a/v/LICENCES": "Free for all.",
        }
    )
    assert outcome.counts == {"forms": 1, "lists": 1, "processes": 0, "vocabularies": 1}
    [one] = inputs()
    assert (one.label, one.widget) == ({"": "Subject", "fr": "Sujet"}, "vocabulary")
    assert current_site().value_list("colours").choices[0].translations == {"fr": "Rouge"}
    arts, music, mime = current_site().value_list("arts").choices
    assert arts.translations == {"fr": "Beaux-arts"}
    assert (music.value, music.parent, music.note) == ("Arts::Music", "a", "Heard")
    assert mime.id != music.id


def test_old_files_have_pages_and_steps_in_place():
    paged = (
        f'<form name="one"><page number="2">{field("dc.date")}</page><page'
        f' number="1">{field()}</page></form>'
    )
    maps = '<form-map><name-map collection-handle="default" form-name="one"/></form-map>'
    classes = ["SkipInitialQuestionsStep", "DescribeStep", "OurUploadStep", "Stamp"]
    steps = [f"\n<step><class-name>a.{name}</class-name></step>" for name in classes]
    steps += [
        "<step><processing-class>a.LicenseStep</processing-class><workflow-editable>false</workflow-editable></step>"
    ]
    outcome = load({"f": forms(paged, maps=maps), "p": processes(main=steps)})
    shelf = Shelf(current_site())
    assert (shelf.form_name(), shelf.process_name()) == ("one", "main")
    assert [page.inputs for page in shelf.form("one").pages] == [["one-dc-title"], ["one-dc-date"]]
    assert [(step.type, step.scope) for step in steps_of()] == [
        ("describe", "both"),
        ("upload", "both"),
        ("a.Stamp", "both"),
        ("licence", "deposit"),
    ]
    assert warned(outcome, "class “a.Stamp”") == ["p line 5"]


def test_new_steps_name_their_forms_and_loose_ends_are_left_out():
    steps = [
        definition(
            "one", "DescribeStep", "<heading>submit.progressbar.describe.the_work</heading>"
        ),
        definition("gone", "DescribeStep"),
        definition("ours", "Special", "<type>license</type><scope>workflow</scope>"),
    ]
    outcome = load(
        {
            "p": processes(*steps, main=["one", "gone", "ours", "no"]),
            "f": forms(form("one", field())),
        }
    )
    first, second = steps_of()
    assert (first.options, first.heading) == ({"form": "one"}, "The work")
    assert (second.type, second.scope) == ("licence", "review")
    assert warned(outcome, "no form “gone”") == ["p line 3"]
    assert warned(outcome, "no step “no”")


def test_a_mapping_waits_for_its_handle(repo):
    maps = '<name-map community-handle="10.5/77" submission-name="main"/>'
    load(processes(definition("files", "UploadStep"), maps=maps, main=["files"]))
    top = create_node(SYSTEM, "community", None, {"dc.title": "Later"}, handle="10.5/77")
    below = create_node(SYSTEM, "collection", top, {"dc.title": "Below"})
    elsewhere = repo.collection
    assert Shelf(current_site(), below).process_name() == "main"
    assert Shelf(current_site(), elsewhere).process_name() == "standard"


def test_a_process_for_an_entity_type_needs_a_collection_that_names_it(repo):
    maps = '<name-map collection-entity-type="Publication" submission-name="main"/>'
    load(processes(definition("files", "UploadStep"), maps=maps, main=["files"]))
    place = repo.collection
    assert Shelf(current_site(), place).process_name() == "standard"
    repo.publish("mapping", f"site@{place}", DepositMapping(entity="Publication"))
    assert Shelf(current_site(), place).process_name() == "main"


def test_an_import_leaves_alone_what_others_use(repo):
    repo.publish(
        "mapping", "site", DepositMapping("standard", "standard", review=(Stage("Check"),))
    )
    load(forms(form("one", field(), field("dc.date")), form("two", field())))
    files = {
        "f": forms(form("one", field(label="New"))),
        "p": processes(
            definition("upload", "UploadStep", "<heading>Files</heading>"), main=["upload"]
        ),
    }
    load(files)
    assert [inputs(name)[0].label for name in ("one", "two")] == ["New", "Label"]
    assert Key("input", "one-dc-date") not in documents()
    assert documents()[Key("step", "upload")] == shipped(Key("step", "upload"))
    assert steps_of()[0].heading == "Files"
    assert Shelf(current_site()).mapped("review") == (Stage("Check"),)
    before = versions.releases()
    load(files)
    assert versions.releases() == before


def test_broken_xml_names_its_line_and_changes_nothing():
    before = documents()
    outcome = attempt(
        {"good.xml": forms(form("one", field())), "bad.xml": "<item-submission>\n<a></b>"}
    )
    assert [fault.where for fault in outcome.report.errors] == ["bad.xml line 2"]
    assert documents() == before
    assert not attempt({"forms.dtd": "<!ELEMENT a EMPTY>"}).ok


def test_no_entity_or_dtd_is_loaded(tmp_path):
    (tmp_path / "word").write_text("private")
    (tmp_path / "a.dtd").write_text('<!ENTITY word "private">')
    body = forms(form("one", field(label="&word;")))
    outside = f'[<!ENTITY word SYSTEM "{(tmp_path / "word").as_uri()}">]'
    for doctype in (outside, f'SYSTEM "{(tmp_path / "a.dtd").as_uri()}"'):
        outcome = attempt(f"<!DOCTYPE input-forms {doctype}>{body}")
        assert not outcome.ok
        assert "private" not in repr((outcome.report, documents()))
    load(f'<!DOCTYPE input-forms [<!ENTITY word "Own">]>{body}')
    assert inputs()[0].label == "Own"


def test_the_browser_uploads_into_the_draft(repo):
    files = {
        "submission-forms.xml": forms(form("one", field("local.mood"))),
        "item-submission.xml": processes(definition("one", "DescribeStep"), main=["one"]),
    }
    client = repo.client("admin")
    [token, *_others] = client.get("/admin/files").attributes("value", "[name=csrf_token]")
    uploads = [(io.BytesIO(text.encode()), name) for name, text in files.items()]
    page = client.post("/admin/files", {"csrf_token": token, "file": uploads})
    assert "Forms: 1 · Value lists: 0 · Processes: 1" in page.text("#report")
    assert Shelf(current_site()).form("one") is None
    assert Shelf(draft_site()).process_name() == "main"
    assert "local.mood" in draft_site().schema.fields
