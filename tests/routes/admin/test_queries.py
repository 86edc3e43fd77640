from solander.site import current_site
from solander.site.drafts import draft_site, drafts
from solander.site.queries import Filter, StoredQuery
from tests.support.client import PARTIAL
from tests.support.layouts import box, layout
from tests.support.repo import link

URL = "/admin/queries"


def test_only_those_who_configure_get_in(repo):
    assert repo.client("ann").get(URL).status == repo.client("ann").get(f"{URL}/x").status == 403


def test_the_list_shows_uses_and_what_is_missing(repo):
    repo.lay_out(layout(box("awards", type="QUERY", label="Awards")), "Event")
    admin = repo.client("admin")
    page = admin.get(URL)
    assert page.texts('[data-query="Event.awards"] td') == ["Event › Awards", "Missing"]
    assert page.texts('[data-query="Person.projects"] td') == ["Person › Projects", "As shipped"]
    assert admin.get(f"{URL}?name=a/b").status == 422
    assert admin.get(f"{URL}?name=New.one").headers["Location"] == f"{URL}/New.one"


def test_saving_an_unchanged_form_changes_nothing(repo):
    inner = (Filter(words="kelp"), Filter(("a.b",), filled=True, negate=True), Filter(within="{0}"))
    odd = StoredQuery((Filter(any_of=inner), Filter(unread="x:[1 TO 2]")), ("a.b",), ("-a.b",))
    repo.publish("query", "odd", odd)
    admin = repo.client("admin")
    for name in ("odd", "OrgUnit.rpprojects", "Person.researchoutputs", "Place.items"):
        assert admin.get(f"{URL}/{name}").submit(press="save").status == 200
    assert drafts() == {}


def test_a_join_is_built_counted_saved_and_deleted_without_javascript(repo):
    unit = repo.add(title="Marine Lab", entity="OrgUnit")
    person = repo.add({"person.affiliation.name": link("Lab", unit)}, entity="Person")
    work = repo.add({"dc.contributor.editor": link("Ann", person)})
    page = repo.client("admin").get(f"{URL}/OrgUnit.edited").submit(press="add:")
    page = page.submit(
        {"way-1": "links_to_any", "fields-1": "dc.contributor.editor"}, press="add:1"
    )
    assert page.one("[autofocus]").get("name") == "way-1.1"
    typed = {"way-1.1": "links_to", "fields-1.1": "person.affiliation.name", "value-1.1": "{0}"}
    counted = page.submit(typed | {"sample": "mar"}, headers=PARTIAL)
    assert (counted.total, counted.attributes("data-item"), drafts()) == (1, [work], {})
    page = page.submit(typed | {"page_size": "5", "charts": "year"}, press="save")
    inner = Filter(("person.affiliation.name",), links_to="{0}")
    join = Filter(("dc.contributor.editor",), links_to_any=(inner,))
    assert draft_site().query("OrgUnit.edited") == StoredQuery(
        (join,), page_size=5, charts=("year",)
    )
    assert current_site().query("OrgUnit.edited") is None
    assert not page.submit(press="remove:1.1").all('[name="way-1.1"]')
    page.submit(press="drop")
    assert drafts() == {}


def test_faults_are_named_and_what_was_typed_stays(repo):
    page = repo.client("admin").get(f"{URL}/Person.projects")
    page = page.submit({"fields-1": "no field", "page_size": "0", "sorts": [""]}, press="save")
    assert (page.status, drafts()) == (422, {})
    assert set(page.attributes("href", ".error-summary a")) == {"#filter-1", "#sorts", "#page_size"}
    assert page.one("[name=fields-1]").value == "no field"


def test_a_conflict_keeps_what_was_typed_and_a_reset_restores(repo):
    first, second = (repo.client("admin").get(f"{URL}/Person.projects") for _ in range(2))
    first.submit({"page_size": "7"}, press="save")
    refused = second.submit({"page_size": "8"}, press="save")
    assert (refused.status, refused.one("[name=page_size]").value) == (409, "8")
    assert draft_site().query("Person.projects").page_size == 7
    saved = refused.submit(press="save")
    assert draft_site().query("Person.projects").page_size == 8
    saved.submit(press="drop")
    assert draft_site().query("Person.projects").page_size == 10
