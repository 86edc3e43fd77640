import time
from email import message_from_bytes, policy

import pytest
from msgspec.structs import replace
from playwright.sync_api import expect

from solander.access.system import SYSTEM
from solander.content.copies import request_copy
from solander.content.people import add_group
from solander.store.copies import CopyRequest
from solander.store.records import Policy
from tests.support.mail import SITE, configure, path_in


def delivered(repo):
    """By the server's own worker."""
    for _ in range(150):
        for path in repo.path.glob("mail/*.eml"):
            return message_from_bytes(path.read_bytes(), policy=policy.default)
        time.sleep(0.1)
    return pytest.fail("no mail came")


def test_an_invitation_by_keyboard_and_without_javascript(visit, demo):
    configure(site_url=SITE)
    page = visit("admin", javascript=False).open("/admin/people/new")
    page.get_by_label("Email address").fill("new@example.org")
    page.keyboard.press("Enter")
    expect(page.get_by_text("The invitation is on its way.")).to_be_visible()
    page = visit(javascript=False).open(path_in(delivered(demo)))
    page.get_by_label("New password").fill("a long password")
    page.keyboard.press("Enter")
    expect(page.get_by_text("You are signed in as new@example.org.")).to_be_visible()


def test_the_pages_are_accessible_on_a_phone(visit, demo):
    configure(site_url=SITE)
    item = demo.add(files=[replace(demo.file(), policies=(Policy("groups", ("Trusted",)),))])
    request_copy(demo.viewer(), item, 1, name="R", email="r@example.net", message="Hi", client="")
    admin, reader = visit("admin", width=320), visit(width=320)
    managed = ["people", "people/new", f"people/{demo.account('admin').uuid}", "groups", "mail"]
    managed += [f"groups/{add_group(SYSTEM, 'Trusted')}", "audit"]
    own = ["/account", "/requests", f"/requests/{CopyRequest.get().uuid}"]
    pages = [(admin, path) for path in [*(f"/admin/{name}" for name in managed), *own]]
    for visitor, path in [*pages, (reader, "/forgot"), (reader, f"/items/{item}/files/1/request")]:
        visitor.open(path)
        assert visitor.flaws() == [], path
