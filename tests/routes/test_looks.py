import pytest

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.content.tree import create_node
from solander.errors import Invalid
from solander.site.themes.types import ABOVE
from tests.support.client import PARTIAL
from tests.support.layouts import box, layout
from tests.support.themes import FONT, SVG, css_of, logo_of, png, put_on_server, put_theme


def test_a_page_takes_the_nearest_theme_and_an_item_its_owning_collections(repo):
    neighbour = create_node(SYSTEM, "community", None, {"dc.title": "Neighbour"})
    special = repo.add_collection("Special")
    item, rare = repo.add(mapped=(special,)), repo.add(collection=special)
    reader = repo.client()
    assert css_of(reader.get("/")) == ""
    put_theme(repo, "site", title="Whole", light={"ink": "#111111"})
    put_theme(repo, repo.community, title="Faculty of X", sidebar="end", light={"accent": "#222"})
    put_theme(repo, special, extends=ABOVE, title="Rare", crumbs="footer")
    titles = {
        "/": "Whole",
        f"/communities/{neighbour}": "Whole",
        f"/communities/{repo.community}": "Faculty of X",
        f"/collections/{repo.collection}": "Faculty of X",
        f"/search?scope={repo.collection}": "Faculty of X",
        f"/items/{item}/full": "Faculty of X",
        f"/items/{rare}": "Rare",
    }
    assert {url: reader.get(url).text(".brand") for url in titles} == titles
    page = reader.get(f"/items/{rare}")
    assert (len(page.all("footer .crumbs")), page.attributes("data-sidebar")) == (1, ["end"])
    assert ("--accent: #222" in css_of(page), "#111111" in css_of(page)) == (True, False)
    assert "Set-Cookie" not in page.headers


def test_a_tombstone_has_its_collections_theme_and_a_restricted_item_does_not_betray_it(repo):
    put_theme(repo, repo.collection, title="Theirs")
    gone, closed = repo.add(withdrawn=True), repo.add(visibility="restricted")
    titles = [repo.client().get(f"/items/{uuid}").text(".brand") for uuid in (gone, closed)]
    assert titles == ["Theirs", "Solander"]


def test_circles_and_bad_values_are_refused(repo):
    put_theme(repo, "one")
    put_theme(repo, "two", extends="one")
    put_theme(repo, repo.collection, extends=ABOVE)
    for name, base in (("one", "two"), ("one", "one"), (repo.community, repo.collection)):
        with pytest.raises(Invalid, match="cannot extend itself"):
            put_theme(repo, name, extends=base)
    for place, parts in {
        "light.ink": {"light": {"ink": "red; x: url(/x)"}},
        "dark.unknown": {"dark": {"unknown": "#000"}},
        "fonts.text": {"fonts": {"text": 'a; } @import "x"'}},
        "sizes.radius": {"sizes": {"radius": 99}},
    }.items():
        with pytest.raises(Invalid, match=place):
            put_theme(repo, "site", **parts)


def test_a_file_overrides_the_one_below_under_a_new_address(repo):
    put_on_server(
        repo, "base", {"a.css": "a { top: 1px }", "b.css": "b { x: url(p.png) }", "p.png": png()}
    )
    put_theme(repo, "site", extends="base")
    reader = repo.client()
    before = reader.get("/").attributes("href", "link[rel=stylesheet]")[-1]
    assert "immutable" in reader.get(before).headers["Cache-Control"]
    files = {"a.css": b"a { top: 2px }", "p.png": png("blue"), "logo.svg": SVG, "f.woff2": FONT}
    put_theme(repo, "site", files, extends="base", fonts={"text": "f.woff2"})
    page = reader.get("/")
    after = page.attributes("href", "link[rel=stylesheet]")[-1]
    folder = after.rpartition("/")[0]
    assert after != before
    assert ("2px" in css_of(page), "1px" in css_of(page)) == (True, False)
    assert f'url("{folder}/p.png")' in css_of(page)
    assert f'src: url("{folder}/f.woff2")' in css_of(page)
    assert reader.get(f"{folder}/p.png").response.data == png("blue")
    assert logo_of(page) == reader.get("/favicon.ico").response.data == SVG
    assert "sandbox" in reader.get(f"{folder}/logo.svg").headers["Content-Security-Policy"]
    assert reader.get(before).headers["Cache-Control"] == "no-cache"
    assert {reader.get(f"{folder}/{name}").status for name in ("a.css", "theme.yaml", "../x")} == {
        404
    }


def test_header_and_footer_are_in_the_readers_language_and_hold_no_script(repo):
    header = (
        '**Hi** <script>x()</script><a href="javascript:x()" hx-get="/" onclick="x()">a</a>'
        ' ![own](p.png) ![far](https://out.example/p.png) <form action="/"><input></form>'
    )
    put_theme(repo, "site", {"p.png": png()}, header=header, footer={"": "Bye", "es": "Adiós"})
    repo.publish("labels", "es", {"Home": "Inicio"})
    page = repo.client().get("/")
    inside = page.all(".site-banner .wide *")
    assert {one.tag for one in inside} == {"p", "strong", "a", "img"}
    assert {name for one in inside for name in one.attrib} == {"rel", "src", "alt"}
    [source] = page.attributes("src", ".site-banner img[src]")
    assert (source.startswith("/assets/themes/"), page.text(".site-colophon")) == (True, "Bye")
    assert repo.client().get("/?lang=es").text(".site-colophon") == "Adiós"


def test_pages_with_passwords_or_rights_keep_only_the_sites_title_and_logo(repo):
    put_on_server(repo, "base", {"x.js": "", "templates/shell/trail.html": "<i id=over></i>"})
    put_theme(repo, "site", {"logo.svg": SVG}, extends="base", title="Ours", header="Banner")
    put_theme(repo, repo.community, extends=ABOVE, title="Theirs")
    item, admin = f"/items/{repo.add()}", repo.client("admin")
    urls = [
        "/account",
        "/account/tokens",
        "/admin",
        "/admin/themes/site",
        "/admin/none",
        "/requests",
    ]
    urls += [f"{item}/{end}" for end in ("access", "edit", "withdraw")]
    pages = [admin.get(f"{url}?theme-preview=site") for url in urls]
    for page in (*pages, repo.client().get("/login"), repo.client().get("/forgot")):
        assert (css_of(page), page.all('#over, .site-banner, script[src$="x.js"]')) == ("", []), (
            page.url
        )
        assert (page.text(".brand"), logo_of(page)) == ("Ours", SVG), page.url
    assert len(admin.get("/").all('#over, .site-banner, script[src$="x.js"]')) == 3


def test_a_server_theme_overrides_templates_where_it_applies_and_runs_no_script_for_a_place(repo):
    box = '{% include "solander:components/boxes/metadata.html" %}<i class="over"></i>'
    menu = '{% include "solander:shell/menu.html" %}<i class="menu-over"></i>'
    files = {"templates/components/boxes/metadata.html": box, "templates/shell/menu.html": menu}
    put_on_server(repo, "own", files | {"own.js": "1"})
    item, reader = f"/items/{repo.add({'dc.description.abstract': 'Text'})}", repo.client()
    assert not reader.get(item).all(".over, .menu-over")
    put_theme(repo, repo.community, extends="own")
    page = reader.get(item)
    assert len(page.all(".menu-over")) == len(page.all(".sidebar h2")) > 1
    assert reader.fragment(f"{item}/boxes/{page.attributes('data-box')[0]}").all(".over")
    assert not reader.get("/").all(".over, .menu-over")
    folder = page.attributes("href", "link[rel=stylesheet]")[-1].rpartition("/")[0]
    assert ("own.js" in page.html, reader.get(f"{folder}/own.js").status) == (False, 404)


def test_a_faulty_server_theme_is_reported_and_spoils_no_page(repo):
    put_on_server(repo, "bad", {"theme.yaml": "sidebar: top"})
    put_theme(repo, "site", extends="own")
    for template in ("{{ nothing.at.all }}", "{% if %}", '{% include "none.html" %}'):
        put_on_server(repo, "own", {"templates/shell/trail.html": template})
        assert repo.client().get("/").status == 200
    assert "themes/bad/theme.yaml" in repo.client("admin").get("/admin/themes").text(
        ".notice-error"
    )


def test_a_readers_choice_holds_everywhere_and_only_choosing_sets_a_cookie(repo):
    put_theme(repo, "calm", label="Calm", css="a { top: 7px }")
    put_theme(repo, "secret", css="a { top: 9px }")
    put_theme(repo, repo.community, title="Faculty of X", css="a { top: 8px }", sidebar="end")
    change_setting(SYSTEM, "themes.offered", "calm, missing")
    reader, url = repo.client(), f"/communities/{repo.community}"
    page = reader.get(url)
    assert (page.texts(".theme-choice option"), page.headers.get("Set-Cookie")) == (
        ["As designed", "Calm"],
        None,
    )
    assert reader.get(f"/theme?name=calm&next={url}").headers["Location"] == url
    page = reader.get(url)
    assert (css_of(page), page.text(".brand")) == ("a { top: 7px }", "Faculty of X")
    assert page.texts(".theme-choice [selected]") == ["Calm"]
    assert reader.get("/theme?name=secret&next=//out.example").headers["Location"] == "/"
    assert reader.http.get_cookie("theme") is None
    reader.http.set_cookie("theme", "secret")
    assert css_of(reader.get(url)) == "a { top: 8px }"


def test_a_box_keeps_its_theme_while_it_is_edited_and_after(repo):
    over = '{% include "solander:components/boxes/metadata.html" %}<i class="over"></i>'
    put_on_server(repo, "own", {"templates/components/boxes/metadata.html": over})
    put_theme(repo, repo.community, extends="own", title="Theirs")
    repo.lay_out(layout(box("head", "dc.title"), box("topics", "dc.subject")))
    admin, uuid = repo.client("admin"), repo.add({"dc.subject": "kelp"})
    url = f"/items/{uuid}/boxes/topics/edit"
    assert admin.get(url).text(".brand") == "Theirs"
    saved = admin.fragment(url).submit({"dc.subject-0": "wrack"}, headers=PARTIAL)
    assert (saved.text("head title"), len(saved.all(".over"))) == ("A title · Theirs", 1)


def test_only_the_sites_theme_overrides_the_template_of_signing_in(repo):
    own = '{% extends "solander:pages/login.html" %}{% block main %}<i id=own></i>{% endblock %}'
    put_on_server(repo, "own", {"templates/pages/login.html": own, "own.css": "a { top: 0 }"})
    put_theme(repo, repo.community, extends="own")
    assert not repo.client().get(f"/login?scope={repo.community}").all("#own")
    put_theme(repo, "site", extends="own")
    page = repo.client().get("/login")
    assert (len(page.all("main #own")), css_of(page)) == (1, "")


def test_files_keep_the_names_that_downloads_give_them(repo):
    logo, font = "logo (1).png", "Inter[opsz,wght].woff2"
    parts = {"logo": logo, "fonts": {"text": font}, "header": f"![Crest](<{logo}>)"}
    put_theme(repo, "site", {logo: png(), font: FONT}, **parts)
    page = repo.client().get("/")
    assert page.attributes("src", ".site-banner img") == page.attributes("src", ".brand img")
    address = css_of(page).partition('src: url("')[2].partition('"')[0]
    assert (logo_of(page), page.client.get(address).response.data) == (png(), FONT)
