"""What each metadata format holds."""

import random
import re

import pytest
from lxml import etree
from msgspec.structs import replace

from solander.formats.oai.provider import FORMATS
from solander.store import items
from solander.store.items import Signature
from solander.store.records import Policy, Value
from tests.support.harvesting import schema
from tests.support.repo import SAMPLES, link

ACCESS, TYPE = "http://purl.org/coar/access_right/", "http://purl.org/coar/resource_type/"


@pytest.fixture
def thesis(repo, clock):
    person = repo.add({"person.identifier.orcid": "0000-0002-1825-0097"}, entity="Person")
    grant = {"oairecerif.funder": "Sea Fund", "oairecerif.funding.identifier": "SF-7"}
    fields = {
        "dc.title.alternative": "Tang",
        "dc.title": Value("Kelp & co", "en_US"),
        "dc.contributor.author": [link("Ito, Kei", person), Value("Roe, Al", None, "x:1", 600)],
        "dc.contributor.advisor": "Doe, Jo",
        "dc.date.issued": "2030-05",
        "dc.type": "Doctoral thesis",
        "dc.description.version": "acceptedVersion",
        "dc.description.provenance": "Secret",
        "dc.rights": "CC BY 4.0",
        "dc.rights.uri": "https://creativecommons.org/licenses/by/4.0/",
        "dc.relation": "info:eu-repo/grantAgreement/EC/H2020/123/EU/Deep%2FSea",
        "dc.relation.funding": link("Tides", repo.add(grant, entity="Funding")),
        "dc.description.sponsorship": "Own Trust",
        "dc.relation.grantno": "OT-1",
    }
    closed = replace(repo.file("a b.txt"), policies=(Policy(start="2032-01-01"),), reason="Secret")
    hidden = replace(repo.file("Secret.txt"), policies=(Policy("signed-in"),), listed=False)
    return repo.add(fields, title=None, files=[closed, repo.file("open.txt", b"x"), hidden])


def test_no_format_tells_what_is_closed(oai, repo, thesis):
    for prefix in FORMATS:
        text = oai.record(thesis, prefix).text
        assert "2032-01-01" in text, prefix
        assert "Secret" not in text, prefix
        assert repo.stored(thesis).files[0].sha256 not in text, prefix
        assert set(re.findall(r"\w{8}(?:-\w{4}){3}-\w{12}", text)) <= {thesis}, prefix


def test_simple_dublin_core(oai, thesis):
    record = oai.record(thesis)
    assert record.texts("//dc:title") == ["Kelp & co", "Tang"]
    assert record.texts("//dc:title/@xml:lang") == ["en-US"]
    assert record.texts("//dc:creator") == ["Ito, Kei", "Roe, Al"]
    assert record.texts("//dc:contributor") == ["Doe, Jo"]
    assert record.texts("//dc:date") == ["2030-05", "info:eu-repo/date/embargoEnd/2032-01-01"]
    assert record.texts("//dc:identifier") == [f"http://localhost/items/{thesis}"]
    assert record.texts("//dc:rights")[-1] == "info:eu-repo/semantics/embargoedAccess"


def test_dim_names_each_field_by_its_parts(oai, thesis):
    fields = oai.record(thesis, "dim").all("//o:metadata/dim:dim/dim:field")
    found = {field.text: dict(field.attrib) for field in fields}
    assert all({"mdschema", "element"} <= one.keys() for one in found.values())
    assert found["Kelp & co"] == {"mdschema": "dc", "element": "title", "lang": "en_US"}
    author = {"mdschema": "dc", "element": "contributor", "qualifier": "author"}
    assert found["Roe, Al"] == author | {"authority": "x:1", "confidence": "600"}


def test_xoai_nests_fields_and_lists_files(oai, thesis):
    record = oai.record(thesis, "xoai")

    def at(path, field="value"):
        steps = "".join(f"/x:element[@name='{name}']" for name in path.split())
        return record.texts(f"//x:metadata{steps}/x:field[@name='{field}']")

    assert (at("dc title en_US"), at("dc title alternative none")) == (["Kelp & co"], ["Tang"])
    assert at("dc contributor author none") == ["Ito, Kei", "Roe, Al"]
    assert at("bundles bundle bitstreams bitstream", "name") == ["a b.txt", "open.txt"]
    assert at("others access-status") == ["embargo"]
    assert len(record.all("//x:element[@name='dc']")) == 1


def test_openaire_has_what_its_guidelines_require(oai, thesis):
    record = oai.record(thesis, "oai_openaire")
    expected = {
        "datacite:titles/datacite:title": ["Kelp & co", "Tang"],
        "datacite:creators/*/datacite:creatorName": ["Ito, Kei", "Roe, Al"],
        "*/*/datacite:nameIdentifier": ["https://orcid.org/0000-0002-1825-0097"],
        "*/datacite:contributor/@contributorType": ["Supervisor"],
        "datacite:dates/*/@dateType": ["Issued", "Accepted", "Available"],
        "datacite:dates/*": ["2030-05", "2030-05", "2032-01-01"],
        "oaire:resourceType": ["doctoral thesis"],
        "oaire:resourceType/@*": ["literature", f"{TYPE}c_db06"],
        "datacite:identifier": [f"http://localhost/handle/{items.load(thesis).handle}"],
        "datacite:identifier/@identifierType": ["URL"],
        "datacite:rights/@rightsURI": [f"{ACCESS}c_f1cf"],
        "oaire:file/@accessRightsURI": [f"{ACCESS}c_f1cf", f"{ACCESS}c_abf2"],
        "oaire:file[1]": [f"http://localhost/items/{thesis}/files/1/a%20b.txt"],
        "oaire:licenseCondition/@uri": ["https://creativecommons.org/licenses/by/4.0/"],
        "oaire:version": ["AM"],
        "oaire:fundingReferences/*[1]/*": ["Sea Fund", "SF-7", "Tides"],
        "oaire:fundingReferences/*[2]/*": ["EC", "H2020", "123", "Deep/Sea"],
        "oaire:fundingReferences/*[3]/*": ["Own Trust", "OT-1"],
    }
    assert {path: record.texts(f"//oaire:resource/{path}") for path in expected} == expected
    assert oai.http.get(record.one("//oaire:file[2]")).data == b"x"


def test_openaire_says_what_it_can_of_a_bare_item(repo, oai):
    record = oai.record(repo.add(entity="Product"), "oai_openaire")
    assert record.texts("//oaire:resourceType/@*") == ["dataset", f"{TYPE}c_ddb1"]
    assert record.one("//datacite:rights") == "metadata only access"
    assert [etree.tostring(one) for one in record.all("//oaire:resource//*[not(node())]")] == []


def test_any_text_stays_text_in_every_format(repo, oai):
    """Stored past all checks, as an old release or an add-on might have."""
    chance = random.Random(3)
    bits = [
        *"<>&\"' \t\r\n\0\x0b\x85\ufffe\uffffé漢😀a",
        "]]>",
        "]\0]>",
        "&amp;",
        "<!--",
        "<?xml ?>",
    ]
    fields = [
        *("dc.title", "dc.title.alternative", "dc.contributor.author", "dc.contributor.editor"),
        *(
            "dc.type",
            "dc.rights",
            "dc.rights.uri",
            "dc.subject",
            "dc.language.iso",
            "dc.date.issued",
        ),
        *("dc.description.abstract", "dc.description.version", "dc.description.sponsorship"),
        *("oaire.awardNumber", "oaire.awardURI", "dc.identifier.issn", "oaire.citation.volume"),
    ]

    def junk():
        return "".join(chance.choices(bits, k=chance.randint(1, 8)))

    uuid, file = repo.add(), replace(repo.file(), number=1)
    for _ in range(40):
        metadata = {
            field: tuple(Value(junk(), junk(), junk()) for _ in range(chance.randint(1, 2)))
            for field in chance.sample(fields, 9)
        }
        stored, files = items.load(uuid), (replace(file, name=junk(), media_type=junk()),)
        items.update(stored, replace(stored.record, metadata=metadata, files=files), Signature(""))
        answers = {prefix: oai.record(uuid, prefix) for prefix in FORMATS}
        values = (value.text for column in metadata.values() for value in column)
        texts = [re.sub("[\0\x0b\ufffe\uffff]", "", text) for text in values]
        assert answers["dim"].texts("//dim:field[@mdschema!='others']") == texts
        assert set(texts) <= set(answers["xoai"].texts("//x:field[@name='value']"))
        assert len(answers["oai_openaire"].all("//datacite:rights")) == 1
        for prefix in ("oai_dc", "xoai") if SAMPLES.is_dir() else ():
            schema().assertValid(answers[prefix].root)
