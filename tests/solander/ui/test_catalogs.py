"""The shipped catalogs, and the tools that keep them up."""

import subprocess
import sys
import zipfile
from shutil import copy

import pytest
from babel.messages import pofile
from click.testing import CliRunner

from solander.errors import Report
from solander.formats.labels.po import read_po
from solander.site.wording.locales import plurals_of
from solander.site.wording.texts import Text, template_texts, text_of
from solander.ui import extraction, language
from solander.ui.translating import __main__ as tools
from solander.ui.translating.catalog import compiled, words_in
from solander.ui.translating.claims import EVERYTHING, READERS, claim_of, header, lacking
from tests.support.languages import SPANISH, po
from tests.support.repo import ROOT

SHIPPED = {"es": EVERYTHING, "it": EVERYTHING, "de": READERS, "fr": READERS, "ar": READERS}


def test_the_template_is_current():
    def outline(texts):
        return {(text.key, text.plural, frozenset(text.places)) for text in texts}

    found = (text_of(message) for message in extraction.extract() if message.id)
    assert outline(template_texts().values()) == outline(found), "run `make messages`"
    assert "JSON Lines keeps them." in template_texts()  # from inside an f-string


def test_each_catalog_has_what_it_claims_and_has_it_right():
    assert SHIPPED.keys() <= language.catalog_files().keys()
    for code, path in language.catalog_files().items():
        named, words = read_po(path.read_bytes(), str(path), template_texts(), report := Report())
        assert (named, list(map(str, report.errors))) == (code, [])
        if code in SHIPPED:
            assert claim_of(path) == SHIPPED[code]
            assert "model-translated" in path.read_text("utf-8")[:500], path
        assert claim_of(path) in (EVERYTHING, READERS), path
        with path.open("rb") as source:
            assert pofile.read_po(source).num_plurals == plurals_of(code).count, path
        absent = [text.source for text in lacking(code, words, claim_of(path))]
        assert absent == [], f"run `make missing IN={code}`"


@pytest.fixture
def catalog(tmp_path, monkeypatch):
    monkeypatch.setattr(tools, "catalog_files", lambda: {"es": tmp_path / "es.po"})
    return tmp_path / "es.po"


def test_one_command_lists_what_a_language_lacks_and_has_wrong(catalog):
    wrong = SPANISH.replace('msgstr[1] "%(number)s ítems"', "")
    wrong += '\nmsgid "Search in %(name)s"\nmsgstr "En"\n'
    for claim, has_staff in ((READERS, False), (EVERYTHING, True)):
        catalog.write_bytes(f"{header(claim)}\n".encode() + po("es", wrong))
        result = CliRunner().invoke(tools.main, ["missing", "es"])
        assert result.exit_code == 1
        assert (": Sign out\n" in result.output, ": Sign in\n" in result.output) == (True, False)
        assert (": Published versions\n" in result.output) == has_staff
        assert "needs 2 translations" in result.output
        assert "%(name)s is missing" in result.output


def test_updating_keeps_the_claim_and_guesses_nothing(catalog):
    similar = '\nmsgid "Sign outs"\nmsgstr "Salir"\n'
    catalog.write_bytes(f"{header(READERS)}\n".encode() + po("es", SPANISH + similar))
    assert CliRunner().invoke(tools.main, ["update"]).exit_code == 0
    text = catalog.read_text("utf-8")
    assert 'msgid "Sign out"\nmsgstr ""' in text
    assert (claim_of(catalog), "Entrar" in text) == (READERS, True)
    assert "#, fuzzy" not in text


def test_only_a_form_for_one_number_may_spell_it_out():
    days = Text("%(count)d day", "%(count)d days")
    assert not days.fault(["un día", "%(count)d días"], plurals_of("es"))
    assert days.fault(["день", "%(count)d дня", "%(count)d дней"], plurals_of("ru"))
    assert Text("{name} was removed.").fault(["{nombre} se quitó."], plurals_of("es"))


def test_a_wheel_has_the_catalogs_compiled_and_uses_them(tmp_path):
    source = tmp_path / "translations" / "es" / "LC_MESSAGES" / "messages.po"
    source.parent.mkdir(parents=True)
    source.write_bytes(po("es", SPANISH))
    for name in ("pyproject.toml", "README.md", "app.py", "translations/compiling.py"):
        copy(ROOT / name, tmp_path / name)
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=tmp_path, check=True
    )
    [wheel] = tmp_path.glob("dist/*.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    installed = tmp_path / "site" / "solander" / source.relative_to(tmp_path)
    installed.write_text("")
    assert words_in(compiled(installed), "es")["Sign in"] == "Entrar"
    assert not source.with_suffix(".mo").exists()
