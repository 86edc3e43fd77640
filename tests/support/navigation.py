"""Short ways to make menus and pages, and to publish the draft."""

from solander.access.system import SYSTEM
from solander.content.grants import grant
from solander.site.menus.types import MenuSpec


def publish_menu(repo, name, *entries):
    return repo.publish("menu", name, MenuSpec(entries))


def publish_draft(client):
    done = client.get("/admin/draft").submit(selector="main form[method=post]")
    assert "Published." in done.text("main")


def designer_of(repo, place):
    grant(SYSTEM, repo.account("designer").uuid, "designer", "place", place)
    return repo.client("designer")
