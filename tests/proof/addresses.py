"""Fills in the application's routes. A new route that this cannot fill in fails the walk."""

from itertools import product

from solander.site import current_site
from solander.store import items
from solander.store.models import UserGroup
from tests.proof import subjects
from tests.proof.world import FIELDS


def _item_arguments(world, rule):
    uuids = [world.item, world.restricted, world.withdrawn, world.unlisted]
    layout = current_site().layout("Publication")
    boxes = [one.name for one in layout.boxes]
    files = [file.number for file in world.repo.stored(world.item).files]
    whole = {
        "uuid": [world.item],
        "tab": ["main", "own"],
        "box": boxes,
        "name": boxes if "/boxes/" in rule else ["any-name"],
        "number": files,
        "size": ["thumbnail", "preview"],
        "kind": ["publication"],
    }
    closed = {
        "uuid": uuids[1:],
        "tab": ["main"],
        "box": ["head", "query"],
        "name": ["head"],
        "number": [1],
    }
    return [whole, whole | closed]


def _handles(world):
    uuids = (world.item, world.restricted, world.withdrawn)
    prefixes, suffixes = zip(*(items.load(u).handle.split("/") for u in uuids), strict=True)
    return {"prefix": prefixes[:1], "suffix": suffixes}


def _previews(world, rule):
    pages = [
        *_item_arguments(world, rule),
        {"uuid": ["home", world.collection], "tab": ["main"], "box": ["query"]},
    ]
    staff = UserGroup.get(name="Staff").uuid
    others = {"who": ["owner", "admin", staff], "box": ["secret", "query"]}
    return [*(page | {"who": ["anonymous"]} for page in pages), pages[0] | others]


def _choices(world, rule):
    """For the routes that begin so: sets of values to try, in every combination."""
    place = {"tab": ["main"], "box": ["query", "items"]}
    places = [
        place | {"kinds": ["collections"], "uuid": [world.collection]},
        place | {"kinds": ["communities"], "uuid": [world.community]},
    ]
    deposit = {
        "uuid": [world.draft, world.handed_in, world.admins_draft],
        "name": ["describe", "upload", "verify"],
        "page": [1],
        "number": [1],
        "key": [world.upload],
    }
    layouts = {"name": ["Publication"], "box": ["head"], "at": ["0-0-3"], "member": [1]}
    return {
        ("/items/", "/entities/"): _item_arguments(world, rule),
        ("/handle/",): [_handles(world)],
        ("/<any(communities", "/admin/<any(communities"): places,
        ("/home/",): [place],
        ("/suggestions/",): [
            {"field": ["dc.relation.project", "dc.relation.publication"], "row": [0]}
        ],
        ("/admin/preview/",): _previews(world, rule),
        ("/admin/layouts/",): [
            layouts,
            layouts | {"name": ["Patent"], "box": ["b"], "at": ["0-0-0"]},
        ],
        ("/requests/",): [{"uuid": [world.request]}],
        ("/deposit/", "/deposits/"): [deposit],
        ("/admin/forms/",): [{"name": ["thesis", "unpublished"], "spot": ["0"], "number": [1]}],
        ("/admin/form-fields/",): [{"name": ["title"]}],
        ("/admin/lists/",): [{"name": ["event_types"], "stem": ["list"], "number": [0]}],
        ("/admin/processes/process/",): [{"name": ["standard"]}],
        ("/admin/processes/step/",): [{"name": ["describe"]}],
        ("/admin/queries/",): [{"name": ["All"]}],
        ("/admin/fields/",): [{"name": FIELDS[:2]}],
        ("/admin/entity-types/",): [{"name": ["Publication"]}],
        ("/admin/profiles/",): [{"name": ["editor"]}],
        ("/admin/gallery/",): [{"box": ["QUERY", "RELATION", "ITEMS"]}],
        ("/admin/people/",): [{"uuid": [world.repo.account("owner").uuid]}],
        ("/admin/groups/",): [{"uuid": [UserGroup.get(name="Staff").uuid]}],
        ("/assets/<digest>",): [{"digest": ["any"], "name": ["site.css"]}],
        ("/static/",): [{"filename": ["images/logo.svg"]}],
    }


# These open only with a secret, a setting or an add-on. A made-up address must be refused.
MADE_UP = {
    "/setup/<token>",
    "/password/<token>",
    "/register",
    "/copies/<token>",
    "/login/<method>",
    "/login/<method>/return",
    "/register/<token>",
    "/assets/addons/<digest>/<path:name>",
} | subjects.joined("MADE_UP")


def addresses(world, rule):
    """Empty if it is not known how to fill the rule in."""
    if not rule.arguments:
        return [rule.rule]
    if rule.rule in MADE_UP:
        return [rule.build(dict.fromkeys(rule.arguments, "made-up"))[1]]
    known = [choices(world, rule.rule) for choices in (_choices, *subjects.offered("choices"))]
    names = sorted(rule.arguments)
    urls = [
        rule.build(dict(zip(names, values, strict=True)))[1]
        for part in known
        for starts, options in part.items()
        if rule.rule.startswith(starts)
        for option in options
        if rule.arguments <= option.keys()
        for values in product(*(option[name] for name in names))
    ]
    return list(dict.fromkeys(urls))


def questions(world, url):
    return [one for ask in (_questions, *subjects.offered("questions")) for one in ask(world, url)]


def _questions(world, url):
    """Query strings that point a page at what is closed, or make it list all that it can."""
    closed = (world.restricted, world.withdrawn, world.item)
    if url.startswith(("/admin/layouts/Publication", "/admin/queries/", "/admin/grants")):
        return [f"?tab=main&item={uuid}&sample={uuid}&shown={uuid}" for uuid in closed]
    if url.startswith("/suggestions/"):
        return [f"?{url.split('/')[2]}-0=kelp"]
    if url.startswith("/admin/form"):
        places = (world.collection, world.elsewhere)
        return [f"?form=unpublished&place={place}" for place in places]
    if url.endswith("/access"):
        return ["?person=admin@example.org"]
    return ["?query=kelp"] if url.endswith(("/search", "/query", "/related", ".csv")) else []
