"""The page of settings, and pages as XML."""

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from tests.proof.changes import Change

AUDIENCES = {"zqmailpassword": ()}


def build(world):
    change_setting(SYSTEM, "mail.password", "zqmailpassword")


def questions(world, url):
    pages = ("/", "/search", f"/collections/{world.collection}")
    own = url.startswith("/items/") and url.endswith(("/full", "/tabs/main", "/tabs/own"))
    return ["?format=xml"] if own or url in pages else []


def changes(world):
    typed = {"value:site.name": "New"}
    return {"/admin/settings": Change("/admin/settings?group=site", typed=typed, press="publish")}
