"""DSpace's REST API. The walk's browser session stands for a token."""

from urllib.parse import urlencode

from solander.formats.rest.files import PICTURES, bundle_uuid
from solander.store import items
from solander.store.file_names import file_uuid
from solander.store.models import UserGroup

API = "/server/api"
MADE_UP = {f"{API}/<path:path>"}
EXCEPTIONS = {
    f"{API}/<path:path>": ("It refuses all.", "test_the_rest_answers_with_a_json_error"),
    f"{API}/authn/login": ("It is how one signs in.", "test_signing_in_needs_the_csrf_exchange"),
    f"{API}/authn/logout": ("It ends its token's session.", "test_a_token_dies_with_its_session"),
    f"{API}/authn/shortlivedtokens": ("It needs a token.", "test_a_browser_session_gets_no_token"),
}
WITHOUT_CSRF = set(EXCEPTIONS)
EMBEDS = "embed=bundles/bitstreams/thumbnail,relationships,thumbnail,accessStatus,bundles/item"
VIEWS = (EMBEDS, "projection=full", f"projection=preventMetadataSecurity&{EMBEDS}")


def _items(world):
    return [world.item, world.restricted, world.withdrawn, world.unlisted]


def _parts(world):
    """The bitstreams and the bundles. An unlisted item's would show it to whoever asks."""
    files = [(uuid, file) for uuid in _items(world)[:3] for file in items.load(uuid).record.files]
    own = [file_uuid(uuid, file.number) for uuid, file in files]
    made = [file_uuid(uuid, PICTURES + f.number) for uuid, f in files if f.name.endswith(".png")]
    return own + made, sorted({bundle_uuid(uuid, file.bundle) for uuid, file in files})


def choices(world, rule):
    if not rule.startswith(API):
        return {}
    bitstreams, bundles = _parts(world)
    links = ["bundles", "thumbnail", "relationships", "owningCollection", "accessStatus"]
    link = {"uuid": [world.item], "field": ["dc.relation.project"], "place": [0]}
    policy = {"uuid": [*_items(world)[:3], bitstreams[2]], "number": [0]}
    admin = world.repo.account("admin").uuid
    return {
        (f"{API}/core/<any(communities, collections)",): [
            {"kinds": ["communities", "collections"]}
        ],
        (f"{API}/core/<any(communities, collections, ",): [
            {"kinds": ["communities"], "uuid": [world.community], "link": ["collections"]},
            {"kinds": ["collections"], "uuid": [world.collection], "link": ["parentCommunity"]},
            {"kinds": ["items"], "uuid": _items(world), "link": links},
            {"kinds": ["bundles"], "uuid": bundles, "link": ["bitstreams", "primaryBitstream"]},
            {"kinds": ["bitstreams"], "uuid": bitstreams, "link": ["content", "thumbnail"]},
        ],
        (f"{API}/core/relationships/",): [link | {"link": ["relationshipType"]}],
        (f"{API}/authz/",): [policy | {"link": ["group", "resource"]}],
        (f"{API}/eperson/epersons/",): [{"uuid": [admin], "link": ["groups"]}],
        (f"{API}/eperson/groups/",): [{"uuid": [UserGroup.get(name="Staff").uuid]}],
        (f"{API}/discover/facets/",): [{"name": ["author", "subject", "itemtype"]}],
    }


def questions(world, url):
    path = url.removeprefix(f"{API}/")
    if path == url:
        return []
    if path == "pid/find":
        return [f"?id={items.load(uuid).handle}" for uuid in _items(world)]
    if path in ("dso/find", "layout/tabs/search/findByItem"):
        return [f"?uuid={uuid}" for uuid in _items(world)]
    if path == "authz/resourcepolicies/search/resource":
        return [f"?uuid={uuid}&embed=resource" for uuid in (*_items(world)[:3], *_parts(world)[0])]
    if path.startswith(("discover/search/", "discover/facets/")):
        box = f"RELATION.Publication.related&scope={world.item}"
        return [
            *(f"?{view}&dsoType=all" for view in VIEWS),
            *(f"?configuration={one}&{EMBEDS}" for one in ("administrativeView", box)),
            "?configuration=undiscoverable",
            "?f.withdrawn=true,equals",
            "?query=discoverable:false",
            "?query=lastModified:[2000-01-01T00:00:00Z TO *]",
        ]
    is_object = path.startswith(("core/items", "core/bundles")) and path.count("/") < 3
    return [f"?{view}" for view in VIEWS] if is_object else []


def asking(world, word):
    objects = f"{API}/discover/search/objects"
    yield f"{objects}?query={word}&dsoType=all"
    yield f"{API}/discover/facets/subject?prefix={word}"
    for name, operator in (
        ("subject", "equals"),
        ("subject", "notequals"),
        ("dc.publisher", "contains"),
        ("dc.rights", "notcontains"),
    ):
        yield f"{objects}?{urlencode({f'f.{name}': f'{word},{operator}'})}"
