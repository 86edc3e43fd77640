"""Communities, collections, items, bundles and bitstreams, and finding one by its name."""

from flask import Response, request

from solander.access.inventory import archived
from solander.access.limits import costly
from solander.errors import Forbidden, NotFound
from solander.formats.rest.files import PICTURES
from solander.formats.rest.hal import Resource
from solander.formats.rest.items import Item
from solander.formats.rest.parameters import embeds_in, paging_in, uuid_in
from solander.formats.rest.places import places
from solander.formats.rest.solr import SAVED
from solander.store.tree import COLLECTION, COMMUNITY

from .. import files
from ..counting import note_use
from ..request import gate
from .api import answer, api_blueprint, finder, hal, no_content, own_path, own_query, writer

blueprint = api_blueprint("core")

KINDS = {
    "communities": COMMUNITY,
    "collections": COLLECTION,
    "items": "item",
    "bundles": "bundle",
    "bitstreams": "bitstream",
}
ONE = f"/core/<any({', '.join(KINDS)}):kinds>/<key:uuid>"


def _fans_out() -> bool:
    """Does it embed below many places? What one item can embed is little."""
    is_place = "/communities" in request.path or "/collections" in request.path
    return is_place and ("embed" in request.args or "projection" in request.args)


@blueprint.get("/core/<any(communities, collections):kinds>", strict_slashes=False)
@costly(0.5, when=_fans_out)
def all_places(kinds: str) -> Response:
    return answer(places(gate(), KINDS[kinds], gate().site.tree.below()))


@blueprint.get("/core/communities/search/top")
@costly(0.5, when=_fans_out)
def top() -> Response:
    return answer(places(gate(), COMMUNITY, gate().site.tree.children()))


@blueprint.get("/core/items", strict_slashes=False)
def all_items() -> Response:
    paging, embeds, brief = paging_in(request.args), embeds_in(request.args), finder().brief
    paging.require_sort("dc.date.accessioned", SAVED)
    total, items = archived(
        gate(), paging.start, paging.size, by_save=paging.sort == SAVED, backwards=paging.backwards
    )
    out = writer()
    entries = [out.one(Item(gate(), item, brief=brief).resource(), embeds) for item in items]
    return hal(out.page("items", entries, total, paging, own_path(), own_query()))


@blueprint.get(ONE)
@blueprint.get(f"{ONE}/<link>")
@costly(0.5, when=_fans_out)
def one(kinds: str, uuid: str, link: str = "") -> Response:
    if (kinds, link) == ("bitstreams", "content"):
        return _content(uuid)
    found = finder().object(uuid, KINDS[kinds])
    if (heir := finder().heir(found)) and link in ("", *heir.related):
        return _lead_to(f"{heir.path}/{link}".rstrip("/"))
    return answer(found, link)


def _content(uuid: str) -> Response:
    finder().object(uuid, "bitstream")
    holder, number = finder().holder(uuid)
    assert holder, "the bitstream was found"
    item = holder.item
    if number >= PICTURES:
        return files.picture(item.uuid, number - PICTURES, "thumbnail")
    if item.file(number) is None:  # its name is no secret
        raise Forbidden("This file is not open to you.")
    response = files.download(item.uuid, number, "")
    note_use(request, response, item.uuid, number)
    return response


@blueprint.get("/core/relationships/<key:uuid>_<field>_<int:place>")
@blueprint.get("/core/relationships/<key:uuid>_<field>_<int:place>/<link>")
def relationship(uuid: str, field: str, place: int, link: str = "") -> Response:
    item = finder().item(uuid)
    if item is None or (field, place) not in item.spots():
        raise NotFound("There is no such relationship.")
    return answer(item.relationship((field, place)), link)


@blueprint.get("/pid/find")
def by_identifier() -> Response:
    return _found(finder().identified(request.args.get("id", "").strip()))


@blueprint.get("/dso/find")
def by_uuid() -> Response:
    return _found(finder().object(uuid_in(request.args, "uuid")))


def _found(resource: Resource) -> Response:
    return _lead_to((finder().heir(resource) or resource).path)


def _lead_to(path: str) -> Response:
    response = no_content(302)
    query = [pair for pair in own_query() if pair[0] not in ("id", "uuid")]
    response.location = writer().link(path, query)["href"]
    return response
