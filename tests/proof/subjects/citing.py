"""Citations, exports, link sets, the downloads and feeds of lists, and DSpace's old addresses."""

from solander.formats.citations.exports import EXPORTS
from solander.site import current_site
from solander.store import items
from solander.store.file_names import file_uuid

SUFFIXES = ["csv", "ris", "bib"]


def choices(world, rule):
    uuids = [world.item, world.restricted, world.withdrawn, world.unlisted]
    lists = {"box": ["query"], "suffix": SUFFIXES[1:]}
    place = lists | {"kinds": ["collections"], "uuid": [world.collection]}
    forms = list(EXPORTS) if "/export/" in rule else ["linkset", "linkset.json"]
    old = ("/handle/", "/entities/", "/bitstream", "/html/", "/retrieve/", "/rest/", "/feed/")
    return {
        ("/items/",): [lists | {"uuid": uuids, "form": forms}],
        ("/home/", "/<any(communities"): [place],
        ("/search/export/",): [{"suffix": SUFFIXES}],
        (*old, "/<any(xmlui"): _old_links(world, rule, uuids[:3]),
    }


def _old_links(world, rule, uuids):
    if "/feed/" in rule:
        prefix, suffix = _place_handle(world).split("/")
        return [
            {"_folder": ["jspui"], "version": ["rss_2.0"], "prefix": [prefix], "suffix": [suffix]}
        ]
    return [_of_item(items.load(uuid), rule) for uuid in uuids]


def _place_handle(world):
    return current_site().tree.nodes[world.collection].handle


def _of_item(stored, rule):
    prefix, suffix = stored.handle.split("/")
    numbers = [file.number for file in stored.record.files]
    by_key = "<key>" in rule and "/item/" not in rule
    return {
        "_folder": ["xmlui"],
        "prefix": [prefix],
        "suffix": [suffix],
        "kind": ["publication"],
        "uuid": [stored.uuid],
        "tail": ["full"],
        "name": ["any-name"] if by_key else [str(number) for number in numbers] + ["open.png"],
        "key": [file_uuid(stored.uuid, number) for number in numbers] if by_key else [stored.uuid],
    }


def questions(world, url):
    if "/bitstream/handle/" in url and url.split("/")[-3] == "handle":
        return [f"?sequence={file.number}" for file in world.repo.stored(world.item).files]
    return ["?query=kelp"] if url.endswith((".atom", ".ris", "/export/bib")) else []


def asking(world, word):
    yield from (f"/search/export/{suffix}?query={word}" for suffix in SUFFIXES)
