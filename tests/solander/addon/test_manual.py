"""Runs the examples of docs/addons.md."""

import re

import pytest

import solander.addon
from solander.access import Gate
from solander.addon import Scene, Typed, loading
from solander.registry.hooks import hooks
from solander.site.deposit.types import StepSpec
from solander.site.layout.types import Field
from solander.ui.editor.widgets import widgets
from tests.support.addons import switch
from tests.support.deposit import Walk, depositor, publish_process
from tests.support.layouts import box, layout
from tests.support.repo import ROOT

MANUAL = (ROOT / "docs" / "addons.md").read_text()
BLOCKS = re.findall(r"```(?:python|jinja|css|po)\n(.*?)```", MANUAL, re.DOTALL)
FILES = {re.search(r"addons/(\S+)", block)[1]: block for block in BLOCKS}


@pytest.fixture
def url(start, repo):
    start(FILES)
    assert [addon.failure for addon in loading.addons] == [None] * 6
    repo.lay_out(
        layout(
            box("title", Field("dc.title", rendering="shout"), label="Title"),
            box("time", type="READING", options={"speed": 2}, container=False),
            box("figures", type="METRICS", metrics=("authors",)),
        )
    )
    fields = {"dc.description.abstract": "a b c d", "dc.contributor.author": ["A", "B", "C"]}
    return f"/items/{repo.add(fields, title='<b>tide</b>')}"


def test_components_draw_and_fall_back(repo, url):
    page = repo.client().get(url)
    assert page.text("[data-box=title]") == "Title <B>TIDE</B>"
    assert (page.text("[data-box=time]"), page.text(".metric-text")) == ("2 minutes", "3")
    assert not page.all("[data-box] > details")
    for name in ("shout", "reading", "parts"):
        switch(repo, name)
    page = repo.client().get(url)
    assert page.attributes("data-box") == ["title"]
    assert page.text("[data-box=title] details .field-bare") == "<b>tide</b>"


def test_the_widget_and_the_step(repo, url):
    scene = Scene(Gate(repo.viewer()), repo.seen(url.rpartition("/")[2]))
    digits = widgets["digits"](scene, "dc.title", "Title")
    assert (digits.check(Typed("12")), digits.check(Typed("x"))) == ("", "Use only digits.")
    publish_process(repo, funder=StepSpec("funder", "Funder"), verify=None)
    walk = Walk(depositor(repo), repo.collection)
    assert walk.send().texts(".error-summary a") == ["Name the funder."]
    walk.send({"funder": "The <Trust>"})
    assert (walk.at, walk.texts("dc.description.sponsorship")) == ("verify/1", ["The <Trust>"])


def test_hooks_and_settings(repo, url):
    page = repo.client().get(url)
    assert page.text("footer .imprint") == "Published by the library"
    assert page.headers["X-Robots-Tag"] == "noindex"
    assert "imprint" not in repo.client().fragment(f"{url}/boxes/title").html
    switch(repo, "imprint")
    page = repo.client().get(url)
    assert not page.all(".imprint")
    assert "X-Robots-Tag" not in page.headers


def test_a_listener_changes_the_page(repo, url):
    page = repo.client().get(url)
    assert page.texts(".crumbs a")[:2] == ["Home", "Library"]
    assert page.text("[data-box=figures] > .hint") == "Counted every night."
    assert {"Ask us", "How we count"} <= set(page.texts("#sidebar a"))


def test_routes_templates_files_and_catalogs_come_and_go(repo, url):
    client, spanish = repo.client(), {"Accept-Language": "es"}
    sheet = client.get(f"{url}/cite-it").attributes("href", "main link")[0]

    def state():
        return (
            [client.get(one).status for one in (f"{url}/cite-it", f"{url}/full?cite", sheet)],
            client.post(f"{url}/cite-it").status,
            "Cítelo" in client.get(url, spanish).texts("#sidebar a"),
            "cite/page.html" in repo.app.jinja_env.list_templates(),
        )

    assert client.get(f"{url}/cite-it", spanish).text("h1") == "Cítelo"
    assert "immutable" in client.get(sheet).headers["Cache-Control"]
    assert client.get(sheet.replace("cite/cite.css", "../__init__.py")).status == 404
    assert client.get(f"{url}/full").status == 200
    assert state() == ([200, 302, 200], 405, True, True)
    switch(repo, "cite")
    assert state() == ([404, 200, 404], 404, False, False)
    switch(repo, "cite")
    assert state() == ([200, 302, 200], 405, True, True)


def test_the_names_in_its_table_exist_and_every_hook_is_described(flask_app):
    table = MANUAL.partition("| Name | Does |")[2].partition("\n\n")[0]
    cells = "".join(line.split("|")[1] for line in table.splitlines() if line)
    names = re.findall(r"`@?(\w+)", cells)
    assert len(names) > 10
    assert [name for name in names if not hasattr(solander.addon, name)] == []
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    assert [name for name in hooks if f"`{name}`" not in manual] == []
