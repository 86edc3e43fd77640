import random
from contextlib import suppress

import pytest

from solander.access import ANONYMOUS, Gate
from solander.formats.discovery.beans import NotUnderstood
from solander.formats.discovery.solr import IndexField, Translator
from solander.search import Search, find
from solander.site import current_site
from solander.site.documents import Key, shipped
from solander.site.queries import Filter, StoredQuery
from tests.support.repo import SAMPLES, needs_samples

FILE = """<?xml version="1.0"?>%s
<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="service"><property name="map"><map>
    <entry key="default" value-ref="base"/>
    <entry><key><value>RELATION.Person.projects</value></key><ref bean="other"/></entry>
  </map></property></bean>
  <alias name="mine" alias="other"/>
  <bean id="base"><property name="defaultRpp" value="25"/>
    <property name="defaultFilterQueries"><list><value>-withdrawn:true</value></list></property>
  </bean>
  <bean name="mine" parent="base">
    <property name="defaultFilterQueries"><list merge="true"><value>%s</value></list></property>
    <property name="sidebarFacets"><list><ref bean="makers"/></list></property>
    <property name="searchSortConfiguration"><bean><property name="sortFields"><list>
      <bean><property name="metadataField" value="dc.publisher"/>
        <property name="defaultSortOrder" value="desc"/></bean>
      <bean><property name="metadataField" value="dc.title"/></bean>
    </list></property></bean></property>
  </bean>
  <bean id="makers"><property name="indexFieldName" value="author"/>
    <property name="metadataFields"><list><value>local.maker</value></list></property></bean>
</beans>"""


def hits(query, this=""):
    search = Search(filters=query.filters, this=this, sort=query.sorts[0], size=1000)
    return [item.uuid for item in find(Gate(ANONYMOUS), search).items]


def translated(text):
    return Translator(lambda name: IndexField((name,))).filters(text)


def test_index_fields_come_from_the_file_itself(repo):
    outcome = repo.load(FILE % ("", "author_authority:{0} AND search.resourcetype:Item"))
    assert (outcome.counts, outcome.report.warnings) == ({"queries": 1}, [])
    linked = Filter(("local.maker",), links_to="{0}")
    assert current_site().query("Person.projects") == StoredQuery(
        (linked,), ("local.maker",), ("-dc.publisher", "title"), 25, searchable=True
    )


@pytest.mark.parametrize(
    "text",
    [
        "dc.date.issued:[2000 TO 2010]",
        "-nobody_keyword:x",
        "-dc.title:kelp",
        "-dc.title_keyword:ke*",
        "author_keyword:a OR -author_keyword:b",
        "author_keyword:a OR author_keyword:b AND author_keyword:c",
        "{!join from=author_authority to=search.resourceid}*:*",
        "-author_keyword:${some.property}",
        "search.resourcetype:Collection",
        "(author_keyword:a",
    ],
)
def test_a_filter_that_is_not_understood_finds_nothing(repo, text):
    repo.add()
    assert not repo.load(FILE % ("", text), strict=True).ok
    [warning] = repo.load(FILE % ("", text)).report.warnings
    assert warning.where == "in, RELATION.Person.projects"
    assert text in warning.message
    query = current_site().query("Person.projects")
    assert (query.filters, hits(query)) == ((Filter(unread=text),), [])


@pytest.mark.parametrize("parent", ["elsewhere", "mine"])
def test_filters_of_a_missing_or_circular_parent_are_not_dropped(repo, parent):
    repo.add()
    assert repo.load((FILE % ("", "*:*")).replace('parent="base"', f'parent="{parent}"')).ok
    assert hits(current_site().query("Person.projects")) == []


def test_entities_read_no_file_and_are_bounded(repo, tmp_path):
    (own := tmp_path / "own.txt").write_text("author_keyword:private")
    growing = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(7))
    for entities in (f'<!ENTITY e7 SYSTEM "{own.as_uri()}">', f'<!ENTITY e0 "abcde">{growing}'):
        [error] = repo.load(FILE % (f"<!DOCTYPE beans [{entities}]>", "&e7;")).report.errors
        assert "cannot be read" in error.message


def test_generated_expressions_keep_their_meaning(repo):
    rng = random.Random(1)
    fields = ("dc.type", "dc.publisher", "dc.subject")
    items = [repo.add({f: "a b" for b, f in enumerate(fields) if n >> b & 1}) for n in range(8)]

    def expression(depth):
        if not depth:
            bit, value = rng.randrange(3), rng.choice(['"a b"', r"a\ b", "*"])
            return f"{fields[bit]}_keyword:{value}", {n for n in range(8) if n >> bit & 1}
        (a, x), (b, y) = expression(depth - 1), expression(rng.randrange(depth))
        joint, both = rng.choice([("AND", x & y), ("OR", x | y), ("AND NOT", x - y)])
        return f"({a} {joint} {b})", both

    for _ in range(60):
        text, wanted = expression(3)
        assert set(hits(StoredQuery(translated(text)))) == {items[n] for n in wanted}, text


def test_any_text_is_translated_or_refused(repo):
    rng = random.Random(2)
    parts = ["a.b:", "x", "(", ")", " OR ", " AND ", "-", '"', "\\", "{0}", "*", " ", "{!join to}"]
    for _ in range(3000):
        with suppress(NotUnderstood):
            assert translated("".join(rng.choices(parts, k=rng.randrange(8))))


@needs_samples
def test_the_real_file_gives_the_hits_of_the_shipped_queries(demo):
    outcome = demo.load(SAMPLES / "discovery" / "cris-2026.xml", strict=True)
    assert (outcome.report.errors, outcome.counts) == ([], {"queries": 13})
    site, items = current_site(), list(Gate(ANONYMOUS).everything())
    names = [name for name in site.names("query") if site.is_own(Key("query", name))]
    standard = [name for name in names if shipped(Key("query", name))]
    assert len(standard) == 10
    for name in standard:
        pages = [item.uuid for item in items if item.entity == name.partition(".")[0]]
        ours = [hits(shipped(Key("query", name)), page) for page in pages]
        assert any(ours), name
        assert [hits(site.query(name), page) for page in pages] == ours, name
    outputs = site.query("Person.researchoutputs")
    assert set(outputs.facets) == set(shipped(Key("query", "Person.researchoutputs")).facets)
    assert (outputs.charts, outputs.sorts, outputs.page_size) == (
        ("year", "type"),
        ("date", "title"),
        10,
    )
    assert site.query("Collection.items").filters == (Filter(within="{0}"),)
