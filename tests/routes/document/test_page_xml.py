import re
from contextlib import suppress
from urllib.parse import urlsplit

import pytest
from lxml import etree
from werkzeug.exceptions import HTTPException

from solander.access import ANONYMOUS, Gate
from solander.access.system import SYSTEM
from solander.content.tree import create_node
from solander.site import current_site
from solander.store.records import Value
from solander.ui import urls
from solander.ui.writing.html import XML_LANG
from solander.ui.writing.xml import PAGE, XHTML
from tests.support.layouts import box, layout

NAMES = {"s": PAGE, "h": XHTML}
ALTERNATE = 'head link[rel=alternate][type="application/xml"]'


def xml_of(client, url):
    response = client.http.get(url)
    assert response.mimetype == "application/xml", url
    return etree.fromstring(response.data)


def schema_of(client):
    return etree.RelaxNG(xml_of(client, "/schemas/page.rng"))


def find(root, path):
    return root.xpath(path, namespaces=NAMES)


def squeezed(texts):
    return re.sub(r"\s", "", "".join(texts))


def agree(client, schema, page):
    """The page's XML is valid, and shows what its HTML shows."""
    url = page.url
    [href] = page.attributes("href", ALTERNATE)
    root = xml_of(client, url.partition("?")[0] + href)
    assert schema.validate(root), (url, schema.error_log)
    assert not find(root, "//*[text()[normalize-space()]][not(@xml:lang)]")
    [main] = page.all("#main") or page.all("body")
    assert squeezed(find(root, "s:body//text()")) == squeezed(main.itertext()), url
    assert find(root, "s:body//@href") == main.xpath(".//@href"), url
    shown = squeezed([*page.root.itertext(), *page.root.xpath("//@*")])
    for text in find(root, "s:meta//text() | s:options//text() | s:options//@href"):
        assert squeezed(text).replace("format=xml&", "") in shown, url


def test_every_place_and_item_of_the_demo_is_valid(demo):
    client = demo.client()
    schema = schema_of(client)
    readable = (urls.item(item.uuid) for item in Gate(ANONYMOUS).everything())
    for url in (*map(urls.node, current_site().tree.nodes.values()), *readable):
        assert schema.validate(xml_of(client, f"{url}?format=xml")), (url, schema.error_log)


def test_each_kind_of_page_that_a_reader_can_reach_is_valid_and_agrees_with_its_html(demo):
    client, routes = demo.client(), demo.app.url_map.bind("")
    schema, seen, checked = schema_of(client), set(), set()
    everything = list(Gate(ANONYMOUS).everything())
    pictured = next(one for one in everything if any("image/" in f.media_type for f in one.files))
    todo = ["/", "/nothing", "/search?query=kelp", f"{urls.item(pictured.uuid)}/viewer"]
    todo += {one.entity: urls.item(one.uuid) for one in everything}.values()
    for url in todo:
        page = client.get(url)
        if page.response.mimetype != "text/html" or 300 <= page.status < 400:
            continue
        agree(client, schema, page)
        checked.add(url.rpartition("/")[2])
        for link in page.attributes("href", 'a[href^="/"]:not([href*="lang="])'):
            with suppress(HTTPException):
                rule, parts = routes.match(urlsplit(link).path, return_rule=True)
                if (kind := (rule.rule, parts.get("tab"), parts.get("kinds"))) not in seen:
                    seen.add(kind)
                    todo.append(link)
    assert {"communities", "full", "viewer", "statistics"} <= checked


def test_the_three_parts_and_the_languages_of_values(repo):
    repo.lay_out(layout(box("head", "dc.title", "dc.subject")))
    title, subject = Value("El mar <y> tú", "es"), Value("mare", "it")
    url = f"/items/{repo.add({'dc.subject': subject}, title=title)}"
    client = repo.client("admin")
    agree(client, schema_of(client), client.get(url))
    root = xml_of(client, f"{url}?format=xml")
    assert [etree.QName(part).localname for part in root] == ["meta", "body", "options"]
    [heading] = find(root, "s:meta/s:title")
    assert (heading.text, heading.get(XML_LANG)) == (title.text, "es")
    assert find(root, "s:body//*[text() = 'mare']/@xml:lang") == ["it"]
    assert find(root, "s:meta/s:place/@uuid") == [repo.collection]
    assert find(root, "s:meta/s:viewer/s:name/text()") == [repo.viewer("admin").name]
    assert f"{url}/withdraw" in find(root, "s:options/s:actions/s:link/@href")
    assert find(root, "s:options/s:actions/s:link[@current]/@href") == [url]
    assert f"{url}/withdraw" not in repo.client().get(f"{url}?format=xml").html
    assert not any(find(root, "//*[@name = 'csrf_token']/@value"))


def test_a_places_name_has_its_language(repo):
    place = create_node(SYSTEM, "collection", repo.community, {"dc.title": "Mapas"}, language="es")
    url = f"/items/{repo.add(collection=place)}"
    root = xml_of(repo.client(), f"{url}?format=xml")
    assert find(root, "s:meta//*[text() = 'Mapas']/@xml:lang") == ["es", "es"]
    assert repo.client().get(url).texts(".crumbs a[lang=es]") == ["Mapas"]


def test_the_schema_refuses_text_without_a_language(repo):
    client = repo.client()
    for path in ("s:meta/s:title", "s:body//h:h1"):
        root = xml_of(client, "/nothing?format=xml")
        del find(root, path)[0].attrib[XML_LANG]
        assert not schema_of(client).validate(root)


def test_a_page_with_a_form_has_xml_without_the_sessions_token(repo):
    for name, url in ((None, "/login"), (None, "/forgot"), ("reader", "/account")):
        client = repo.client(name)
        agree(client, schema_of(client), client.get(url))
        root = xml_of(client, f"{url}?format=xml")
        assert find(root, "s:body//h:form[@method='post']")
        assert set(find(root, "//h:input[@name='csrf_token']/@value")) == {""}


@pytest.mark.parametrize("url", ["/admin", "/admin/audit"])
def test_administration_has_no_xml(repo, url):
    page = repo.client("admin").get(f"{url}?format=xml")
    assert (page.status, page.response.mimetype, page.all(ALTERNATE)) == (200, "text/html", [])


def test_it_keeps_the_status_sets_no_cookie_and_runs_nothing(repo):
    page = repo.client().get("/nothing?format=xml")
    assert (page.status, page.response.mimetype) == (404, "application/xml")
    assert "Set-Cookie" not in page.headers
    assert "script-src" not in page.headers["Content-Security-Policy"]
    assert repo.client().get("/search?query=format=xml").response.mimetype == "text/html"


@pytest.mark.parametrize("query", ["%01%0B", "%EF%BF%BF", "%FF", "]]>%26%23x1;<!--", "%00"])
def test_odd_characters_leave_it_valid(repo, query):
    client = repo.client()
    for url in (f"/search?query=a{query}&format=xml", f"/x{query}?format=xml"):
        assert schema_of(client).validate(xml_of(client, url))
