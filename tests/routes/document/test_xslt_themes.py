import re
import subprocess
import sys

import pytest

from solander.store.records import Value
from tests.support.layouts import box, layout
from tests.support.repo import ROOT
from tests.support.xslt import install_gazette

XSL = 'version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"'


def stylesheet(inside="", top="", doctype=""):
    return f"""{doctype}<xsl:stylesheet {XSL} xmlns:s="urn:solander:page"
      xmlns:exsl="http://exslt.org/common" extension-element-prefixes="exsl">{top}
      <xsl:template match="/"><html><body id="theirs">{inside}</body></html></xsl:template>
    </xsl:stylesheet>"""


def test_the_example_writes_its_place_and_no_other(repo):
    repo.lay_out(layout(box("head", "dc.title")))
    url = f"/items/{repo.add(title=Value('El <mar>', 'es'))}"
    neighbour = repo.add_collection("Other")
    framed = repo.client().get(url)
    install_gazette(repo, repo.collection)
    page = repo.client().get(url)
    assert page.html.startswith('<!doctype html>\n<html lang="en" dir="ltr">')
    assert page.one("body").get("class") == "gazette"
    assert page.text("main") == framed.text("main")
    assert page.attributes("lang", "main [lang]") == framed.attributes("lang", "main [lang]")
    assert page.attributes("lang", "#crumb-title") == ["es"]
    assert dict(page.one("body").attrib) == {**framed.one("body").attrib, "class": "gazette"}
    assert "xmlns" not in page.html
    admin = repo.client("admin")
    for plain in (f"/collections/{neighbour}", f"/admin/collections/{repo.collection}/edit"):
        assert admin.get(plain).all(".site-header")
    admin.get(url).submit(selector='form[action="/logout"]')
    assert admin.get("/admin").status == 302


def test_the_manuals_least_stylesheet_works(repo):
    [least] = re.findall(r"```xml\n(.*?)```", (ROOT / "docs/page-xml.md").read_text(), re.DOTALL)
    install_gazette(repo, stylesheet=least)
    assert repo.client().get("/nothing").text("body > main h1") == "Page not found"


def test_a_stylesheet_is_given_texts_and_files_and_is_read_again_when_it_changes(repo):
    inside = """<a href="{s:file('crest.svg')}"><xsl:value-of select="s:text('Home')"/></a>"""
    folder = install_gazette(repo, stylesheet=stylesheet(inside), files=["crest.svg"])
    link = repo.client().get("/").one("#theirs a")
    assert (link.text, repo.client().get(link.get("href")).status) == ("Home", 200)
    (folder / "page.xsl").write_text(stylesheet("<xsl:comment>x</xsl:comment>Changed"))
    assert repo.client().get("/").text() == "Changed"


FAILING = {
    "document": stylesheet("""<xsl:copy-of select="document('FOLDER/private.xml')"/>"""),
    "include": stylesheet(top='<xsl:include href="FOLDER/other.xsl"/>'),
    "import": stylesheet(top='<xsl:import href="FOLDER/other.xsl"/>'),
    "write": stylesheet('<exsl:document href="FOLDER/written.xml"><a/></exsl:document>'),
    "entity": stylesheet("&x;", doctype='<!DOCTYPE x [<!ENTITY x SYSTEM "FOLDER/private.xml">]>'),
    "dtd": stylesheet("&x;", doctype='<!DOCTYPE x SYSTEM "FOLDER/private.dtd">'),
    "syntax": "<xsl:stylesheet",
    "xpath": stylesheet('<xsl:value-of select="(("/>'),
    "stop": stylesheet('<xsl:message terminate="yes">No.</xsl:message>'),
    "loop": stylesheet('<xsl:apply-templates select="/"/>'),
    "no page": (
        f'<xsl:stylesheet {XSL}><xsl:template match="/">text</xsl:template></xsl:stylesheet>'
    ),
}


@pytest.mark.parametrize("name", FAILING)
def test_one_that_fails_or_reaches_for_a_file_gives_way_to_the_frame(repo, tmp_path, caplog, name):
    (tmp_path / "private.xml").write_text("<p>zqprivate</p>")
    (tmp_path / "private.dtd").write_text('<!ENTITY x "zqprivate">')
    (tmp_path / "other.xsl").write_text(f"<xsl:stylesheet {XSL}/>")
    install_gazette(repo, stylesheet=FAILING[name].replace("FOLDER", tmp_path.as_uri()))
    page = repo.client().get("/")
    assert (page.status, len(page.all(".site-header"))) == (200, 1)
    assert "page.xsl" in caplog.text
    assert "zqprivate" not in page.html + caplog.text
    assert not (tmp_path / "written.xml").exists()


def test_an_ordinary_page_imports_none_of_this(repo):
    script = f"""
import pathlib, sys, app
from solander.store.folder import open_folder
client = app.create_app(open_folder(pathlib.Path({str(repo.path)!r}))).test_client()
for url in ("/items/{repo.add()}", "/?format=xml"):
    print(client.get(url).status_code, "solander.ui.writing" in sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "200 False\n200 True\n", done.stderr
