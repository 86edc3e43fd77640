import random

import pytest
from lxml import etree
from markupsafe import Markup

from solander.access import ANONYMOUS
from solander.addon import Link, Menu, hook, tag
from solander.registry.names import owners
from solander.ui.language import Language
from solander.ui.writing import html
from solander.ui.writing.parts import Tree
from tests.support.client import PARTIAL
from tests.support.layouts import box, layout
from tests.support.repo import link
from tests.support.xslt import install_gazette


@pytest.fixture
def listen(flask_app):
    def listen(listener):
        with owners.attributing(lambda: "trial"):
            return hook("page")(listener)

    yield listen
    owners.take_back("trial")


@pytest.fixture
def url(repo):
    repo.lay_out(layout(box("one", "dc.title"), box("two", "dc.subject"), box("three", "dc.type")))
    return f"/items/{repo.add({'dc.subject': 'kelp', 'dc.type': 'Note'})}"


def test_a_listener_adds_changes_and_removes_each_part(repo, url, listen):
    @listen
    def change(document, gate):
        meta, options = document.meta, document.options
        meta.title, meta.crumbs = f"<{gate.viewer.signed_in}>", [Link("Up", "/up")]
        meta.head += Markup('<meta name="trial" content="yes">')
        meta.language, meta.viewer = Language("ar", "ar"), ANONYMOUS
        options.search = ""
        options.actions = [Link("Order", "/order")]
        options.menus["side"][1:] = [Menu("Help", [Link("Ask", "/ask")])]
        document.body += "<i>text</i>"
        document.boxes("two")[0].remove()
        document.boxes("three")[0].replace(tag("p", "Instead", id="instead"))
        document.find("//*[@data-box]")[0].set("data-trial", "set")

    page = repo.client("reader").get(url)
    assert page.text("head title").startswith("<True> · ")
    assert page.texts(".crumbs li") == ["Home", "Up", "<True>"]
    assert page.attributes("content", "meta[name=trial]") == ["yes"]
    assert page.root.get("dir") == "rtl"
    assert not page.all('header [role=search], [action="/logout"]')
    assert page.texts("#sidebar a") == ["Order", "Ask"]
    assert page.attributes("data-box", "[data-box][data-trial]") == ["one"]
    assert (page.attributes("data-box"), page.text("#instead")) == (["one"], "Instead")
    assert page.text("main").endswith("<i>text</i>")
    assert "kelp" not in repo.client().get(f"{url}?format=xml").html.partition("<body ")[2]


def test_error_pages_and_forms_pass_it_too(repo, listen):
    listen(lambda document: document.find("//h1")[0].append("!"))
    client = repo.client()
    pages = (client.get("/nothing"), client.post("/login"), client.get("/login"))
    assert [(page.status, page.text("h1")[-1]) for page in pages] == [
        (404, "!"),
        (400, "!"),
        (200, "!"),
    ]


def test_tabs_and_boxes_from_htmx_agree_with_the_page(repo, url, listen):
    @listen
    def change(document):
        document.body += tag("p", "Once", class_="once")
        for part in document.boxes("two"):
            part.remove()
        for part in document.boxes("one"):
            part.prepend(tag("p", "Inside", class_="inside"))
            part.after(tag("p", "Beside", class_="beside"))

    def added(page):
        return page.texts(".inside, .beside, .once"), page.attributes("data-box")

    client = repo.client()
    assert added(client.get(url)) == (["Inside", "Beside", "Once"], ["one", "three"])
    assert added(client.fragment(f"{url}/tabs/main")) == (["Inside", "Beside"], ["one", "three"])
    assert added(client.fragment(f"{url}/boxes/one")) == (["Inside"], ["one"])
    assert client.fragment(f"{url}/boxes/two").html.strip() == ""


def test_a_box_that_was_just_edited_passes_it_too(repo, url, listen):
    listen(lambda document: [box.append(tag("p", "Own", id="own")) for box in document.boxes()])
    form = repo.client("admin").fragment(f"{url}/boxes/two/edit")
    saved = form.submit({"dc.subject-0": "wrack"}, headers=PARTIAL)
    assert ("wrack" in saved.text("[data-box]"), saved.texts("[data-box] #own")) == (True, ["Own"])


def test_a_list_in_which_an_entry_was_pinned_passes_it_too(repo, listen):
    listen(lambda document: [box.set("data-trial", "set") for box in document.boxes()])
    ann = repo.add(title="Ann", entity="Person", owner="ann")
    work, owner = repo.add({"dc.contributor.author": link("Ann", ann)}), repo.client("ann")
    data = {"do": "pin", "entry": work, "csrf_token": owner.token()}
    answer = owner.post(f"/items/{ann}/boxes/researchoutputs/entries", data, PARTIAL)
    assert answer.attributes("data-box", "[data-trial]") == ["researchoutputs"]


RUBBISH = [
    "1 / 0",
    "document.body = None",
    "document.meta = 3",
    "del document.options",
    "document.meta.title = None",
    "document.meta.title = '\\ud800'",
    "document.meta.language = 'es'",
    "document.meta.language = Language('x y', 'x y')",
    "document.meta.viewer = None",
    "document.meta.place = 'here'",
    "document.meta.crumbs.append('Up')",
    "document.meta.head = []",
    "document.options.menus = None",
    "document.options.menus['left'] = []",
    "document.options.menus['side'].append(Link('a', '/a'))",
    "document.options.actions.append(Link(None, '/a'))",
    "loop = Link('a', '/a', children=[]); loop.children.append(loop);"
    " document.options.actions.append(loop)",
    "document.find('//*[')",
    "document.find('//text()')",
    "document.boxes()[0].append(3)",
]


def test_a_listener_that_fails_changes_nothing_and_the_next_one_runs(repo, url, listen):
    client, code = repo.client(), [""]
    plain = client.get(url).html

    @listen
    def spoil(document):
        if code[0]:
            document.options.menus["side"][-1].links.clear()
            document.boxes("one")[0].remove()
            exec(code[0])

    listen(lambda document: setattr(document.meta, "title", "Next"))
    expected = client.get(url).html
    assert expected != plain
    for code[0] in RUBBISH:
        owners.faults.pop("trial", None)
        assert client.get(url).html == expected, code
        assert "trial" in owners.faults, code


def test_menus_that_other_requests_share_stay_as_they_were(repo, url, listen):
    client = repo.client()
    plain = client.get(url).html

    @listen
    def change(document):
        for menu in document.options.menus["side"]:
            menu.links[0].children.append(Link("Inner", "/inner"))
            menu.links.append(Link("More", "/more"))

    first = client.get(url)
    assert "More" in first.texts("#sidebar a")
    assert client.get(url).html == first.html
    owners.take_back("trial")
    assert client.get(url).html == plain


def test_nothing_is_parsed_until_someone_asks(repo, url, listen, monkeypatch):
    other = repo.add_collection("Other")
    install_gazette(repo, other)
    parsers, real = [], etree.HTMLParser
    monkeypatch.setattr(etree, "HTMLParser", lambda **given: parsers.append(1) or real(**given))

    def parses(address):
        parsers.clear()
        assert repo.client().get(address).status == 200
        return len(parsers)

    assert parses(url) == 0
    assert parses(f"{url}?format=xml") > 0
    assert parses(f"/collections/{other}") > 0
    listen(lambda document: setattr(document, "body", document.body + "!"))
    assert parses(url) == 0
    listen(lambda document: (document.boxes("one"), document.find("//h1")))
    assert parses(url) == 1


@pytest.mark.parametrize(
    "markup",
    [
        '<video controls=""><source src="/a b/é"><track src="b">Old <b>browser</b>!</video> end',
        '<nav hx-target:inherited="#tab">a<wbr>b &amp; &lt;c&gt;</nav><pre>\n\n x</pre>',
        '<script type="application/ld+json">{"a": "b & c"}</script><link href="x">',
        "<dl><div><dt>a</dt><dd><h2>b</h2></dd></div></dl><textarea>&lt;b&gt;</textarea>",
        "<b>" * 600 + "deep" + "</b>" * 600 + "after",
    ],
    ids=range(5),
)
def test_markup_is_written_as_it_was_read(markup):
    assert html.write(html.parse(markup), inner=True) == markup


def test_edits_of_a_part_are_those_of_its_text():
    chance = random.Random(6)
    pieces = ["", "a", "<b>b</b>", "c<i>d</i>e", "<b>f</b> <br>g"]
    for _ in range(300):
        left, inner, right, new = (chance.choice(pieces) for _ in range(4))
        whole = f"<p>{inner}</p>"
        edits = {
            "prepend": f"<p>{new}{inner}</p>",
            "append": f"<p>{inner}{new}</p>",
            "before": new + whole,
            "after": whole + new,
            "replace": new,
        }
        name = chance.choice(list(edits))
        tree = Tree(left + whole + right)
        getattr(tree.find("//p", {})[0], name)(Markup(new))
        assert tree.html() == left + edits[name] + right
