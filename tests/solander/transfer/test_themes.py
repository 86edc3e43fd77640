import pytest
from click.testing import CliRunner

from solander.access.system import SYSTEM
from solander.cli import cli
from solander.site import current_site
from solander.site.themes.types import ABOVE, RULES, theme_key
from solander.transfer.importing import run_import
from solander.transfer.sources import Choices, Source
from tests.support.repo import SAMPLES, Repo, needs_samples
from tests.support.themes import SVG, css_of, logo_of, png, put_on_server, put_theme, zipped

XCONF = """<?xml version="1.0"?>
<xmlui><aspects><aspect name="Browse" path="resource://aspects/Browse/"/></aspects><themes>
<theme name="Old Maps" handle="{handle}" path="Ext/MápRoom/"/>
<theme name="Again" handle="{handle}" path="Other/"/>
<theme name="Later" handle="99/1" path="Later/"/>
<theme name="Lists" regex="community-list" path="Lists/"/>
<theme name="Both" handle="99/2" regex="browse" path="Both/"/>
<theme name="Mirage" regex=".*" path="Mirage/"/>
</themes></xmlui>"""


def run(data, *arguments):
    result = CliRunner().invoke(cli, ["--data", str(data), *map(str, arguments)])
    assert result.exit_code == 0, result.output


def test_a_rule_takes_effect_once_its_theme_is_installed_and_others_are_reported(repo):
    url, handle = (
        f"/collections/{repo.collection}",
        current_site().tree.nodes[repo.community].handle,
    )
    outcome = repo.load(XCONF.format(handle=handle))
    assert outcome.counts == {"theme_rules": 2}
    told = {one.where.removeprefix("in line "): one.message for one in outcome.report.warnings}
    assert list(told) == list("345678")
    for line, words in {
        "3": "Old Maps / MápRoom",
        "5": "handle 99/1",
        "6": "community-list",
    }.items():
        assert words in told[line]
    assert css_of(repo.client().get(url)) == ""
    put_on_server(repo, "map-room", {"a.css": "a { top: 1px }"})
    assert (css_of(repo.client().get(url)), css_of(repo.client().get("/"))) == (
        "a { top: 1px }",
        "",
    )
    put_theme(repo, "old-maps", css="a { top: 2px }")
    assert css_of(repo.client().get(url)) == "a { top: 2px }"
    page = repo.client("admin").get("/admin/themes")
    assert "It applies." in page.texts("#rules tbody tr")[0]
    page.submit(selector="#rules", press="forget 99/1")
    assert "99/1 no longer gets" in page.client.get("/admin/draft").text()
    assert not repo.load(XCONF.format(handle=handle), strict=True).ok


@needs_samples
def test_the_rules_of_a_real_site(repo):
    outcome = repo.load(SAMPLES / "themes" / "texas-am-xmlui.xconf")
    assert (outcome.counts, len(current_site().document(RULES))) == ({"theme_rules": 14}, 14)
    assert sum("is for every page" in one.message for one in outcome.report.warnings) == 1


@pytest.mark.parametrize("target", ["harbour", "any.zip"])
def test_a_theme_goes_to_another_site_as_a_folder_or_an_archive(repo, tmp_path, target):
    put_theme(repo, "harbour", {"gone.css": b"a {}"})
    run(repo.path, "export", "theme", tmp_path / target, "--name", "harbour")
    put_theme(
        repo, "harbour", {"art/p.png": png(), "e.css": b""}, title={"": "Port", "es": "Puerto"}
    )
    theme = current_site().document(theme_key("harbour"))
    run(repo.path, "export", "theme", tmp_path / target, "--name", "harbour")
    run(tmp_path / "other", "import", tmp_path / target)
    assert current_site().document(theme_key("harbour")) == theme


@pytest.mark.parametrize("way", ["folder", "browser"])
def test_an_export_of_the_site_carries_themes_with_their_files(repo, tmp_path, way):
    put_theme(repo, "site", {"logo.svg": SVG})
    put_theme(repo, repo.community, extends=ABOVE, title="")
    before = {name: current_site().document(theme_key(name)) for name in ("site", repo.community)}
    if way == "folder":
        run(repo.path, "export", "site", tmp_path / "out")
    else:
        (tmp_path / "out").write_bytes(
            repo.client("admin").get("/admin/files/site.zip").response.data
        )
    run(tmp_path / "other", "import", tmp_path / "out")
    assert {name: current_site().document(theme_key(name)) for name in before} == before
    assert logo_of(Repo(repo.app, tmp_path / "other").client().get("/")) == SVG


def test_a_checksum_never_stands_for_a_file(repo):
    text = f"files: {{a.txt: {repo.file().sha256}}}"
    assert "comes as a folder" in str(repo.load(f"# Solander theme: site\n{text}").report.errors)
    assert repo.load(zipped({"mine/theme.yaml": text})).ok
    assert current_site().document(theme_key("mine")).files == {}


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"t/../../x.css": ""}, "leads out"),
        ({"/x.css": ""}, "leads out"),
        ({"t/a\\b.css": ""}, "Begin the name"),
        ({"t/a.css": "", "t/a.css/b.css": ""}, "both a file and a folder"),
        ({f"t/{n}.css": "" for n in range(201)}, "at most 200 files"),
        ({"t/theme.yaml": "colour: red"}, "colour"),
        ({"t/theme.yaml": "a: &a [1]\nb: *a"}, "aliases"),
        ({"t/theme.yaml": b"title: \xff"}, "theme.yaml"),
        ({"t/theme.yaml": "extends: t"}, "extend itself"),
    ],
)
def test_a_faulty_archive_is_refused_whole(repo, files, cause):
    outcome = repo.load(zipped({"t/theme.yaml": "", **files}))
    assert (cause in "".join(map(str, outcome.report.errors)), current_site().names("theme")) == (
        True,
        [],
    )


def test_another_document_called_theme_is_no_theme(repo):
    source = Source(
        "site/profile/theme.yaml", b"# Solander profile: theme\nlabel: T\nfunctions: []"
    )
    assert run_import(SYSTEM, [source], Choices()).report.errors == []
    assert (current_site().names("theme"), "theme" in current_site().names("profile")) == ([], True)
