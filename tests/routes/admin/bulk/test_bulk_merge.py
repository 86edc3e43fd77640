import pytest

from solander.content.bulk.namesakes import names_fit, parse_name
from solander.store import items
from solander.store.records import GAP, Value
from tests.support.bulk import URL, applied, counts, manager, press
from tests.support.layouts import box, layout
from tests.support.repo import link

AUTHOR, ORCID = "dc.contributor.author", "person.identifier.orcid"
JOB, ROLE = "oairecerif.person.affiliation", "oairecerif.affiliation.role"


def person(repo, name, fields=None, **more):
    return repo.add(fields, title=name, entity="Person", **more)


def merge(client, stays, goes):
    return client.get(f"{URL}/merge/{goes}/{stays}").submit({"stays": stays})


@pytest.mark.parametrize(
    ("other", "fits"),
    [
        *(
            (name, True)
            for name in ("Muller, A.", "Anna Müller", "Mueller, Anna B.", "Müller Anna")
        ),
        *((name, False) for name in ("Müller, Bernd", "Meyer, Anna", "", ",")),
    ],
)
def test_which_names_fit(other, fits):
    assert names_fit(parse_name("Müller, Anna"), parse_name(other)) == fits


def test_likely_duplicates_are_suggested_to_administrators(repo):
    anna = person(repo, "Müller, Anna", {ORCID: "0000-1"})
    short, married = person(repo, "Muller, A."), person(repo, "Weber, Hanne", {ORCID: "0000-1"})
    bernd, unlisted = person(repo, "Müller, Bernd"), person(repo, "X", visibility="unlisted")
    admin, url = repo.client("admin"), f"{URL}/merge/{anna}"
    assert url in admin.get(f"/items/{anna}").html
    assert admin.get(url).attributes("data-item") == [married, short]
    for typed, found in (("bernd", bernd), (f"/handle/{items.load(unlisted).handle}", unlisted)):
        assert admin.get(f"{url}?query={typed}").attributes("data-item") == [found]
    assert admin.get(f"{URL}/merge/{repo.add()}").status == 404
    assert admin.get(f"{url}/{anna}").status == 400
    other = manager(repo)
    assert (url in other.get(f"/items/{anna}").html, other.get(url).status) == (False, 403)


def test_a_merge_relinks_everything_carries_over_redirects_and_is_undone(repo):
    stays = person(
        repo, "Okafor, Amara", {"dc.subject": "Kelp", JOB: "Lab", "person.birthDate": "1"}
    )
    theirs = {
        "dc.subject": ["kelp", Value("Moss", level=1)],
        JOB: ["Lab", "College"],
        ROLE: [GAP, "Tutor"],
        "person.birthDate": "2",
    }
    goes = person(repo, "Okafor, A.", theirs, owner="owner", files=[repo.file()])
    printed = link("Okafor, A.", goes)
    states = ({}, {"withdrawn": True}, {"visibility": "unlisted"}, {"visibility": "restricted"})
    works = [repo.add({AUTHOR: ["Bob", printed]}, **state) for state in states]
    secret = repo.add({"dc.contributor.editor": Value("A. O.", None, goes, 600, 2)})
    before, admin = {one.uuid: one.record for one in items.load_all()}, repo.client("admin")
    page = merge(admin, stays, goes)
    assert counts(page) == {"updated": 6, "withdrawn": 1}
    assert page.texts("#faults tbody th") == ["Okafor, A. person.birthDate"]
    done = applied(page)

    assert {repo.stored(one).metadata[AUTHOR][1] for one in works} == {link("Okafor, A.", stays)}
    assert repo.stored(secret).metadata["dc.contributor.editor"] == (
        Value("A. O.", None, stays, 600, 2),
    )
    kept = repo.stored(stays)
    assert kept.metadata["dc.subject"] == (Value("Kelp"), Value("Moss", level=1))
    assert (repo.texts(stays, JOB), kept.metadata[ROLE]) == (
        ["Lab", "College"],
        (GAP, Value("Tutor")),
    )
    assert repo.texts(stays, "crisrp.name.variant") == ["Okafor, A."]
    assert ([file.name for file in kept.files], repo.viewer("owner").owns) == (
        ["notes.txt"],
        {stays},
    )
    for client in (repo.client(), admin):
        for url in (f"/items/{goes}", f"/handle/{items.load(goes).handle}"):
            assert client.http.get(url, follow_redirects=True).request.path == f"/items/{stays}"

    undo = press(done, "undo")
    applied(undo, **({"meant": "on"} if undo.all("#cautions") else {}))
    assert {one.uuid: one.record for one in items.load_all()} == before
    assert repo.client().get(f"/items/{goes}").status == 200


def test_doubts_must_be_acknowledged(repo):
    stays = person(repo, "A", {ORCID: "1"}, owner="one")
    goes = person(repo, "B", {ORCID: "2"}, owner="two", visibility="restricted")
    page = merge(repo.client("admin"), stays, goes)
    assert (len(page.all("#cautions li")), press(page, "apply").status) == (3, 422)


def test_a_link_made_since_the_preview_stops_it(repo):
    stays, goes = person(repo, "A"), person(repo, "B")
    page = merge(repo.client("admin"), stays, goes)
    late = repo.add({AUTHOR: link("B", goes)}, title="Late work")
    page = press(page, "apply")
    assert ("Late work" in page.text(".error-summary"), repo.stored(goes).withdrawn) == (
        True,
        False,
    )
    applied(press(page, "again"))
    assert repo.stored(late).metadata[AUTHOR][0].authority == stays


def test_a_link_that_even_an_administrator_cannot_see_is_told(repo):
    repo.lay_out(
        layout(box("head", "dc.title"), box("own", "dc.contributor.editor", level="owner"))
    )
    stays, goes = person(repo, "A"), person(repo, "B")
    repo.add({"dc.contributor.editor": link("B", goes)}, title="Work")
    page = merge(repo.client("admin"), stays, goes)
    assert page.texts("#faults tbody th") == ["Work dc.contributor.editor"]
    applied(page)


def test_an_old_address_follows_a_second_merge_but_never_into_a_closed_page(repo):
    first, second, third = (person(repo, name) for name in "ABC")
    admin, reader = repo.client("admin"), repo.client()
    applied(merge(admin, second, first))
    applied(merge(admin, third, second))
    assert reader.get(f"/items/{first}").headers["Location"] == f"/items/{third}"
    applied(merge(admin, closed := person(repo, "D", visibility="restricted"), third))
    page = reader.get(f"/items/{first}")
    assert (page.status, closed in page.html) == (410, False)


def test_the_api_leads_to_the_one_that_stayed(repo):
    stays, goes, api = person(repo, "A"), person(repo, "B"), "/server/api"
    admin, reader = repo.client("admin"), repo.client()
    applied(merge(admin, stays, goes))
    item, handle = f"{api}/core/items/{goes}", items.load(goes).handle
    asked = (item, f"{api}/dso/find?uuid={goes}", f"{api}/pid/find?id={handle}")
    for url in asked:
        assert reader.http.get(url).location.endswith(f"{api}/core/items/{stays}")
    led = reader.http.get(f"{item}/bundles?embed=bitstreams").location
    assert led.endswith(f"/{stays}/bundles?embed=bitstreams")
    assert admin.http.get(item).json["withdrawn"]
    applied(merge(admin, person(repo, "C", visibility="restricted"), stays))
    for url in asked:
        assert reader.http.get(url, follow_redirects=True).json["uuid"] == goes


def test_the_one_that_goes_does_not_name_a_closed_person_to_its_managers(repo):
    elsewhere = repo.add_collection("Elsewhere")
    stays = person(repo, "Secret, Sam", visibility="restricted", collection=elsewhere)
    goes = person(repo, "B")
    applied(merge(repo.client("admin"), stays, goes))
    page = manager(repo).get(f"/items/{goes}/full")
    assert (page.status, "isreplacedby" in page.html, "Secret" in page.html) == (200, True, False)
