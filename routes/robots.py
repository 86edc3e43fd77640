"""robots.txt. All is admitted that it does not name; where rules disagree, the longest wins."""

from flask import Blueprint, Response

from solander.site.harvesting import ROBOTS
from solander.ui.origin import site_origin

from .request import gate

blueprint = Blueprint("robots", __name__)

FOR_PEOPLE = (
    *("admin", "login", "register", "forgot", "password/", "setup/", "account", "acting"),
    *("deposit", "review", "requests", "copies/", "suggestions/", "items/new", "theme"),
)
COSTLY = ("search", "feed.atom", "statistics", "server/api/discover/", "server/opensearch/search")
OF_A_PLACE = ("collections/*/statistics", "communities/*/statistics", "*/boxes/*/")
OF_AN_ITEM = (
    "statistics",
    "edit",
    "access",
    "history",
    "withdraw",
    "versions/",
    "preview",
    "viewer",
    "export/",
    "cite",
)
VARIANTS = ("f.", "query=", "sort=", "show=", "lang=", "theme", "order=")  # how arguments begin
ITEM = "/items/*-*-*-*-*"  # spelled out, so that rules with it outweigh the others

RULES = (
    *(f"Disallow: /{path}" for path in (*FOR_PEOPLE, *COSTLY, *OF_A_PLACE)),
    *(f"Disallow: /items/*/{path}" for path in OF_AN_ITEM),
    *(f"Disallow: /*{mark}{name}" for name in VARIANTS for mark in "?&"),
    # A file may be called editorial.pdf or statistics.csv, and a box may be called files.
    f"Allow: {ITEM}/files/",
    f"Disallow: {ITEM}/files/*/request$",
    f"Disallow: {ITEM}/boxes/*/",
)


@blueprint.get("/robots.txt")
def robots() -> Response:
    site = gate().site
    lines = ["User-agent: *", *RULES, *site.setting(ROBOTS)]
    if origin := site_origin(site):
        lines += ["", f"Sitemap: {origin}/sitemap.xml"]
    return Response("\n".join([*lines, ""]), mimetype="text/plain")
