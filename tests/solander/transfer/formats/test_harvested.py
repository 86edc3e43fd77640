import random

import pytest

from solander.errors import Invalid, Report
from solander.formats.harvested.answer import read_answer
from solander.store import items
from solander.store.records import Value
from tests.support.packages import oai, oai_dc, oai_record, places, said, texts


def read(text):
    return read_answer(text.encode(), "in", Report())


def test_an_answer_gives_its_records_and_its_token():
    body = oai_dc(
        *(("title", "Ice"), ("creator", "Ek, A"), ("description", "long " * 50)),
        *(("date", "2020-01-02T03:04:05Z"), ("date", "1999"), ("identifier", "doi:10.1234/x")),
    )
    token = '<resumptionToken completeListSize="9"> next </resumptionToken>'
    answer = read(oai(oai_record(1, body), oai_record(2), end=token))
    assert (answer.token, answer.total, answer.deleted) == ("next", 9, ["oai:example.org:99/2"])
    [record] = answer.records
    assert {field: values[0].text[:10] for field, values in record.metadata.items()} == {
        "dc.title": "Ice",
        "dc.contributor.author": "Ek, A",
        "dc.description.abstract": "long long ",
        "dc.date.accessioned": "2020-01-02",
        "dc.date.issued": "1999",
        "dc.identifier.doi": "10.1234/x",
    }


def test_qualified_dublin_core():
    body = (
        '<q:qualifieddc xmlns:q="http://dspace.org/qualifieddc/" xmlns="http://purl.org/dc/terms/">'
        '<abstract xml:lang="fr">Bref</abstract><issued>2001</issued><audience>All</audience>'
        "</q:qualifieddc>"
    )
    assert read(oai(oai_record(1, body))).records[0].metadata == {
        "dc.description.abstract": [Value("Bref", "fr")],
        "dc.date.issued": [Value("2001")],
        "dcterms.audience": [Value("All")],
    }


def test_what_is_no_list_of_records_is_named(repo):
    with pytest.raises(Invalid, match="not an answer"):
        read("<html/>")
    for text, cause in (
        ('<OAI-PMH><error code="badVerb">No</error></OAI-PMH>', "badVerb No"),
        (oai(verb="ListIdentifiers"), "holds no records"),
        (oai(oai_record(1, "<mods/>")), "record 1: Its metadata is in none"),
    ):
        assert cause in said(repo.load(text).report.errors)


def test_the_latest_state_counts_and_importing_again_changes_nothing(repo):
    sets = "<setSpec>col_99_50</setSpec><setSpec>col_99_51</setSpec>"
    names = oai("<set><setSpec>col_99_50</setSpec><setName>Maps</setName></set>", verb="ListSets")
    old = oai(*(oai_record(n, oai_dc(("title", "Old"))) for n in (1, 2, 3)))
    new = oai(
        oai_record(1, oai_dc(("title", "New")), "2024-02-02", sets), oai_record(2, day="2025")
    )
    assert repo.load(new, old, names).counts["created"] == 2
    assert texts("dc.title") == [["New"], ["Old"]]
    first = next(items.load_all())
    assert (first.handle, places()[first.record.collection].name) == ("99/1", "Maps")
    assert repo.load(new, old).counts == {"created": 0, "updated": 0, "unchanged": 2}


@pytest.mark.parametrize("prefix", ["dim", "xoai", "oai_dc", "oai_openaire"])
def test_our_own_answers_are_read_back(repo, prefix):
    rng = random.Random(prefix)
    fields = ("dc.title", "dc.contributor.author", "dc.subject")

    def value():
        text = "".join(rng.choices(["a", "é京", "<", "&", '"'], k=4)) + str(rng.random())
        key = rng.choice([None, "k:1"])
        return Value(text, rng.choice([None, "en", "de"]), key, 500 if key else -1)

    given = [{field: [value(), value()] for field in fields} for _ in range(8)]
    for metadata in given:
        repo.add(metadata | {"dc.date.issued": "2020"}, files=[repo.file()])
    page = repo.app.test_client().get(f"/oai/request?verb=ListRecords&metadataPrefix={prefix}")
    records = read_answer(page.data, "in", Report()).records
    for record, metadata in zip(records, given, strict=True):
        assert record.metadata["dc.date.issued"] == [Value("2020")]
        for field in fields:
            assert [v.text for v in record.metadata[field]] == [v.text for v in metadata[field]]
        if prefix in ("dim", "xoai"):
            assert record.metadata == metadata | {"dc.date.issued": [Value("2020")]}
