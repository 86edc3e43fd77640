"""The verbs, their errors, sets and tokens."""

import random

import pytest
from oaipmh_scythe import Scythe

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.content.tree import create_node
from solander.errors import SolanderError
from solander.formats.oai.arguments import position_of
from solander.store.records import Value
from tests.support.harvesting import Answer, Harvester, change, identifier, schema, spec
from tests.support.processes import server
from tests.support.repo import SAMPLES, needs_samples

LIST = "verb=ListRecords&metadataPrefix=oai_dc"
ERRORS = {
    "": "badVerb",
    "verb=Junk": "badVerb",
    "verb=Identify&verb=Identify": "badVerb",
    "verb=Identify&set=a": "badArgument",
    "verb=Identify&%00%3C=": "badArgument",
    "verb=ListRecords": "badArgument",
    "verb=GetRecord&metadataPrefix=oai_dc": "badArgument",
    "verb=ListRecords&metadataPrefix=a%20b": "badArgument",
    f"{LIST}&metadataPrefix=oai_dc": "badArgument",
    f"{LIST}&set=": "badArgument",
    f"{LIST}&set=a%22b": "badArgument",
    f"{LIST}&from=junk": "badArgument",
    f"{LIST}&from=2020-02-30": "badArgument",
    f"{LIST}&from=2020-01-01T00:00:00": "badArgument",
    f"{LIST}&from=2020-01-01&until=2040-01-01T00:00:00Z": "badArgument",
    f"{LIST}&from=2021-01-01&until=2020-01-01": "badArgument",
    f"{LIST}&resumptionToken=x": "badArgument",
    "verb=ListRecords&resumptionToken=junk": "badResumptionToken",
    "verb=ListSets&resumptionToken=%C3%A9.%00": "badResumptionToken",
    "verb=ListRecords&metadataPrefix=marc": "cannotDisseminateFormat",
    "verb=GetRecord&metadataPrefix=oai_dc&identifier=invalid%22id%25%5B": "idDoesNotExist",
    "verb=ListMetadataFormats&identifier=oai:localhost:1/999": "idDoesNotExist",
    f"{LIST}&until=0001-01-01": "noRecordsMatch",
    f"{LIST}&from=9999-12-31": "noRecordsMatch",
    f"{LIST}&set=col_nothing": "noRecordsMatch",
    f"{LIST}&from=0001-01-01&until=9999-12-31": "",
}


def test_each_fault_has_its_code_by_get_and_by_post(repo, oai):
    repo.add()
    form = "application/x-www-form-urlencoded"
    for query, code in ERRORS.items():
        got = Answer(oai.http.get(f"/oai/request?{query}"))
        posted = Answer(oai.http.post("/oai/request", data=query, content_type=form))
        assert (got.error, posted.error) == (code, code), query
        assert bool(got.all("o:request/@*")) == (code not in ("badVerb", "badArgument")), query


def test_an_empty_site_has_no_sets(oai):
    assert oai.ask("ListSets").error == "noSetHierarchy"
    assert oai.ask("ListRecords", metadataPrefix="dim", set="a").error == "noSetHierarchy"
    assert oai.ask("ListRecords", metadataPrefix="dim").error == "noRecordsMatch"
    assert oai.ask("Identify").one("//o:earliestDatestamp") == "1970-01-01T00:00:00Z"


@needs_samples
def test_every_verb_and_error_is_valid(demo):
    oai = Harvester(demo)
    change(gone := demo.add(), withdrawn=True)
    uuid = demo.add(files=[demo.file()])
    answers = [Answer(oai.http.get(f"/oai/request?{query}")) for query in ERRORS]
    answers += [oai.ask("Identify"), oai.ask("ListMetadataFormats"), oai.ask("ListSets")]
    for prefix in ("oai_dc", "xoai"):
        answers += [oai.record(uuid, prefix), oai.record(gone, prefix)]
        answers += [*oai.pages("ListRecords", prefix), *oai.pages("ListIdentifiers", prefix)]
    change_setting(SYSTEM, "site.url", "https://repository.example.org")
    change_setting(SYSTEM, "oai.page_size", 2)
    for answer in (*answers, oai.ask("Identify"), oai.ask("ListSets")):
        schema().assertValid(answer.root)
    answers[-1].all("//o:datestamp")[0].text = "yesterday"
    assert not schema().validate(answers[-1].root)


@needs_samples
def test_no_arguments_give_an_invalid_answer(repo, oai):
    schema().assertValid(oai.ask("ListSets").root)
    chance, known = random.Random(7), identifier(repo.add())
    bits = [*"<&\"'%#[]:/ \0\n\ufffeé", "oai:", "oai_dc", "xoai", "2020-01-01", "T24:00:00Z", known]
    names = ["identifier", "metadataPrefix", "set", "from", "until", "resumptionToken"]
    for _ in range(400):
        verb = chance.choice(["GetRecord", "ListRecords", "ListSets", "ListMetadataFormats"])
        chosen = chance.sample(names, chance.randint(1, 2))
        given = {name: "".join(chance.choices(bits, k=chance.randint(1, 3))) for name in chosen}
        schema().assertValid(oai.ask(verb, **given).root)


@needs_samples
def test_an_independent_client_harvests_a_real_site(repo, oai):
    repo.add_collection("CIFOR")
    repo.load(SAMPLES / "csv" / "cifor.csv", separator="; ", collection="CIFOR")
    for prefix in ("oai_dc", "xoai"):
        for page in oai.pages("ListRecords", prefix):
            schema().assertValid(page.root)
    with server(repo.path) as running, Scythe(f"{running.url}/server/oai/request") as scythe:
        records = list(scythe.list_records(metadata_prefix="oai_dc"))
        assert scythe.identify().baseURL == f"{running.url}/server/oai/request"
    assert len(records) == len({record.header.identifier for record in records}) == 1480
    assert all(record.metadata["title"] for record in records)


def test_a_post_needs_no_token_and_is_answered_as_to_anyone(repo):
    public = repo.add({"dc.description.provenance": "Secret"})
    repo.add(visibility="restricted")
    for name in (None, "admin"):
        data = {"verb": "ListRecords", "metadataPrefix": "dim"}
        response = repo.client(name).http.post("/server/oai/request", data=data)
        assert [header[0] for header in Answer(response).headers] == [identifier(public)]
        assert "Secret" not in response.text
        assert "Set-Cookie" not in response.headers


def test_names_can_be_those_of_the_replaced_site(repo, oai):
    top = create_node(SYSTEM, "community", None, {"dc.title": "R&D"}, handle="1721.1/5")
    below = create_node(SYSTEM, "collection", top, {"dc.title": "Theses"}, handle="1721.1/6")
    repo.load("dc.title,collection,dc.identifier.uri\nKelp,1721.1/6,http://hdl.handle.net/1721.1/9")
    change_setting(SYSTEM, "site.url", "https://new.example.org")
    assert oai.listed(set=spec(below, "hdl")) == ["oai:new.example.org:1721.1/9"]
    change_setting(SYSTEM, "oai.identifier_host", "dspace.example.edu")
    change_setting(SYSTEM, "oai.admin_email", "library@example.org")
    change_setting(SYSTEM, "oai.hdl_sets", "yes")
    record = oai.ask(
        "GetRecord", identifier="oai:dspace.example.edu:1721.1/9", metadataPrefix="dim"
    )
    specs = ["com_1721.1_5", "hdl_1721.1_5", "col_1721.1_6", "hdl_1721.1_6"]
    assert record.texts("//o:setSpec") == specs
    assert oai.ask("ListSets").texts("//o:setName") == ["Theses", "R&D", "R&D", "Theses"]
    identify = oai.ask("Identify")
    assert identify.one("//o:baseURL") == "https://new.example.org/oai/request"
    assert identify.one("//o:adminEmail") == "library@example.org"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("oai.identifier_host", "https://a.example"),
        ("oai.admin_email", "nobody"),
        ("oai.page_size", 5000),
        ("robots.extra_lines", "no colon"),
    ],
)
def test_a_wrong_setting_is_refused(repo, name, value):
    with pytest.raises(SolanderError, match=name):
        change_setting(SYSTEM, name, value)


def test_a_set_holds_what_is_below_it_or_mapped_there_once(repo, oai):
    change_setting(SYSTEM, "oai.page_size", 2)
    one, two = repo.add_collection("One"), repo.add_collection("Two")
    other = create_node(SYSTEM, "community", None, {"dc.title": "Other"})
    far = create_node(SYSTEM, "collection", other, {"dc.title": "Far"})
    places = [(far, (one, two))] * 4 + [(one, (two,)), (far, ()), (two, ()), (far, (one,))]
    names = [identifier(repo.add(collection=owner, mapped=mapped)) for owner, mapped in places]
    assert oai.listed(set=spec(repo.community)) == names[:5] + names[6:]
    assert oai.listed(set=spec(two)) == [*names[:5], names[6]]
    first = oai.ask("ListIdentifiers", metadataPrefix="dim", set=spec(repo.community))
    assert first.one("//@completeListSize") == "7"
    pages = [oai.ask("ListSets")]
    while pages[-1].token:
        pages.append(oai.ask("ListSets", resumptionToken=pages[-1].token))
    expected = map(spec, (repo.community, repo.collection, one, two, other, far))
    assert [one for page in pages for one in page.texts("//o:setSpec")] == sorted(expected)


def test_tokens_stay_right_while_records_change(repo, oai, clock):
    change_setting(SYSTEM, "oai.page_size", 2)
    uuids = [repo.add() for _ in range(5)]
    clock.tick()
    first = oai.ask("ListRecords", metadataPrefix="oai_dc")
    now = clock.tick()
    second = oai.ask("ListRecords", resumptionToken=first.token)
    assert second.date == now
    change(uuids[0], withdrawn=True)
    change(uuids[4], visibility="restricted")
    uuids.append(repo.add())
    clock.tick()
    assert oai.ask("ListRecords", resumptionToken=first.token).headers == second.headers
    last = oai.ask("ListRecords", resumptionToken=second.token)
    seen = [header[0] for page in (first, second, last) for header in page.headers]
    assert seen == list(map(identifier, uuids))
    assert (last.token, last.one("//@cursor"), last.one("//@completeListSize")) == ("", "4", "6")
    assert identifier(uuids[0]) in oai.listed(from_=last.date)
    assert oai.ask("ListIdentifiers", resumptionToken=first.token).error == "badResumptionToken"
    assert oai.ask("ListRecords", resumptionToken=first.token[1:]).error == "badResumptionToken"


def test_a_long_selection_is_not_counted(repo, oai, monkeypatch):
    monkeypatch.setattr("solander.access.harvest.records.MOST_COUNTED", 2)
    change_setting(SYSTEM, "oai.page_size", 2)
    repo.add(), repo.add(), repo.add()
    for arguments, sizes in (({}, ["3", "3"]), ({"set": spec(repo.community)}, ["", "3"])):
        assert [page.one("//@completeListSize") for page in oai.pages(**arguments)] == sizes


def test_a_token_tells_nothing_of_closed_items(repo, oai, clock):
    change_setting(SYSTEM, "oai.page_size", 2)
    for visibility in ("public", "restricted", "unlisted", "public", "public"):
        repo.add(visibility=visibility)
    token = oai.ask("ListRecords", metadataPrefix="dim").token
    position = position_of({"verb": "ListRecords", "resumptionToken": token}, "")
    assert (position.after, position.size) == (2, 3)


def test_openaire_gets_only_works(repo, oai):
    work, person = repo.add(), repo.add(entity="Person")
    assert oai.listed() == [identifier(work), identifier(person)]
    assert oai.listed(prefix="oai_openaire") == [identifier(work)]
    assert Harvester(repo, "/oai/openaire4").listed() == [identifier(work)]
    assert oai.record(person, "oai_openaire").error == "cannotDisseminateFormat"
    formats = oai.ask("ListMetadataFormats", identifier=identifier(person))
    assert formats.texts("//o:metadataPrefix") == ["oai_dc", "dim", "xoai"]


@pytest.mark.parametrize("by_import", [False, True])
def test_a_work_that_becomes_a_person_is_deleted_where_only_works_are(repo, oai, by_import):
    uuid, works = repo.add(), Harvester(repo, "/oai/openaire4")

    def become(entity):
        if by_import:
            repo.load(f"id,dspace.entity.type\n{uuid},{entity}\n")
        else:
            change(uuid, {"dspace.entity.type": (Value(entity),)})
        answers = [oai.record(uuid, "oai_openaire"), works.record(uuid), *works.pages()]
        answers += oai.pages("ListRecords", "oai_openaire")
        assert oai.record(uuid).all("//o:metadata")
        return [deleted for one in answers for *_rest, deleted in one.headers]

    assert become("Person") == become("Project") == [True] * 4
    assert become("Product") == [False] * 4
