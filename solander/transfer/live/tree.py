"""A DSpace's communities and collections."""

from collections.abc import Iterable

from msgspec.structs import replace

from solander.content.validation import clean_text
from solander.errors import Report
from solander.messages import _
from solander.store.records import TITLE_FIELD, Value, as_uuid
from solander.store.tree import COLLECTION, COMMUNITY

from .client import Refused
from .copies import Copy
from .hal import Api, Thing
from .values import metadata_of

_PATHS = {COMMUNITY: "core/communities", COLLECTION: "core/collections"}
_PARENT = "parentCommunity"


def read_tree(api: Api, outside: Api, report: Report) -> list[Copy]:
    """Every place is public here, so it gets only what the public sees of it there."""
    places = []
    for kind, path in _PATHS.items():
        things = [thing for thing in api.things(path, embed=_PARENT) if as_uuid(thing.uuid)]
        public = {one.uuid: one for one in (things if api is outside else _public(outside, path))}
        for thing in things:
            place = Copy(thing.uuid.lower(), clean_text(thing.handle or ""), kind=kind)
            shown = public.get(thing.uuid)
            if not shown:
                message = _("The public cannot see it there, so it arrives without its name.")
                report.warn(place.where, message)
            name = clean_text(shown.name or "") if shown else ""
            metadata = metadata_of(shown) if shown else {}
            metadata.setdefault(TITLE_FIELD, (Value(name or place.where),))
            places.append(replace(place, metadata=metadata, collections=_parent(api, path, thing)))
    return parents_first(places)


def _public(outside: Api, path: str) -> list[Thing]:
    try:
        return outside.things(path)
    except Refused:
        return []


def _parent(api: Api, path: str, thing: Thing) -> tuple[str, ...]:
    try:
        parent = api.one_of(thing, f"{path}/{thing.uuid}", _PARENT)
    except Refused:
        return ()
    return (parent.uuid.lower(),) if parent else ()


def parents_first(places: Iterable[Copy]) -> list[Copy]:
    """One whose parent is unknown goes to the top. A collection then waits for an item."""
    waiting = {place.uuid: place for place in places}
    placed: dict[str, Copy] = {}
    while waiting:
        ready = [one for one in waiting.values() if not waiting.keys() & one.collections]
        for place in ready or [next(iter(waiting.values()))]:  # none is ready in a circle
            del waiting[place.uuid]
            parents = tuple(uuid for uuid in place.collections if uuid in placed)
            if parents or place.kind == COMMUNITY:
                placed[place.uuid] = replace(place, collections=parents)
    return list(placed.values())
