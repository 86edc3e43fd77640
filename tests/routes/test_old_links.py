import pytest
from msgspec.structs import replace

from solander.site import current_site
from solander.store.file_names import file_uuid, keep_former
from solander.store.records import Policy, as_uuid

OLD_UUID = "8d33bdfb-0000-43e6-a93a-f445b7e8a1e2"


@pytest.fixture
def led(repo):
    """Where an address leads, or else its status."""

    def led(url):
        page = repo.client().get(url)
        return page.headers["Location"] if page.status == 301 else page.status

    return led


@pytest.mark.parametrize("folder", ["", "/xmlui", "/jspui"])
def test_handles_and_what_follows_them(repo, led, folder):
    uuid, scope = repo.add(), repo.collection
    item, place = (
        f"{folder}/handle/{one.handle}"
        for one in (repo.seen(uuid), current_site().tree.nodes[scope])
    )
    expected = {
        **dict.fromkeys([item, f"{item}/", f"{item};jsessionid=AB"], f"/items/{uuid}"),
        **dict.fromkeys([f"{item}?show=full", f"{item}?mode=full"], f"/items/{uuid}/full"),
        **dict.fromkeys([place, f"{place}/statistics"], f"/collections/{scope}"),
        f"{place}/browse?type=dateissued": f"/browse/date?scope={scope}",
        f"{place}/browse?type=author&value=Ito%2C": f"/browse/author?scope={scope}&value=Ito%2C",
        f"{place}/discover?query=a%26b": f"/search?query=a%26b&scope={scope}",
        f"{place}/recent-submissions": f"/search?scope={scope}&sort=added",
        f"{folder}/simple-search?query=x&location=/": "/search?query=x",
        f"{folder}/community-list": "/communities",
        f"{folder}/feed/rss_2.0/site": "/feed.atom",
        place.replace("/handle/", "/feed/atom_1.0/"): f"/feed.atom?scope={scope}",
        f"{folder}/open-search/?query=x&format=rss": "/feed.atom?query=x",
        f"{folder}/open-search/description.xml": "/opensearch.xml",
        f"/server/opensearch/search?format=atom&query=*&scope={scope}": f"/feed.atom?scope={scope}",
        f"/entities/publication/{uuid.upper()}": f"/items/{uuid}",
        f"/entities/person/{uuid}/full": f"/items/{uuid}/full",
        "/xmlui/": "/",
        f"{folder}/handle/9/9": 404,
        f"{folder}/feed/rss_2.0/9/9": 404,
    }
    assert {url: led(url) for url in expected} == expected


@pytest.mark.parametrize("folder", ["", "/xmlui", "/jspui"])
def test_every_form_of_a_files_address(repo, led, folder):
    uuid = repo.add(files=[repo.file("other.txt"), repo.file("my thèse.txt")])
    keep_former(uuid, 2, key="4711", sequence=9)
    keep_former(uuid, 2, key=OLD_UUID)
    handle, name = repo.seen(uuid).handle, "my%20th%C3%A8se.txt"
    forms = [
        f"/bitstream/handle/{handle}/{name}",
        f"/bitstream/handle/{handle}/{name}?sequence=1&isAllowed=y",
        f"/bitstream/handle/{handle}/{name};jsessionid=AB?sequence=-1",
        f"/bitstream/handle/{handle}/renamed.txt?sequence=2",
        f"/bitstream/handle/{handle}/other.txt?sequence=9",
        f"/bitstream/handle/{handle}/?sequence=2",
        f"/bitstream/{handle}/5/{name}",
        f"/bitstream/{handle}/-1/my+the%CC%80se.txt",
        f"/bitstream/{handle}/2/",
        f"/bitstream/{handle}/{name}",
        f"/bitstream/item/{uuid}/{name}",
        f"/bitstream/id/4711/{name}",
        f"/bitstream/id/{OLD_UUID}/",
        "/retrieve/4711",
        f"/retrieve/4711/{name}",
        f"/html/{handle}/folder/{name}",
    ]
    keys = (OLD_UUID, file_uuid(uuid, 2), file_uuid(uuid, 2).upper())
    urls = [folder + form for form in forms] + [f"/bitstreams/{key}/download" for key in keys]
    assert {url: led(url) for url in urls} == dict.fromkeys(urls, f"/items/{uuid}/files/2/{name}")
    assert as_uuid(file_uuid(uuid, 2))
    absent = [
        f"/bitstream/{handle}/2/license.rdf",
        f"/bitstream/handle/{handle}/x?sequence={'9' * 5000}",
        *(f"/bitstream/id/{key}/x" for key in ("471", "²", "٣", f"{uuid}%239", file_uuid(uuid, 3))),
    ]
    assert {led(folder + url) for url in absent} == {404}


def test_what_is_closed_answers_as_what_is_not_there(repo, led):
    hidden = replace(repo.file("secret.txt"), policies=(Policy("groups"),), listed=False)
    named = replace(repo.file("later.txt"), policies=(Policy(start="2999-01-01"),))
    public = repo.add(files=[hidden, named])
    closed = repo.add(visibility="restricted", files=[repo.file()])
    ours, theirs = (repo.seen(uuid, "admin").handle for uuid in (public, closed))

    def answer(url):
        page = repo.client().fragment(url)
        return page.status, page.html

    for url, nothing in {
        f"/handle/{theirs}": "/handle/9/9",
        f"/xmlui/handle/{theirs}/browse": "/handle/9/9",
        f"/feed/rss_2.0/{theirs}": "/feed/rss_2.0/9/9",
        f"/bitstream/{theirs}/1/notes.txt": "/bitstream/9/9/1/notes.txt",
        f"/bitstream/{ours}/1/secret.txt": f"/bitstream/{ours}/7/absent.txt",
        f"/bitstreams/{file_uuid(closed, 1)}/download": f"/bitstreams/{OLD_UUID}/download",
        f"/bitstreams/{file_uuid(public, 1)}/download": f"/bitstreams/{OLD_UUID}/download",
    }.items():
        assert answer(url) == answer(nothing)
        assert answer(url)[0] == 404
    assert repo.client("admin").get(f"/bitstream/{theirs}/1/notes.txt").status == 301
    assert led(f"/bitstream/{ours}/2/later.txt") == f"/items/{public}/files/2/later.txt"


def test_the_file_of_a_withdrawn_item_leads_to_its_tombstone(repo, led):
    uuid = repo.add(withdrawn=True, files=[repo.file()])
    assert led(f"/bitstream/{repo.seen(uuid).handle}/1/notes.txt") == f"/items/{uuid}"
