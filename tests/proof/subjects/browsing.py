"""The browse indexes, and DSpace's addresses for them."""

NAMES = ("date", "author", "title", "subject")


def choices(world, rule):
    place = {"kinds": ["collections"], "uuid": [world.collection], "kind": ["dateissued"]}
    return {
        ("/browse/",): [{"name": NAMES}],
        ("/<any(communities, collections):kinds>/<key:uuid>/browse/",): [place],
    }


def questions(world, url):
    if not url.startswith("/browse/"):
        return []
    return ["?order=desc", "?starts=zq", "?page=last", "?value=kelp", f"?scope={world.collection}"]


def asking(world, word):
    for name in ("author", "subject"):
        yield f"/browse/{name}?value={word}"
