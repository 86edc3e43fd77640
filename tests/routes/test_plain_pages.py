import pytest

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.errors import Invalid
from solander.site.plain_pages import PlainPage, Wording


def page_of(**texts):
    return PlainPage({code: Wording(f"Title {code}", text) for code, text in texts.items()})


@pytest.mark.parametrize(
    ("wish", "lang", "direction"),
    [("ar", "ar", "rtl"), ("pt", "pt-BR", "ltr"), ("ja", "en", "ltr"), ("es-MX", "es", "ltr")],
)
def test_a_page_comes_in_the_nearest_language(repo, wish, lang, direction):
    repo.publish("page", "about", page_of(es="a", en="b", ar="c", pt_BR="d"))
    page = repo.client().get("/pages/about", {"Accept-Language": wish})
    assert (page.one("article").get("lang"), page.one("article").get("dir")) == (lang, direction)
    assert page.text("h1") == f"Title {lang.replace('-', '_')}"
    assert "Set-Cookie" not in page.headers


def test_markdown_is_drawn_and_nothing_runs(repo):
    text = "# Head\n\n**b** <script>1</script> [x](javascript:1) ![i](http://a/b) {{ name }}"
    repo.publish("page", "about", page_of(de=text))
    page = repo.client().get("/pages/about")
    assert (page.text("article h2"), page.text("article strong")) == ("Head", "b")
    assert page.all("article script, article img, article [href^=javascript]") == []
    assert "{{ name }}" in page.text("article")


def test_numbered_clauses_keep_their_numbers(repo):
    repo.publish("page", "terms", page_of(en="1. One\n\nA remark.\n\n2. Two"))
    assert repo.client().get("/pages/terms").attributes("start", "article ol") == [None, "2"]


def test_a_places_page_is_found_at_and_below_it_only(repo):
    repo.publish("page", f"about@{repo.community}", page_of(en="Faculty"))
    repo.publish("page", f"rules@{repo.collection}", page_of(en="Articles"))
    community, collection = f"/communities/{repo.community}", f"/collections/{repo.collection}"
    for url, status in {
        f"{community}/pages/about": 200,
        f"{collection}/pages/about": 200,
        f"{community}/pages/rules": 404,
        f"/collections/{repo.community}/pages/about": 404,
        "/pages/about": 404,
        f"/pages/about@{repo.community}": 404,
    }.items():
        assert repo.client().get(url).status == status, url


@pytest.mark.parametrize(
    ("name", "page"),
    [("A b", page_of(en="")), ("a", PlainPage()), ("a", PlainPage({'"x': Wording("T")}))],
)
def test_a_bad_page_is_not_published(repo, name, page):
    with pytest.raises(Invalid):
        repo.publish("page", name, page)


def test_the_notice_and_the_setting_both_show(repo):
    change_setting(SYSTEM, "site.notice", "*Plain*")
    repo.publish("notice", "site", page_of(en="*Closed*", es="*Cerrado*"))
    assert repo.client().get("/").texts(".site-notice") == ["*Plain*", "Closed"]
    spanish = repo.client().get("/login", {"Accept-Language": "es"})
    assert spanish.text(".site-notice[lang=es] em") == "Cerrado"
