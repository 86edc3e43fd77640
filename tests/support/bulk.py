"""Short ways through the pages of bulk editing."""

from solander.access.system import SYSTEM
from solander.content.grants import grant
from solander.store.jobs import run_next

URL = "/admin/bulk"
DECISION = ".bulk-decision"


def manager(repo, name="manager", place=None):
    grant(SYSTEM, repo.account(name).email, "collection-manager", "place", place or repo.collection)
    return repo.client(name)


def upload(client, content, name="in.csv", **typed):
    content = content.encode() if isinstance(content, str) else content
    return client.get(f"{URL}/upload").submit(typed, files={"file": (name, content)})


def edit_hits(client, edit, query="", **typed):
    return client.get(f"{URL}/search?edit={edit}&{query}").submit(typed)


def press(page, button, **typed):
    return page.submit(typed, press=button, selector=DECISION)


def applied(page, button="apply", **typed):
    page = press(page, button, **typed)
    assert state(page) == "applied", page.text("main")
    return page


def state(page):
    return page.one("[data-state]").get("data-state")


def counts(page):
    found = {one.get("data-count"): int(one.text) for one in page.all("[data-count]")}
    return {name: count for name, count in found.items() if count}


def after_jobs(page):
    while run_next():
        pass
    return page.client.get(page.url)
