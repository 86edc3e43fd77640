import random

import pytest

from solander.errors import Report
from solander.formats.spreadsheet import read_sheets
from solander.formats.workbook import read_workbook
from solander.formats.workbook.sheets import LEVELS
from solander.formats.workbook.writer import write_workbook
from solander.site import current_site
from solander.site.documents import Key
from solander.site.layout.types import (
    BoxSpec,
    Cell,
    Field,
    FieldCell,
    FieldRow,
    FileFilter,
    Layout,
    Row,
    Security,
    Tab,
)
from solander.transfer.configuration import all_keys, layout_workbook, site_files
from tests.support.layouts import box, layout
from tests.support.processes import command
from tests.support.repo import SAMPLES, Repo, needs_samples

TEXTS = [
    "",
    "Plain",
    "=1+1",
    "007",
    "1.50",
    "é 京",
    "a, b",
    "y",
    "'quoted'",
    "A::B",
    "two\nlines",
    "_x0041_",
]
FIELDS = ["dc.title", "dc.subject", "dc.creator"]


class Maker(random.Random):
    def some(self, make, most=3, least=1):
        return tuple(make() for _ in range(self.randint(least, most)))

    def text(self):
        return self.choice(TEXTS)

    def flag(self):
        return self.random() < 0.5

    def guard(self, names):
        groups, fields = (
            tuple(self.sample(pool, self.randint(0, 2)))
            for pool in (["Staff", "A, B", "7"], FIELDS)
        )
        security = Security(self.choice(list(LEVELS.values())), groups, fields)
        return {
            "security": security,
            "alternative": self.choice(["", *names]),
            "condition": self.choice(["", "admin"]),
        }

    def field(self, member=False):
        looks = {name: self.text() for name in ("label", "style", "label_style", "value_style")}
        looks |= {
            "label_as_heading": self.flag(),
            "values_inline": self.flag(),
            "condition": self.choice(["", "owner"]),
        }
        kind = 0 if member else self.randrange(3)
        if kind == 2:
            return Field(
                rendering="attachment",
                files=FileFilter(
                    "ORIGINAL", self.choice(["", "dc.type"]), self.choice(["", "!x", "(a|b)"])
                ),
                **looks,
            )
        members = self.some(lambda: self.field(member=True), least=0) if kind else None
        rendering = "table" if kind else self.choice(["", "date", "link.email", "unknown"])
        return Field(
            self.choice(FIELDS),
            rendering=rendering,
            members=members,
            options=self.choice([{}, {"n": 1}]),
            **looks,
        )

    def layout(self):
        names = [f"box {n}" for n in range(self.randint(1, 4))]
        boxes = tuple(
            BoxSpec(
                name,
                self.choice(["METADATA", "METRICS", "Odd"]),
                self.text(),
                self.flag(),
                self.flag(),
                self.flag(),
                self.text(),
                metrics=self.some(lambda: self.choice(["view", "x"]), least=0),
                options=self.choice([{}, {"maxColumn": 4, "list": ("a",)}]),
                rows=self.some(
                    lambda: FieldRow(
                        self.some(lambda: FieldCell(self.some(self.field), self.text()), 2),
                        self.text(),
                    ),
                    2,
                    0,
                ),
                **self.guard(names),
            )
            for name in names
        )
        keys = self.sample(
            [(n, s) for n in ("a", "m::b") for s in ("", "x.y::z", "Thesis")], self.randint(1, 5)
        )
        tabs = tuple(
            Tab(
                name,
                self.text(),
                self.randint(-2, 5),
                self.flag(),
                subtype,
                rows=self.some(
                    lambda: Row(
                        self.some(lambda: Cell(self.some(lambda: self.choice(names)), self.text())),
                        self.text(),
                    ),
                    2,
                    0,
                ),
                **self.guard([key[0] for key in keys]),
            )
            for name, subtype in keys
        )
        return Layout(self.choice(["horizontal", "vertical"]), tabs, boxes)


def test_generated_layouts_survive_the_workbook(repo):
    maker = Maker(8)
    for _ in range(60):
        layouts, report = {entity: maker.layout() for entity in ("Person", "my type")}, Report()
        read = read_workbook(read_sheets(write_workbook(layouts, Report()), "x"), report)
        assert (report.errors, read.layouts) == ([], layouts)


def own_layouts():
    site = current_site()
    return {
        key: site.document(key)
        for key in all_keys(site)
        if key.kind == "layout" and site.is_own(key)
    }


@needs_samples
@pytest.mark.parametrize(
    "name",
    [
        "cris-2026",
        "cris-2021",
        "synsicris",
        "yaroslavl",
        *(
            f"checks/{n}"
            for n in (
                "valid-layout-with-3-tabs",
                "export-valid-layout-with-3-tabs",
                "missing-group-column",
                "invalid-group-value",
            )
        ),
    ],
)
def test_real_workbooks_survive_export_and_import(repo, tmp_path, name):
    counts = repo.load(SAMPLES / "layouts" / f"{name}.xls").counts
    before, data = own_layouts(), layout_workbook(current_site(), Report())
    assert Repo(repo.app, tmp_path / "other").load(data).counts == counts
    assert own_layouts() == before


def test_the_export_says_what_the_format_cannot_hold(repo):
    repo.lay_out(layout(box("b", "dc.title", condition="admin")))
    repo.lay_out(layout(box("b", "dc.title")), f"Publication.{repo.community}")
    repo.lay_out(layout(box("b", "dc.title")), "@home")
    layout_workbook(current_site(), report := Report())
    assert [one.where for one in report.warnings] == [
        "Layout: Home page",
        "Layout: Publication in Faculty",
        "box, CONDITION",
    ]


def test_the_site_export_is_taken_back_by_import(repo, tmp_path):
    repo.lay_out(layout(box("b", "dc.description", level="policy", groups=("Staff",))))
    repo.lay_out(Maker(1).layout())
    repo.publish("labels", "es", {"no": "Sí: ¿qué?", "1": "true"})
    repo.publish("settings", "site", {"site.name": "2026", "site.languages": ("no", "en")})
    before, folder = site_files(current_site()), tmp_path / "site"
    assert current_site().is_own(Key("restrictions", "Publication"))
    assert command(repo.path, "export", "site", folder).returncode == 0
    assert command(tmp_path / "other", "import", folder).returncode == 0
    Repo(repo.app, tmp_path / "other")
    assert site_files(current_site()) == before
    assert not current_site().is_own(Key("layout", "Person"))
    assert command(repo.path, "export", "layout", tmp_path / "layout.xlsx").returncode == 0
    assert command(tmp_path / "third", "import", tmp_path / "layout.xlsx").returncode == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "# Solander layout: Person\ntabs: [{name: a, colour: red}]",
            "unknown field `colour` - at `$.tabs[0]`",
        ),
        ("# Solander layout: Person\ntabs: [", "line 2"),
        ("# Solander layout: Person\ntabs: &a [*a]", "aliases"),
        ("# Solander layout: Person\ntabs: [{name: a, condition: 'x.y'}]", "layout Person, tab a"),
        ("# Solander spell: x\n{}", "knows no site document"),
    ],
)
def test_a_faulty_site_file_names_the_place(repo, text, message):
    [error] = repo.load(text).report.errors
    assert message in str(error)
