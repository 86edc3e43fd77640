import pytest

from solander.addon import Box, Field, Markup, rendering
from solander.addon import box as box_type
from solander.site.components import box_types, renderings
from tests.support.layouts import box, layout
from tests.support.repo import link


def test_the_ten_standard_relations(repo):
    def add(entity, **fields):
        return repo.add(
            {name.replace("_", "."): link("x", uuid) for name, uuid in fields.items()},
            entity=entity,
        )

    unit = add("OrgUnit")
    sub_unit = add("OrgUnit", organization_parentOrganization=unit)
    person = add("Person", person_affiliation_name=unit)
    led, joined = add("Project", crispj_investigator=person), add("Project", crispj_partnerou=unit)
    written = add("Publication", dc_contributor_author=person, dc_relation_project=led)
    sponsored = add("Publication", dc_description_sponsorship=unit, dc_contributor_editor=person)
    funding = add("Funding", dc_relation_project=led)
    repo.add({"dc.contributor.author": link("unsure", person, confidence=300)})
    repo.add({"dc.contributor.author": link("withdrawn", person)}, withdrawn=True)
    expected = {
        person: {"researchoutputs": written, "projects": led},
        led: {"researchoutputs": written, "fundings": funding},
        unit: {
            "people": person,
            "organizations": sub_unit,
            "publications": sponsored,
            "projects": joined,
            "rppublications": written,
            "rpprojects": led,
        },
    }
    for uuid, boxes in expected.items():
        for name, hit in boxes.items():
            assert repo.client().fragment(f"/items/{uuid}/boxes/{name}").attributes(
                "data-item"
            ) == [hit], name
    assert repo.client().fragment(f"/items/{sub_unit}/boxes/rppublications").status == 404


def test_a_relation_box_pages_sorts_and_filters(repo):
    person, client = repo.add(entity="Person"), repo.client()
    for number in range(12):
        kind = "Book" if number < 3 else "text::Article"
        fields = {
            "dc.contributor.author": link("A", person),
            "dc.date.issued": str(2000 + number),
            "dc.type": kind,
        }
        repo.add(fields, title=f"Work {chr(ord('z') - number)}")
    page = client.fragment(f"/items/{person}/boxes/researchoutputs")

    def follow(text):
        return client.fragment(
            next(a.get("href") for a in page.all("a") if a.text_content().startswith(text))
        )

    assert (page.total, len(page.all("[data-item]")), page.texts(".hit-title")[0]) == (
        12,
        10,
        "Work o",
    )
    assert follow("Next").texts(".hit-title") == ["Work y", "Work z"]
    assert follow("Oldest").texts(".hit-title")[0] == "Work z"
    assert follow("Title").texts(".hit-title")[0] == "Work o"
    assert page.texts(".facets li")[:2] == ["Article 9", "Book 3"]
    assert follow("Book").total == 3
    assert (
        len(
            client.fragment(f"/items/{person}/boxes/researchoutputs?page=999999999&sort=x").all(
                "[data-item]"
            )
        )
        == 2
    )


@pytest.mark.parametrize("inline", [True, False])
def test_the_collections_box(repo, inline):
    options = {"inline": inline, "labelStyle": "l", "valueStyle": "v"}
    repo.lay_out(layout(box("c", type="COLLECTIONS", options=options)))
    page = repo.client().fragment(
        f"/items/{repo.add(mapped=(repo.add_collection('Other'),))}/boxes/c"
    )
    assert (page.texts("dt.l"), page.texts("dd.v a")) == (
        ["Belongs to", "Also in"],
        ["Articles", "Other"],
    )
    assert bool(page.all(".entries-inline")) == inline


@pytest.fixture
def added():
    @rendering("shout")
    def shout(context):
        return f"<{context.value.text.upper()}>"

    @rendering("all", structured=True)
    def counted(context):
        return Markup("<b>%d</b>") % len(context.values)

    @rendering("faulty")
    def faulty(context):
        raise ZeroDivisionError

    @box_type("FAULTY")
    class Faulty(Box):
        def has_content(self):
            raise ZeroDivisionError

    yield
    box_types.remove("FAULTY")
    for name in ("shout", "all", "faulty"):
        renderings.remove(name)


def test_one_decorator_adds_a_component_and_one_that_raises_spoils_only_its_box(repo, added):
    good = box("good", Field("dc.title", "T", "shout"), Field("dc.subject", "S", "all"))
    repo.lay_out(
        layout(box("a", Field("dc.title", rendering="faulty")), good, box("b", type="FAULTY"))
    )
    page = repo.client().get(f"/items/{repo.add({'dc.subject': ['a', 'b']})}")
    assert (page.status, page.texts("dd"), page.text("dd b")) == (200, ["<A TITLE>", "2"], "2")
    assert len(page.all("[data-box] [data-failed]")) == 2


def test_a_box_of_an_unknown_type_is_pointed_out_to_administrators_only(repo):
    repo.lay_out(layout(box("known", "dc.title"), box("odd", type="CAROUSEL")))
    url = f"/items/{repo.add()}"
    assert repo.client().get(url).attributes("data-box") == ["known"]
    assert "CAROUSEL" in repo.client("admin").get(url).text("[data-box=odd]")
