"""Whatever is asked, the answer is JSON, and never a 500."""

import random

import pytest

from solander.access.limits import PER_MINUTE
from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.store.file_names import file_uuid
from tests.support.rest import API, Api

SEARCH = "discover/search/objects"


@pytest.mark.parametrize(
    ("method", "path", "status", "words"),
    [
        ("GET", "submission/workspaceitems", 404, "nothing at this address"),
        ("GET", "core/items/not-a-uuid", 404, "nothing at this address"),
        ("GET", "core/bitstreams", 405, "cannot be listed"),
        ("GET", "authn/login", 405, "POST"),
        ("POST", "core/items", 405, "only reads"),
        ("DELETE", "core/communities/00000000-0000-4000-8000-000000000000", 405, "only reads"),
        ("POST", API, 405, "not allowed"),
        ("PROPFIND", "core/items", 405, "not allowed"),
        ("GET", "core/collections?size=0", 400, "size:"),
        ("GET", "core/collections?page=-1", 400, "page:"),
        ("GET", "core/collections?sort=colour", 400, "dc.title"),
        ("GET", "core/collections?projection=x", 400, "projection:"),
        ("GET", "dso/find", 400, "uuid:"),
        ("GET", f"{SEARCH}?f.author=Ann", 422, "a comma"),
        ("GET", f"{SEARCH}?f.colour=red,equals", 422, "no such filter"),
        ("GET", f"{SEARCH}?configuration=workflow", 400, "configuration:"),
        ("GET", f"{SEARCH}?query=lastModified:[soon TO *]", 422, "“soon” is not a time"),
    ],
)
def test_the_rest_answers_with_a_json_error(api, method, path, status, words):
    response = api.ask(path, method)
    assert response.status_code == response.json["status"] == status
    assert response.json.keys() == {"timestamp", "status", "error", "message", "path"}
    assert words in response.json["message"]


PIECES = (
    *("", " ", ",", "/", "=", "*", '"', "(", ")", "[", "]", "{0}", "\\", "\0", "é", "𝟙", "²", "%"),
    *("0", "1", "-1", "999999999", "9" * 30, "x" * 300, " AND ", " OR ", "NOT ", " TO ", "kelp"),
    *("lastModified:", "withdrawn:true", "[* TO *]", "[0001-01-01T00:00+23:00 TO 9999-12-31]"),
    *("[NOW-9999DAYS/DAY TO 1970-01-01]", "2020", "true", "all", "full", "bundles", "bitstreams"),
    *(
        "dc.title",
        ",desc",
        "administrativeView",
        "RELATION.",
        "Publication.",
        "10.1/x",
        "e30.",
        ".",
    ),
)
NAMES = ("page", "size", "sort", "embed", "embed.size", "projection", "query", "scope", "dsoType")
NAMES += ("configuration", "prefix", "uuid", "id", "action", "authentication-token", "f.")
FILTERS = ("author", "title", "dateIssued", "collection", "lastModified", "withdrawn", "entityType")
OPERATORS = ("equals", "notequals", "contains", "notcontains", "authority", "notauthority")


def test_no_parameter_gives_a_500(repo, api, admin):
    uuid, chance = repo.add(title="Kelp", files=[repo.file()]), random.Random(7)
    file = file_uuid(uuid, 1)
    pieces = (*PIECES, uuid, file, repo.collection)

    def text():
        return "".join(chance.choices(pieces, k=chance.choice((1, 1, 2, 4))))

    def pair():
        if chance.random() < 0.4:
            return f"f.{chance.choice(FILTERS)}", f"{text()},{chance.choice(OPERATORS)}"
        return chance.choice(NAMES), text()

    paths = (
        *[SEARCH] * 6,
        *("discover/search/facets", "discover/facets/author", "discover/facets/dateIssued"),
        *("core/items", "core/communities", f"core/items/{uuid}", f"core/items/{uuid}/bundles"),
        *(f"core/bitstreams/{file}/content", "pid/find", "dso/find", "authn/status"),
        *("layout/tabs/search/findByItem", "authz/resourcepolicies/search/resource"),
    )
    statuses = set()
    for _round in range(1500):
        path, query = chance.choice(paths), dict(pair() for _each in range(chance.randint(1, 2)))
        response = chance.choice((api, admin)).ask(path, **query)
        assert response.status_code != 500, (path, query)
        assert response.status_code < 400 or response.is_json, (path, query)
        statuses.add(response.status_code)
    assert {200, 400, 401, 422} <= statuses


@pytest.mark.parametrize("token", ["x", "solander_x", "é.é.é", "e30.e30.", "W10.e30.x", "MQ.MQ.MQ"])
def test_a_malformed_token_is_a_401(api, token):
    api.token = token
    assert api.ask("core/communities").json["status"] == 401


@pytest.mark.parametrize("path", [SEARCH, "core/communities?projection=full"])
def test_too_many_costly_requests_are_refused_in_json(repo, path):
    change_setting(SYSTEM, PER_MINUTE, 1)
    api = Api(repo)
    answers = (api.ask(path) for _each in range(100))
    refusal = next(one for one in answers if one.status_code != 200)
    assert (refusal.json["status"], "Retry-After" in refusal.headers) == (429, True)
    assert api.status("core/communities") == 200
