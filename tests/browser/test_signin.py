from urllib.parse import urlsplit

import pytest
from oidc_provider_mock import run_server_in_thread
from playwright.sync_api import expect

from tests.support.providers import configure, enable


@pytest.fixture
def provider(demo, monkeypatch):
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")  # for the provider's side
    with run_server_in_thread() as server:
        issuer = f"http://127.0.0.1:{server.server_port}"
        enable("oidc", issuer=issuer, client_id="solander", client_secret="s", label="Campus ID")
        yield


def authorise(page):
    page.get_by_placeholder("sub").fill("olga@example.org")
    page.get_by_role("button", name="Authorize").click()


@pytest.mark.parametrize("javascript", [True, False])
def test_the_policy_lets_a_browser_go_to_a_provider_and_back(visit, provider, javascript):
    visitor = visit("admin", javascript=javascript)
    page = visitor.open("/account/identities")
    # The provider's page would fetch a stylesheet from the internet.
    page.route(lambda url: urlsplit(url).hostname != "127.0.0.1", lambda r: r.fulfill(body=""))
    page.route("**/favicon.ico", lambda route: route.fulfill(body=""))
    page.get_by_role("button", name="Link an identity from Campus ID").click()
    authorise(page)
    expect(page.locator("tbody")).to_contain_text("olga@example.org")
    page.get_by_role("button", name="Sign out").click()
    page.get_by_role("link", name="Sign in").click()
    page.get_by_role("link", name="Sign in with Campus ID").click()
    authorise(page)
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()


@pytest.mark.parametrize("width", [320, 1280])
def test_the_pages_have_no_flaws(visit, width):
    visitor = visit("admin", width=width)
    configure({"signin.methods": "oidc, cas, password, ldap"})
    page = visitor.open("/account/tokens")
    page.get_by_label("Name").fill("Nightly export")
    page.get_by_role("button", name="Create the token").click()
    expect(page.get_by_label("Your new token")).to_be_focused()
    assert visitor.flaws() == []
    for path in ("/account/identities", "/login"):
        visitor.open(path)
        assert visitor.flaws() == []
