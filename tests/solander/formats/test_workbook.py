import pytest

from solander.content.people import group_names
from solander.site import current_site
from solander.site.layout.types import FileFilter, Security
from tests.support.layouts import spreadsheet, workbook


def places(faults):
    return [fault.where for fault in faults]


def publication():
    return current_site().layout("Publication")


def test_rows_cells_and_members_come_in_their_order(repo):
    outcome = repo.load(
        workbook(
            tab=[
                {"PRIORITY": "5"},
                {"ENTITY": "Publication.text::a.b", "PRIORITY": 6.0, "LEADING": "Yes"},
            ],
            tab2box=[
                {"ROW": 10, "BOXES": "details , MORE"},
                {"ROW": "9", "ROW_STYLE": "r"},
                {"ROW": 9, "CELL_STYLE": "c"},
            ],
            box=[{}, {"SHORTNAME": "more", "TYPE": "METRICS", "OPTIONS": '{"maxColumn": 2}'}],
            box2metadata=[
                {"ROW": 7, "METADATA": " dc.subject "},
                {
                    "CELL": 2,
                    "FIELDTYPE": "METADATAGROUP",
                    "METADATA": "dc.contributor.author",
                    "RENDERING": "table",
                },
                {
                    "FIELDTYPE": "BITSTREAM",
                    "METADATA": "dc.type",
                    "VALUE": "logo",
                    "BUNDLE": "ORIGINAL",
                    "RENDERING": "thumbnail",
                },
            ],
            metadatagroups=[{"METADATA": "oairecerif.author.affiliation"}, {}],
            box2metrics=[{"BOX": "more", "METRIC_TYPE": "view, download"}],
        ),
        strict=True,
    )
    assert (outcome.report.errors, outcome.counts) == ([], {"tabs": 2, "boxes": 2, "fields": 3})
    plain, variant = publication().tabs
    assert (variant.subtype, variant.priority, variant.leading, variant.rows) == (
        "text::a.b",
        6,
        True,
        plain.rows,
    )
    assert [(row.style, [cell.boxes for cell in row.cells]) for row in plain.rows] == [
        ("r", [("details",), ("details",)]),
        ("", [("details", "more")]),
    ]
    details, more = publication().boxes
    picture, authors, subject = details.fields
    assert picture.files == FileFilter("ORIGINAL", "dc.type", "logo")
    assert [member.metadata for member in authors.members] == [
        "oairecerif.author.affiliation",
        "dc.contributor.author",
    ]
    assert subject.metadata == "dc.subject"
    assert (more.metrics, more.options) == (("view", "download"), {"maxColumn": 2})


def test_policies_and_alternatives(repo):
    lines = [{"GROUP": "Staff", "ALTERNATIVE_TO": "teaser"}, {"METADATA": "local.readers.group"}]
    repo.load(workbook(box=[{"SECURITY": "CUSTOM DATA"}, {"SHORTNAME": "teaser"}], boxpolicy=lines))
    details = publication().boxes[0]
    assert details.security == Security("policy", ("Staff",), ("local.readers.group",))
    assert details.alternative == "teaser"
    assert "Staff" in group_names()
    assert current_site().schema.fields["local.readers.group"].links == ("@group",)


def test_every_fault_is_reported_at_once_and_nothing_changes(repo):
    before = current_site().stamp
    outcome = repo.load(
        workbook(
            tab=[{"SECURITY": "OPEN", "PRIORITY": "first"}],
            tab2box=[{"ROW_STYLE": "a"}, {"ROW_STYLE": "b"}],
            box=[{"MINOR": ""}, {"SHORTNAME": "Details", "LABEL": "Another"}],
            box2metadata=[
                {"FIELDTYPE": "FILE"},
                {"BUNDLE": "ORIGINAL", "METADATA": "new.field"},
                {"FIELDTYPE": "BITSTREAM", "VALUE": "([)", "RENDERING": "date"},
                {"METADATA": "", "RENDERING": "identifier"},
            ],
            tabpolicy=[{}],
            box2metrics=None,
        )
    )
    assert places(outcome.report.errors) == [
        "box row 2, MINOR",
        "box row 3, SHORTNAME",
        "box2metadata row 2, FIELDTYPE",
        "box2metadata row 3, BUNDLE",
        "box2metadata row 4, BUNDLE",
        "box2metadata row 4, RENDERING",
        "box2metadata row 4, VALUE",
        "box2metadata row 5, METADATA",
        "box2metadata row 5, RENDERING",
        "box2metrics",
        "tab row 2, PRIORITY",
        "tab row 2, SECURITY",
        "tab2box row 3, ROW_STYLE",
        "tabpolicy row 2, METADATA",
    ]
    assert current_site().stamp == before


@pytest.mark.parametrize(
    ("sheets", "place"),
    [
        ({"box": [{"TYPE": "CAROUSEL"}]}, "box row 2, TYPE"),
        ({"box2metadata": [{"RENDERING": "sparkle"}]}, "box2metadata row 2, RENDERING"),
        ({"box2metadata": [{"RENDERING": "valuepair.colours"}]}, "box2metadata row 2, RENDERING"),
        ({"box2metadata": [{"METADATA": "local.colour"}]}, "box2metadata row 2, METADATA"),
        ({"box2metadata": [{}, {"BOX": "nowhere"}]}, "box2metadata row 3, BOX"),
        ({"tab2box": [{"BOXES": "details, nowhere"}]}, "tab2box row 2, BOXES"),
        ({"tab": [{}, {"ENTITY": "Spaceship"}]}, "tab row 3, ENTITY"),
        ({"tabpolicy": [{"GROUP": "Nobody"}]}, "tabpolicy row 2, GROUP"),
        ({"tab": [{"LEADING": None}]}, "tab row 1, LEADING"),
    ],
)
def test_an_unknown_name_is_a_warning_and_when_strict_an_error(repo, sheets, place):
    assert places(repo.load(workbook(**sheets), strict=True).report.errors) == [place]
    outcome = repo.load(workbook(**sheets))
    assert outcome.ok
    assert place in places(outcome.report.warnings)
    page = repo.client("admin").get(f"/items/{repo.add()}")
    assert (page.attributes("data-box"), page.all("[data-failed]")) == (["details"], [])


def test_the_same_box_twice_is_one_box(repo):
    outcome = repo.load(workbook(box=[{}, {}]), strict=True)
    assert (outcome.counts["boxes"], places(outcome.report.warnings)) == (
        1,
        ["box row 3, SHORTNAME"],
    )


def test_the_format_of_2021(repo):
    old = {"BOXES": None, "ROW": None, "ROW_STYLE": None}
    boxes = [
        {"SHORTNAME": name, "NEWROW": new, "CONTAINER": None}
        for name, new in zip("cba", "yny", strict=True)
    ]
    sheets = {"tab2box": [old | {"BOX": name} for name in "abc"], "box": boxes, "box2metadata": []}
    assert repo.load(workbook(**sheets), strict=True).ok
    assert [[cell.boxes for cell in row.cells] for row in publication().tabs[0].rows] == [
        [("a",), ("b",)],
        [("c",)],
    ]
    assert all(box.container for box in publication().boxes)


def test_a_workbook_replaces_the_whole_layout(repo):
    repo.load(workbook())
    repo.load(
        workbook(
            **{sheet: [{"ENTITY": "Person"}] for sheet in ("tab", "tab2box", "box", "box2metadata")}
        )
    )
    assert [tab.name for tab in publication().tabs][:2] == ["heading", "details"]


@pytest.mark.parametrize(
    "data", [b"PK\x03\x04 cut short", b"\xd0\xcf\x11\xe0" + bytes(600), spreadsheet({"x": []})]
)
def test_what_is_no_workbook_is_refused(repo, data):
    assert repo.load(data).report.errors
