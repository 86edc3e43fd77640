from msgspec.structs import replace

from solander.store.records import Policy
from tests.support.themes import png, publish_draft, put_theme


def covers(page):
    return page.attributes("src", ".hit-cover img, .cover img")


def test_lists_and_items_show_a_picture_only_under_a_theme_that_leads_with_them(repo):
    item = repo.add(title="Print", files=[repo.file(), repo.file("print.png", png())])
    repo.add(title="Bare", files=[repo.file()])
    reader, place = repo.client(), f"/collections/{repo.collection}"
    pages = (place, f"/search?scope={repo.collection}", f"/items/{item}")
    assert [covers(reader.get(url)) for url in pages] == [[], [], []]
    put_theme(repo, repo.community, extends="gallery")
    for url in pages:
        (source,) = covers(reader.get(url))
        assert reader.get(source).response.data == png()
    assert len(reader.get(place).all(".hit-cover .icon")) == 1
    assert covers(reader.get("/search")) == []
    reader.get("/theme?name=text-only")
    assert [covers(reader.get(url)) for url in pages] == [[], [], []]


def test_a_closed_file_is_the_picture_only_for_those_who_may_read_it(repo):
    file = replace(repo.file("secret.png", png()), policies=(Policy(start="2999-01-01"),))
    item = repo.add(files=[file])
    put_theme(repo, "site", pictures="leading")
    for url in ("/", "/search", f"/items/{item}"):
        assert [len(covers(repo.client(name).get(url))) for name in (None, "admin")] == [0, 1], url


def test_the_editor_switches_them_on_and_the_preview_shows_it_first(repo):
    repo.add(files=[repo.file("print.png", png())])
    admin = repo.client("admin")
    admin.get("/admin/themes/site").submit({"pictures": "leading"}, selector="#theme")
    assert (len(covers(admin.get("/?theme-preview=site"))), covers(admin.get("/"))) == (1, [])
    publish_draft(admin)
    assert len(covers(repo.client().get("/"))) == 1
