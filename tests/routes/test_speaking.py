import pytest

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.content.tree import create_node
from solander.site import current_site
from solander.site.layout.types import Field
from solander.site.lists import Choice
from solander.site.themes.types import Theme
from solander.store.records import Value
from solander.ui.editor.choices import Choices, translated_html
from solander.ui.labels import labels_for
from solander.ui.language import Language
from tests.support.languages import shipping
from tests.support.layouts import box, layout

ES = {"Accept-Language": "es"}


@pytest.fixture(autouse=True)
def spanish(tmp_path, monkeypatch):
    yield from shipping(tmp_path, monkeypatch)


def test_the_selector_names_each_language_in_itself_and_keeps_the_query(repo):
    repo.publish("labels", "de", {})
    page = repo.client().get('/search?query=a"b&f.type=x&f.type=y&lang=de')
    assert page.texts(".languages a") == ["Deutsch", "English", "Español"]
    assert page.text(".languages [aria-current]") == "Deutsch"
    assert page.one("[hreflang=es]").get("href") == "?query=a%22b&f.type=x&f.type=y&lang=es"


def test_a_setting_limits_the_languages_and_names_the_default(repo):
    change_setting(SYSTEM, "languages.offered", "es")
    page = repo.client().get("/?lang=en")
    assert (page.root.get("lang"), page.all(".languages")) == ("es", [])


def test_a_regional_language_builds_on_the_plain_one(repo):
    repo.publish("labels", "es_MX", {"Sign in": "Ingresar"})
    page = repo.client().get("/?lang=es-MX")
    assert (page.text(".account"), page.text(".search-box-large button")) == ("Ingresar", "Buscar")


def test_the_messages_of_wtforms_are_translated(repo):
    def refusal():
        page = repo.client("admin").get("/admin/lists/event_types/paste?lang=es")
        return page.submit({"mode": "nonsense"}).text("#mode-error")

    assert refusal() == "Opción inválida."
    repo.publish("labels", "es", {"Not a valid choice.": "Elija otra."})
    assert refusal() == "Elija otra."


def test_a_place_is_named_in_the_readers_language(repo):
    item, url = repo.add(), f"/communities/{repo.community}"
    form = repo.client("admin").get(f"/admin{url}/edit")
    names = {"name-language": ["es", "ar"], "name-text": ["Facultad", "DNA كلية"]}
    assert form.submit(names | {"language": "es"}).status == 422
    form.submit(names | {"language": "en", "summary-language": "es", "summary-text": "Breve"})
    for code, name, way in (
        ("es", "Facultad", "auto"),
        ("ar", "DNA كلية", "rtl"),
        ("de", "Faculty", "auto"),
    ):
        client, tag = repo.client(), "en" if code == "de" else code
        marked = f"[lang={tag}][dir={way}]"
        assert client.get(f"{url}?lang={code}").texts(f"main {marked} :is(h1, h2)") == [name]
        assert name in client.get("/communities").texts(f".tree {marked}")
        assert name in client.get("/").texts(f".card {marked}")
        assert name in client.get(f"/items/{item}").texts(f".crumbs a[lang={tag}]")
    before = current_site().tree.nodes[repo.community].metadata
    again = repo.client("admin").get(f"/admin{url}/edit?lang=es")
    assert again.one("[name=name]").value == "Faculty"
    again.submit()
    assert current_site().tree.nodes[repo.community].metadata == before


def test_places_are_in_the_order_of_the_readers_alphabet(repo):
    for name in ("Ñu", "Nz", {"": "Zoo", "es": "Álbum"}):
        create_node(SYSTEM, "community", None, {"dc.title": name})
    assert repo.client().get("/communities").texts(".tree a") == ["Ñu", "Nz", "Zoo"]
    assert repo.client().get("/communities", ES).texts(".tree a") == ["Álbum", "Nz", "Ñu"]


def test_a_value_without_a_language_still_has_its_direction(repo):
    page = repo.client().get(f"/items/{repo.add({'dc.description.abstract': 'ملخص'})}")
    assert page.texts("[data-box=abstract] [dir=auto]") == ["ملخص"]


def test_a_list_has_the_title_in_the_readers_language(repo):
    repo.add({"dc.title": [Value("Salt"), Value("Sal", "es")]})
    assert repo.client().get("/search", ES).text(".hit-title [lang=es]") == "Sal"


def test_a_theme_shows_two_languages_in_text_and_one_in_attributes(repo):
    fields = (Field("dc.title", "Abstract"), Field("dc.subject"))
    repo.lay_out(layout(box("b", *fields, label="Hands")))
    repo.publish("labels", "es", {"layout.box.header.b": "<Manos>"})
    inside = repo.add({"dc.subject": "Abstract"}, title="Abstract")
    outside = repo.add(collection=repo.add_collection("Other"))
    repo.publish("theme", repo.collection, Theme(second_language="es"))
    client = repo.client()
    assert client.get(f"/items/{outside}").all(".both") == []
    for page in (client.get(f"/items/{inside}"), client.fragment(f"/items/{inside}/boxes/b")):
        assert (page.text("dt [lang=en]"), page.text("dt [lang=es]")) == ("Abstract", "Resumen")
        assert page.text("summary h2") == "Hands <Manos>"
        assert set(page.texts("dd, .field-bare, h1")) == {"Abstract"}
    page = client.get(f"/collections/{repo.collection}")
    assert page.text(".search-box-large button") == "Search Buscar"
    assert page.text("#sidebar [href='/communities']") == "Communities Comunidades"
    assert "Search" in page.attributes("aria-label")
    assert page.text("title") == "Articles · Solander"
    assert client.get(f"/items/{inside}", ES).all(".both") == []
    repo.publish("theme", "site", Theme(second_language="es"))
    assert client.get("/").text(".card-foot") == "2 items 2 ítems"


def test_an_alphabetical_list_stays_so_and_a_plain_hint_stays_plain(repo):
    repo.publish("labels", "es", {"German": "Alemán", "Hint": "<a href=/>x</a>"})
    labels = labels_for(current_site(), Language("es", "es"))
    names = ("Dutch", "French", "German", "Polish", "Another")
    listed = Choices("x", tuple(Choice(name, name) for name in names), labels, "es")
    assert list(listed.labels) == ["German", "Dutch", "French", "Polish", "Another"]
    assert translated_html(labels, "es", "Hint") == "&lt;a href=/&gt;x&lt;/a&gt;"
