import pytest

from solander.access import Gate
from solander.access.system import SYSTEM
from solander.content.metrics import record_metric
from solander.content.people import add_group
from solander.errors import Invalid
from solander.site.layout.types import Field, FileFilter
from solander.store.metrics import Measure
from solander.store.records import GAP, Value
from tests.support.layouts import box, group, layout, tab
from tests.support.repo import link

PEOPLE = (None, "stranger", "member", "owner", "admin")


def who_sees(repo, uuid, field, people=PEOPLE):
    return {name for name in people if field in repo.seen(uuid, name).metadata}


@pytest.mark.parametrize(
    ("level", "expected"),
    [
        ("public", set(PEOPLE)),
        ("admin", {"admin"}),
        ("owner", {"owner"}),
        ("owner-admin", {"owner", "admin"}),
        ("policy", {"member"}),
        ("policy-admin", {"member", "admin"}),
    ],
)
@pytest.mark.parametrize("holder", ["box", "tab"])
def test_the_six_levels(repo, level, expected, holder):
    repo.account("member", "Staff")
    uuid = repo.add({"dc.description": "x"}, owner="owner")
    security = {holder: {"level": level, "groups": ("Staff",)}}
    repo.lay_out(
        layout(
            tab("t", "b", **security.get("tab", {})),
            box("b", "dc.description", **security.get("box", {})),
        )
    )
    assert who_sees(repo, uuid, "dc.description") == expected


def test_a_viewer_must_pass_both_tab_and_box_of_any_one_placement(repo):
    uuid = repo.add({"dc.description": "x"}, owner="owner")
    repo.account("member", "Staff")
    repo.lay_out(
        layout(
            tab("a", "mine", level="admin"),
            tab("b", "staff"),
            box("mine", "dc.description", level="owner"),
            box("staff", "dc.description", level="policy", groups=("Staff",)),
        )
    )
    assert who_sees(repo, uuid, "dc.description") == {"member"}


def test_a_group_policy_admits_members_of_nested_groups(repo):
    repo.account("member", "Inner")
    add_group(SYSTEM, "Inner", ["Middle"])
    add_group(SYSTEM, "Middle", ["Staff"])
    repo.lay_out(layout(box("b", "dc.description", level="policy", groups=("Staff",))))
    assert who_sees(repo, repo.add({"dc.description": "x"}), "dc.description") == {"member"}
    with pytest.raises(Invalid, match="inside itself"):
        add_group(SYSTEM, "Staff", ["Inner"])


@pytest.mark.parametrize(
    ("field", "names", "expected"),
    [
        ("cris.policy.eperson", "account", {"member"}),
        ("cris.policy.group", "group", {"member"}),
        ("crisfund.investigators", "profile", {"member"}),
        ("crisfund.investigators", "account", set()),
        ("cris.policy.eperson", "group", set()),
        ("dc.publisher", "account", set()),
    ],
)
def test_a_field_policy_goes_by_the_kind_of_its_authority(repo, field, names, expected):
    keys = {"account": repo.account("member", "Staff").uuid, "group": add_group(SYSTEM, "Staff")}
    keys["profile"] = repo.add(entity="Person", owner="member")
    uuid = repo.add({"dc.description": "x", field: link("Someone", keys[names], confidence=-1)})
    repo.lay_out(layout(box("b", "dc.description", level="policy", policy=(field,))))
    assert who_sees(repo, uuid, "dc.description") == expected


def test_a_field_in_no_box_is_visible_unless_hidden(repo):
    uuid = repo.add({"dc.source": "x", "dc.description.provenance": "y"}, owner="owner")
    assert who_sees(repo, uuid, "dc.source") == set(PEOPLE)
    assert who_sees(repo, uuid, "dc.description.provenance") == {"owner", "admin"}


def test_boxes_that_no_tab_holds_restrict_but_never_publish(repo):
    uuid = repo.add({"dc.description": "x", "person.email": "y"})
    loose = (box("closed", "dc.description", level="admin"), box("open", "person.email"))
    repo.lay_out(layout(tab("t", "b"), box("b", "dc.title"), *loose))
    assert (
        who_sees(repo, uuid, "dc.description") == who_sees(repo, uuid, "person.email") == {"admin"}
    )


def test_each_value_has_its_own_level(repo):
    repo.account("member", "Trusted")
    uuid = repo.add(
        {"dc.subject": [Value(str(level), level=level) for level in (2, 0, 1)]}, owner="owner"
    )
    seen = {
        name: "".join(v.text for v in repo.seen(uuid, name).metadata["dc.subject"])
        for name in PEOPLE
    }
    assert seen == {None: "0", "stranger": "0", "member": "01", "owner": "201", "admin": "201"}


def test_a_value_withheld_from_a_group_leaves_a_gap(repo):
    repo.lay_out(layout(box("b", group("crisrp.education", "crisrp.education.role"))))
    roles = [Value("a", level=2), Value("b"), Value("c", level=2)]
    uuid = repo.add({"crisrp.education": ["A", "B", "C"], "crisrp.education.role": roles})
    assert repo.seen(uuid).metadata["crisrp.education.role"] == (GAP, Value("b"))


def test_a_subtype_has_its_own_rules(repo):
    notes = box("notes", "dc.description")
    repo.lay_out(
        layout(tab("t", "notes"), tab("t", "notes", subtype="Thesis", level="admin"), notes)
    )
    assert who_sees(
        repo, repo.add({"dc.description": "x", "dc.type": "Thesis"}), "dc.description"
    ) == {"admin"}
    assert who_sees(
        repo, repo.add({"dc.description": "x", "dc.type": "Book"}), "dc.description"
    ) == set(PEOPLE)


def test_a_withdrawn_item_shows_nothing_but_to_administrators(repo):
    uuid = repo.add(owner="owner", files=[repo.file()], withdrawn=True)
    assert who_sees(repo, uuid, "dc.title") == {"admin"}
    assert repo.seen(uuid, "owner").files == ()
    assert not repo.seen(uuid, "owner").editable


def test_files_follow_their_boxes_and_pictures_their_source(repo):
    files = [
        repo.file("open.pdf"),
        repo.file("cv.pdf", fields={"dc.type": "cv"}),
        repo.file("unlisted.pdf", fields={"bitstream.hide": "yes"}),
        repo.file("license.txt", bundle="LICENSE"),
        *(
            repo.file(f"{name}.pdf.jpg", bundle="THUMBNAIL")
            for name in ("open", "cv", "unlisted", "gone")
        ),
    ]
    uuid = repo.add(files=files)
    repo.lay_out(
        layout(box("b", Field(files=FileFilter("ORIGINAL", "dc.type", "cv")), level="admin"))
    )
    assert [file.name for file in repo.seen(uuid).files] == ["open.pdf", "open.pdf.jpg"]
    assert len(repo.seen(uuid, "admin").files) == len(files)


def test_a_metric_needs_a_box_that_names_it_unless_there_is_no_metrics_box(repo):
    uuid = repo.add()
    for name in ("view", "scopusCitation", "unnamed"):
        record_metric(SYSTEM, uuid, Measure(name, 1, "2026-01-01"))

    def types(name=None):
        return {one.type for one in Gate(repo.viewer(name)).metrics(repo.seen(uuid, name))}

    cited = box("cited", type="METRICS", metrics=("scopusCitation",), level="owner")
    repo.lay_out(layout(box("used", type="METRICS", metrics=("view",)), cited))
    assert types() == {"view"}
    assert len(types("admin")) == 3
    repo.lay_out(layout(box("b", "dc.title")))
    assert types() == {"view", "unnamed"}  # what a deleted box restricted stays so


def test_a_visible_item_cannot_be_changed(repo):
    item = repo.seen(repo.add())
    with pytest.raises(TypeError):
        item.metadata["dc.title"] = ()
    with pytest.raises(AttributeError):
        item.editable = True
