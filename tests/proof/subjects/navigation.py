"""Menus, plain pages, the notice and the trail."""

from solander.access.system import SYSTEM
from solander.content.configuration import save_draft
from solander.site.documents import Key
from solander.site.menus.types import Entry, MenuSpec
from solander.site.plain_pages import PlainPage, Wording
from tests.proof.changes import Change

AUDIENCES = {"zqdraftpage": {"admin"}, "zqadminentry": {"admin"}}

EXCEPTIONS = {
    "/trail/clear": (
        "It empties only its own session's.",
        "test_clearing_and_signing_out_end_only_ones_own_trail",
    )
}


def build(world):
    page = PlainPage({"en": Wording("About", "Words")})
    world.repo.publish("page", "about", page)
    world.repo.publish("page", f"about@{world.community}", page)
    entry = Entry("zqadminentry", "/pages/about", condition="admin")
    world.repo.publish("menu", "footer", MenuSpec((entry,)))
    save_draft(SYSTEM, Key("page", "soon"), PlainPage({"en": Wording("zqdraftpage")}), None)


def choices(world, rule):
    slugs = {"slug": ["about", "soon"]}
    return {
        ("/pages/", "/admin/pages/"): [slugs],
        ("/<any(communities",): [slugs | {"kinds": ["collections"], "uuid": [world.collection]}]
        if "/pages/" in rule
        else [],
        ("/admin/menus/",): [{"name": ["side", "footer"], "at": ["0"]}],
    }


def questions(world, url):
    return ["?as=admin", f"?place={world.community}"] if url == "/admin/menu-preview" else []


def changes(world):
    return {
        "/admin/menus/<name>": Change("/admin/menus/side", press="hide"),
        "/admin/menus/<name>/<at>": Change("/admin/menus/side/2", typed={"label": "Look"}),
        "/admin/pages": Change("/admin/pages", typed={"title": "Help"}),
        "/admin/pages/<slug>": Change("/admin/pages/about", typed={"text": "Other words"}),
        "/admin/notice": Change("/admin/notice", typed={"text": "Closed today"}),
    }
