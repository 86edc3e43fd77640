import json
import random

import pytest
from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content.configuration import publish
from solander.errors import Report
from solander.formats.submission.extras import EXTRAS
from solander.site import current_site, versions
from solander.site.deposit.shelf import Shelf, handle_key, own_key
from solander.site.deposit.types import (
    Block,
    Check,
    DepositMapping,
    Form,
    FormPage,
    Input,
    Process,
    Stage,
    StepSpec,
)
from solander.site.documents import Key
from solander.site.lists import Choice, ValueList
from solander.transfer.configuration import site_files
from tests.support.processes import command
from tests.support.repo import Repo, needs_samples
from tests.support.submission import (
    FOLDERS,
    assert_valid,
    attempt,
    documents,
    export,
    inputs,
    load,
    sample,
    warned,
    xml_alone,
)

WORDS = ["Plain", "é 京", "a < b & c", '"quoted"', "]]>", "<b>bold</b>", "--"]
ODD = [*WORDS, "", " two\nlines ", "bell\x07"]
FIELDS = ["dc.title", "dc.subject", "dc.description.abstract", "dc.publisher"]


@pytest.fixture
def afresh(repo, tmp_path):
    """Turns to another, empty repository."""
    numbers = iter(range(100))
    return lambda: Repo(repo.app, tmp_path / f"other{next(numbers)}")


def page_of(*names):
    return FormPage(blocks=tuple(Block(input=name) for name in names))


def site_xml_can_carry(chance):
    def text():
        own, other = chance.sample(WORDS, 2)
        return chance.choice([own, {"": own, "fr": other}])

    def made_input():
        widget = chance.choice(["text", "textarea", "date", "select", "vocabulary", "name", "tags"])
        required, scope = chance.random() < 0.4, chance.choice(["both", "deposit"])
        return Input(
            chance.choice(FIELDS),
            widget,
            text(),
            text(),
            required=required,
            warning=text() if required else "",
            repeatable=chance.random() < 0.5,
            choices="pairs" if widget == "select" else "",
            vocabulary="tree" if widget == "vocabulary" else "",
            scope=scope,
            elsewhere="hidden" if scope == "both" else chance.choice(["hidden", "read-only"]),
            types=chance.choice([(), ("Book", "Map")]),
            checks=chance.choice([(), (Check("pattern", "[a-z<]+"),)]),
        )

    made = {Key("input", f"in{n}"): made_input() for n in range(6)}
    for name in ("one", "two"):
        a, b, c, d = chance.sample([key.name for key in made if key.kind == "input"], 4)
        row = FormPage(blocks=(Block("row", blocks=page_of(c, d).blocks),))
        made[Key("form", name)] = Form(pages=(page_of(a, b), row)[: chance.randint(1, 2)])
    tree = (Choice("A", "A", "1", note=chance.choice(WORDS)), Choice("A::B", "B", "2", "1"))
    return made | {
        Key("list", "pairs"): ValueList(
            tuple(Choice(w, w, translations={"fr": f"{w}!"}) for w in WORDS)
        ),
        Key("list", "tree"): ValueList(tree),
    }


def any_site(chance):
    made = site_xml_can_carry(chance)
    for key in [key for key in made if key.kind == "input"]:
        made[key] = replace(
            made[key],
            label=chance.choice([*filter(None, ODD), {"de": "Nur"}]),
            hint=chance.choice(ODD),
            warning="",
            condition=chance.choice(["", "admin", 'has("dc.title")']),
            checks=chance.choice([(), (Check("length", "1-9", "Too long"),)]),
        )
    boxed = Block(
        "fieldset",
        text="Box",
        blocks=(Block("info", text=chance.choice(WORDS)), Block(input="both")),
    )
    name = chance.choice(["my thèse", "one.page2", "京", "upload"])
    return made | {
        Key("input", "a"): Input("dc.contributor.author", "name", "Name"),
        Key("input", "b"): Input("dc.source", label="Source"),
        Key("input", "both"): Input("dc.contributor.author", "group", "Both", members=("a", "b")),
        Key("form", name): Form("Named", (FormPage("First", (boxed,)), page_of("in0"))),
        Key("step", "own"): StepSpec("describe", "Own", options={"form": name}),
        Key("process", "my own"): Process(
            "Own", tuple(chance.sample(["own", "verify", "upload", "describe"], 3))
        ),
        Key("mapping", "site"): DepositMapping(
            "my own", "one", {"Book": "two"}, review=(Stage("Check"),)
        ),
        handle_key("10.5/a-1"): DepositMapping(form="two"),
    }


def spelled_out(names):
    """Forms without the names of their inputs, which XML does not hold."""
    shelf = Shelf(current_site())

    def part(name):
        one = shelf.input(name)
        return replace(one, members=tuple(map(part, one.members)), imported={})

    def block(one):
        return part(one.input) if one.input else [block(inner) for inner in one.blocks]

    return {
        name: [[block(one) for one in page.blocks] for page in shelf.form(name).pages]
        for name in names
    }


@pytest.mark.parametrize("seed", range(8))
def test_the_xml_alone_gives_the_same_forms(afresh, seed):
    publish(SYSTEM, made := site_xml_can_carry(random.Random(seed)))
    before, files = spelled_out(["one", "two"]), export()
    afresh()
    load(xml_alone(files))
    assert spelled_out(["one", "two"]) == before
    for name in ("pairs", "tree"):
        assert current_site().value_list(name) == made[Key("list", name)]


@pytest.mark.parametrize("seed", range(8))
def test_export_then_import_gives_the_same_documents(afresh, seed):
    publish(SYSTEM, any_site(random.Random(seed)))
    before, files, releases = documents(), export(), versions.releases()
    load(files)
    assert versions.releases() == releases
    afresh()
    assert not warned(load(files), "edited")
    assert documents() == before


@needs_samples
@pytest.mark.parametrize("seed", [None, *range(4)])
def test_shipped_and_designed_forms_are_valid_xml(repo, seed):
    if seed is not None:
        publish(SYSTEM, any_site(random.Random(seed)))
    assert_valid(export())


@needs_samples
@pytest.mark.parametrize("folder", FOLDERS)
def test_a_real_site_goes_in_and_out(afresh, folder):
    counts = load(sample(folder)).counts
    assert (counts["forms"], counts["lists"], counts["processes"]) == FOLDERS[folder]
    before, releases = documents(), versions.releases()
    load(sample(folder))
    assert versions.releases() == releases
    names = [key.name for key in before if key.kind == "form" and current_site().is_own(key)]
    spelled, files = spelled_out(names), export()
    assert_valid(files)
    afresh()
    load(files)
    assert documents() == before
    if folder != "lindat":  # whose acl, defaults and bindings are not in DSpace's DTD
        afresh()
        load(xml_alone(files))
        assert spelled_out(names) == spelled


def test_an_export_of_the_site_holds_every_kind(afresh):
    publish(SYSTEM, any_site(random.Random(1)))
    before, files = documents(), site_files(current_site())
    afresh()
    load({str(path): text for path, text in files.items()})
    assert documents() == before


@pytest.fixture
def designed(repo):
    staff = Input("dc.source", label="Staff note", condition="admin", default="None")
    publish(
        SYSTEM,
        {
            Key("input", "name"): Input("dc.title", label="Name", checks=(Check("length", "3-9"),)),
            Key("input", "staff"): staff,
            Key("form", "one"): Form(pages=(page_of("name", "staff"),)),
            Key("mapping", "site"): DepositMapping("standard", "one", review=(Stage("Check"),)),
        },
    )


def test_the_export_says_what_is_lost_and_shows_no_more(designed, afresh):
    files = export(report := Report())
    losses = {fault.where: fault.message for fault in report.warnings}
    assert "default, condition" in losses["input staff"]
    assert "checks" in losses["input name"]
    assert "review" in losses["mapping site"]
    assert "no step “verify”" in losses["step verify"]
    assert "form one" not in losses
    afresh()
    load(xml_alone(files))
    assert (inputs()[1].scope, inputs()[1].elsewhere) == ("review", "hidden")


def test_an_edit_of_the_xml_wins_over_the_extras(designed, afresh):
    files = export()
    files["submission-forms.xml"] = files["submission-forms.xml"].replace(b">Name<", b">Title<")
    files["item-submission.xml"] = files["item-submission.xml"].replace(b'<step id="upload"/>', b"")
    afresh()
    assert warned(load(files), "edited") == [EXTRAS]
    shelf = Shelf(current_site())
    assert (inputs()[0].label, inputs()[0].checks) == ("Title", (Check("length", "3-9"),))
    assert "upload" not in shelf.process().steps
    assert shelf.mapped("review") == (Stage("Check"),)


@pytest.mark.parametrize("rest", [{"profile/reader": {}}, {"form/one": {"pages": 3}}, 3])
def test_damaged_extras_are_refused(designed, rest):
    files = export()
    files[EXTRAS] = json.dumps(json.loads(files[EXTRAS]) | {"rest": rest})
    [fault] = attempt(files).report.errors
    assert fault.where.startswith(EXTRAS)


def test_a_collection_s_own_copy_is_mapped_to_its_handle(designed, repo, afresh):
    publish(SYSTEM, {own_key("input", "name", repo.collection): Input("dc.title", label="Ours")})
    handle, files = current_site().tree.nodes[repo.collection].handle, export()
    afresh()
    load(xml_alone(files))
    shelf = Shelf(current_site())
    steps = shelf.process(current_site().document(handle_key(handle)).process).steps
    [name] = filter(None, (shelf.step(step).options.get("form") for step in steps))
    assert (inputs(name)[0].label, inputs()[0].label) == ("Ours", "Name")


def test_the_commands_write_and_read_a_folder(designed, repo, tmp_path):
    folder = tmp_path / "forms"
    folder.mkdir()
    (folder / "submission-forms_de.xml").write_bytes(export()["submission-forms.xml"])
    (folder / "theirs.xml").write_text("<node/>")
    assert "input staff" in command(repo.path, "export", "forms", folder).stderr
    assert not (folder / "submission-forms_de.xml").exists()
    (folder / "theirs.xml").unlink()
    done = command(tmp_path / "other", "import", folder, "--json")
    assert json.loads(done.stdout)["counts"]["forms"] == 1
