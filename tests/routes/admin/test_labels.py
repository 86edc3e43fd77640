import pytest

from solander.errors import Invalid
from solander.site import current_site, versions
from solander.site.documents import Key
from solander.site.drafts import drafts
from solander.site.layout.types import Field
from solander.site.lists import Choice, ValueList
from solander.store.database import restamp_site
from solander.store.models import SiteVersion
from tests.support.languages import po, shipping
from tests.support.layouts import box, layout

ES = {"Accept-Language": "es"}
ITEMS = "%(number)s item"


@pytest.fixture(autouse=True)
def spanish(tmp_path, monkeypatch):
    yield from shipping(tmp_path, monkeypatch)


@pytest.fixture
def admin(repo):
    return repo.client("admin")


def opened(admin, code, source):
    return admin.get(f"/admin/labels?language={code}&query={source.replace('%', '%25')}")


def typed(page, source, *forms, row=0):
    inputs = page.all(f'[data-label="{source}"]')[row].cssselect("[type=text], textarea")
    changes = {one.get("name"): form for one, form in zip(inputs, forms, strict=True)}
    return page.submit(changes, selector="#labels")


def publish(admin):
    assert admin.get("/admin/draft").submit().status == 200


def tool(page, name, changes=None, files=None):
    selector = f"form:has(button[value={name}])"
    return page.submit(changes, press=name, files=files, selector=selector)


def own(code):
    return drafts()[Key("labels", code)].document


def test_a_label_is_drafted_previewed_published_and_rolled_back(repo, admin):
    def menu(client=None, url="/"):
        return (client or repo.client()).get(url, ES).text("#sidebar [href='/communities']")

    assert typed(opened(admin, "es", "comunidades"), "Communities", "Facultades").status == 200
    [preview] = admin.get("/admin/labels/preview?language=es").attributes("src", "iframe")
    assert menu(admin, preview) == "Facultades"
    assert (menu(), menu(admin), menu(repo.client("reader"), preview)) == ("Comunidades",) * 3
    assert "“Communities” is added: “Facultades”" in admin.get("/admin/draft").text("main")
    publish(admin)
    assert menu() == "Facultades"
    undo = f"/admin/versions/{versions.releases()[0].number}/undo"
    admin.post(undo, {"csrf_token": admin.token()})
    publish(admin)
    assert menu() == "Comunidades"


def test_english_plurals_and_contexts_change_too_and_stay_text(repo, admin):
    repo.add()
    typed(opened(admin, "en", ITEMS), ITEMS, "One <b>work</b>", "")
    page = opened(admin, "en", "Search")
    row = [bool(one.cssselect(".badge")) for one in page.all('[data-label="Search"]')].index(True)
    typed(page, "Search", 'Go">', row=row)
    publish(admin)
    home = repo.client().get("/")
    assert (home.text(".card-foot"), home.all("main b")) == ("One <b>work</b>", [])
    assert home.text(".search-box-large button") == 'Go">'
    assert repo.client().get("/search").text("h1") == "Search"
    assert repo.client().get("/", ES).text(".card-foot") == "1 ítem"


@pytest.mark.parametrize(
    "wrong", ["In", "In %(nombre)s", "%(name)d", "%(name)s %s", "100% %(name)s", "%(name)9999999s"]
)
def test_wrong_placeholders_are_refused_wherever_they_come_from(repo, admin, wrong):
    source = "Search in %(name)s"
    page = typed(opened(admin, "es", source), source, wrong)
    assert page.status == 422
    assert page.one("#labels [aria-invalid]").value == wrong
    file = po("es", f'msgid "{source}"\nmsgstr "{wrong}"\n')
    assert "es.po, line 6" in tool(page, "upload", files={"file": ("es.po", file)}).text("main")
    assert tool(page, "key", {"key": source, "text": wrong}).status == 422
    assert not repo.load(file).ok
    with pytest.raises(Invalid):
        repo.publish("labels", "es", {source: wrong})
    assert (drafts(), current_site().labelled_languages) == ({}, [])


@pytest.mark.parametrize("wrong", ["%(nombre)s", "%(name)d", "50% %(name)s", "%(name)999999999s"])
def test_a_bad_label_that_was_stored_unchecked_breaks_no_page_and_blocks_no_other(repo, wrong):
    repo.publish("labels", "en", {"x": "y"})
    stored = f'{{"Search in %(name)s": "{wrong}"}}'
    SiteVersion.update(body=stored).where(SiteVersion.kind == "labels").execute()
    restamp_site()
    page = repo.client().get(f"/search?scope={repo.community}")
    assert page.text("h1") == "Search in Faculty"
    repo.publish("labels", "en", {"Search in %(name)s": wrong, "Home": "Start"})


def test_a_new_language_has_its_own_plural_forms_and_direction(repo, admin):
    for _item in range(2):
        repo.add()
    assert tool(admin.get("/admin/labels"), "add", {"code": "Klingon"}).status == 422
    tool(admin.get("/admin/labels"), "add", {"code": "ar"})
    forms = ["none", "one", "two", "%(number)s few", "%(number)s many", "%(number)s other"]
    page = opened(admin, "ar", ITEMS)
    assert typed(page, ITEMS, *forms[:5], "").status == 422
    assert typed(page, ITEMS, *forms[:5], "other").status == 422
    typed(page, ITEMS, *forms)
    assert "ar" not in repo.client().get("/").attributes("hreflang")
    publish(admin)
    home = repo.client().get("/?lang=ar")
    assert (home.root.get("dir"), home.text(".card-foot")) == ("rtl", "two")
    tool(admin.get("/admin/labels?language=ar"), "remove")
    publish(admin)
    assert repo.client().get("/?lang=ar").root.get("lang") == "en"


def test_the_keys_and_labels_of_the_sites_documents_are_found(repo, admin):
    repo.lay_out(layout(box("hands", Field("dc.title", "Incipit"), label="Scribal hands")))
    repo.publish("list", "inks", ValueList((Choice("gall", "Iron gall"),)))
    assert opened(admin, "es", "iron gall").attributes("data-label") == ["Iron gall"]
    key = "layout.box.header.Publication.hands"
    assert opened(admin, "es", "scribal").attributes("data-label") == ["Scribal hands", key]
    typed(opened(admin, "es", "scribal"), key, "Manos")
    typed(opened(admin, "es", "incipit"), "Incipit", "Íncipit")
    publish(admin)
    page = repo.client().get(f"/items/{repo.add()}", ES)
    assert (page.text("summary h2"), page.text("dt")) == ("Manos", "Íncipit")


def test_two_people_can_work_on_one_language_but_not_overwrite_each_other(admin):
    page = admin.get("/admin/labels?language=es&query=communities")
    typed(page, "Communities", "Uno")
    typed(page, "Communities and collections", "Dos")
    late = typed(page, "Communities", "Tres")
    assert (late.status, late.one("#labels [aria-invalid]").value) == (422, "Tres")
    assert own("es") == {"Communities": "Uno", "Communities and collections": "Dos"}
    late.submit(selector="#labels")
    assert own("es") == {"Communities": "Tres", "Communities and collections": "Dos"}


def test_a_downloaded_catalog_comes_back_with_only_its_changes(admin):
    page = admin.get("/admin/labels?language=es")
    file = admin.http.get("/admin/labels/messages.po?language=es").data
    assert tool(page, "upload", files={"file": ("es.po", file)}).status == 200
    assert drafts() == {}
    changed = file.replace(b'"Buscar"', b'"Hallar"').replace("ítems".encode(), b"obras")
    tool(page, "upload", files={"file": ("es.po", changed)})
    assert own("es") == {
        "verb\x04Search": "Hallar",
        f"{ITEMS}[0]": "%(number)s ítem",
        f"{ITEMS}[1]": "%(number)s obras",
    }
    for bad in (b"", b"\x89PNG\r\n\x00\xff", b"hello", po("de", 'msgid "Home"\nmsgstr "Start"')):
        assert tool(page, "upload", files={"file": ("es.po", bad)}).status == 422
