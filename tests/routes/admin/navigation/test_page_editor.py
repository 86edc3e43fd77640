from tests.support.navigation import designer_of, publish_draft

FORM = "main form.form"


def test_a_page_is_written_in_two_languages_and_deleted(repo):
    admin, reader = repo.client("admin"), repo.client()
    page = admin.get("/admin/pages").submit({"title": "Qué es"}, selector=FORM)
    page = page.submit({"text": "One\n\n**two**"})
    assert admin.get(page.one("iframe").get("src")).text("strong") == "two"
    typed = {"language": "ES-mx", "title": "Título", "text": "Uno"}
    spanish = admin.get("/admin/pages/que-es?language=new").submit(typed)
    assert reader.get("/pages/que-es").status == 404
    assert "es_MX gains “Uno”" in admin.get("/admin/draft").text("main")
    publish_draft(admin)
    assert reader.get("/pages/que-es", {"Accept-Language": "es"}).text("article") == "Título Uno"
    left = spanish.submit(press="remove", selector="form:has([value=drop])")
    assert left.one("#language").get("value") == "en"
    left.submit(press="drop", selector="form:has([value=drop])")
    publish_draft(admin)
    assert reader.get("/pages/que-es").status == 404


def test_nothing_is_overwritten_or_lost(repo):
    admin = repo.client("admin")
    first = admin.get("/admin/pages").submit({"title": "About"}, selector=FORM)
    for typed in ({"title": "About"}, {"title": "حول"}, {"title": "A", "slug": "a@b"}):
        assert admin.get("/admin/pages").submit(typed, selector=FORM).all("#slug-error")
    typed = {"language": "en", "title": "Again", "text": "Kept"}
    twice = admin.get("/admin/pages/about?language=new").submit(typed)
    assert (twice.status, twice.text("textarea")) == (422, "Kept")
    first.submit({"text": "Mine"})
    stale = first.submit({"text": "Theirs"})
    assert (stale.status, stale.text("textarea"), stale.text(".unsaved dd")) == (
        409,
        "Mine",
        "Theirs",
    )


def test_the_notice_is_written_and_removed(repo):
    admin = repo.client("admin")
    assert admin.get("/admin/notice").submit({"text": "x" * 2001}).status == 422
    page = admin.get("/admin/notice").submit({"text": "[Closed](/search)"})
    publish_draft(admin)
    assert repo.client().get("/").text(".site-notice a") == "Closed"
    page.submit(press="drop", selector="form:has([value=drop])")
    publish_draft(admin)
    assert repo.client().get("/").all(".site-notice") == []


def test_a_places_designer_writes_that_places_page(repo):
    designer = designer_of(repo, repo.community)
    designer.get("/admin/pages").submit({"title": "About"}, selector=FORM)
    publish_draft(designer)
    assert repo.client().get(f"/communities/{repo.community}/pages/about").text("h1") == "About"
    assert repo.client().get("/pages/about").status == 404
