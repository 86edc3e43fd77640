import pytest

from solander.site import current_site
from solander.store import items
from solander.store.identifiers import resolve
from tests.support.dspace import ADMIN
from tests.support.standin import DROP, Reply, StandIn, counted, told

DC = '<dc xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{}</dc:title></dc>'


class Provider(StandIn):
    """An invented repository that pages by offset, two records at a time, and counts in days."""

    def __init__(self):
        super().__init__()
        self.sets = {"art": "Art", "art:maps": "Maps", "law": "Law"}
        self.today, self.records = "2024-02-01", {}
        for number, specs in enumerate(
            (["art", "art:maps"], ["art"], ["law", "art:maps"], [], ["law"])
        ):
            self.records[f"oai:x:{number}"] = ["2024-01-01", f"Work {number}", specs]

    def answer(self, request):
        if (request.path, request.get("page")) != ("/index", "oai"):
            return Reply(404)
        verb = request.get("verb")
        body = self._body(verb, request) if verb else '<error code="badVerb"/>'
        body = body if body.startswith("<error") else f"<{verb}>{body}</{verb}>"
        date = f"<responseDate>{self.today}T10:00:00Z</responseDate>"
        return Reply(
            200,
            f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">{date}{body}</OAI-PMH>'.encode(),
        )

    def _body(self, verb, request):
        if verb == "Identify":
            return (
                "<repositoryName>Old Library</repositoryName><granularity>YYYY-MM-DD</granularity>"
            )
        if verb == "ListMetadataFormats":
            return "<metadataFormat><metadataPrefix>oai_dc</metadataPrefix></metadataFormat>"
        if verb == "ListSets":
            sets = (
                f"<set><setSpec>{s}</setSpec><setName>{n}</setName></set>"
                for s, n in self.sets.items()
            )
            return "".join(sets) or '<error code="noSetHierarchy"/>'
        if verb == "GetRecord":
            name = request.get("identifier")
            return self._record(name) if name in self.records else '<error code="idDoesNotExist"/>'
        start, _bar, since = request.get(
            "resumptionToken", f"0|{request.get('from', '')}"
        ).partition("|")
        if len(since) > 10:
            return '<error code="badArgument"/>'
        names, start = [name for name, one in self.records.items() if one[0] >= since], int(start)
        write = self._record if verb == "ListRecords" else self._header
        token = f"{start + 2}|{since}" if start + 2 < len(names) else ""
        listed = (
            "".join(map(write, names[start:][:2])) + f"<resumptionToken>{token}</resumptionToken>"
        )
        return listed if names else '<error code="noRecordsMatch"/>'

    def _header(self, name):
        day, title, specs = self.records[name]
        sets = "".join(f"<setSpec>{spec}</setSpec>" for spec in specs)
        status = "" if title else ' status="deleted"'
        facts = f"<identifier>{name}</identifier><datestamp>{day}</datestamp>"
        return f"<header{status}>{facts}{sets}</header>"

    def _record(self, name):
        title = self.records[name][1]
        metadata = title and f"<metadata>{DC.format(title)}</metadata>"
        return f"<record>{self._header(name)}{metadata}</record>"

    def copy(self, **options):
        return super().copy("/index?page=oai&verb=Identify", **options)


@pytest.fixture
def provider(repo):
    with Provider() as site:
        yield site


def record(number):
    return items.load(resolve(f"from oai:x:{number}")).record


def homes(number):
    found = record(number)
    return [current_site().tree.full_name(uuid) for uuid in (found.collection, *found.mapped)]


def test_sets_become_places(provider):
    assert counted(provider.copy(collection="Loose")) == {"created": 5}
    assert [homes(number) for number in range(4)] == [
        ["Old Library › Art › Maps"],
        ["Old Library › Art › Art"],
        ["Old Library › Law", "Old Library › Art › Maps"],
        ["Imports › Loose"],
    ]


def test_a_repository_without_sets_or_accounts(provider):
    provider.sets = {}
    assert "OAI-PMH has no accounts" in told(provider.copy(account=ADMIN))
    assert counted(provider.copy()) == {"created": 5}


def test_a_second_harvest_takes_changes_and_deletions(provider):
    provider.copy()
    assert counted(provider.copy()) == {"unchanged": 5}
    assert [one.get("from") for one in provider.asked("ListRecords|GetRecord")] == ["2024-02-01"]
    provider.records["oai:x:0"][:2] = "2024-02-01", "Edited"
    provider.records["oai:x:1"][:2] = "2024-02-02", ""
    provider.records["oai:x:9"] = ["2024-02-02", "", []]
    del provider.records["oai:x:2"]  # without a trace
    outcome = provider.copy()
    assert counted(outcome) == {"updated": 3, "withdrawn": 2, "gone": 2, "unchanged": 2}
    assert "oai:x:1: This item has gone from the source." in told(outcome)
    assert record(0).metadata["dc.title"][0].text == "Edited"
    assert [record(number).withdrawn for number in range(3)] == [False, True, True]


@pytest.mark.parametrize("forgotten", [False, True])
def test_an_interrupted_harvest_goes_on(provider, forgotten):
    provider.on("Token=4", lambda _request: provider.on("", *[DROP] * 99))
    assert not provider.copy().ok
    provider.mend()
    if forgotten:
        provider.on("Token=4", Reply(200, b'<OAI-PMH><error code="badResumptionToken"/></OAI-PMH>'))
    assert counted(provider.copy()) == {"created": 5}
    assert len(provider.asked("ListRecords")) == (4 if forgotten else 1)


def test_paging_that_shifts_loses_nothing(provider):
    provider.on("ListRecords.*Token=2", lambda _request: provider.records.pop("oai:x:0") and None)
    assert counted(provider.copy()) == {"created": 4}
    assert record(2).metadata["dc.title"][0].text == "Work 2"


def test_a_malformed_record_spoils_only_itself(provider):
    provider.records["oai:x:2"][1] = "R & D"
    outcome = provider.copy()
    assert counted(outcome) == {"created": 4, "missing": 1}
    assert "oai:x:2: This XML cannot be read" in told(outcome)


def test_a_token_that_leads_in_a_circle_ends(provider):
    def rewind(request):
        request.target = request.target.replace("Token=4", "Token=0")

    provider.on("Token=4", *[rewind] * 99)
    assert "goes round in a circle" in told(provider.copy())
