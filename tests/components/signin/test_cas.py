from urllib.parse import parse_qs, urlsplit

import pytest
from lxml import html

from components.signin.cas import read_answer
from solander.addon import SignInFailed
from solander.store.models import Account
from tests.support.providers import (
    cas_server,
    configure,
    enable,
    entries,
    follow,
    groups_of,
    silent_port,
    web,
    who,
)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with cas_server(tmp_path_factory.mktemp("cas")) as url:
        yield url


@pytest.fixture
def client(repo, server):
    rules = "affiliation = staff -> Staff\naffiliation = student -> Students"
    enable("cas", url=server, create_accounts=True, trust_email=True, groups=rules)
    return repo.client()


def visit_cas(client, start="/login/cas"):
    """The address to which the server sends the browser back."""
    url = client.get(start).headers["Location"]
    with web() as browser:
        fields = dict(html.fromstring(browser.get(url).content).forms[0].form_values())
        fields |= {"username": "cleo", "password": "cleo's password"}
        return browser.post(url, fields, allow_redirects=False).headers["Location"]


def test_signing_in(client):
    [start] = client.get("/login?next=/communities").attributes("href", ".sign-in a.button")
    back = visit_cas(client, start)
    page = follow(client, back)
    assert (page.url, page.text(".account-name")) == ("/communities", "Cléo <Marsh>")
    assert groups_of("cleo@example.org") == {"Staff"}
    assert client.get(back).status == 400


def test_an_address_can_be_made_from_the_user_name(client):
    enable("cas", validate_path="/serviceValidate", email_attribute="", email_domain="example.net")
    follow(client, visit_cas(client))
    assert Account.get().email == "cleo@example.net"


def test_a_ticket_is_good_only_in_the_browser_that_asked_for_it(repo, client):
    back, other = visit_cas(client), repo.client()
    assert other.get(back).status == 400
    [service] = parse_qs(urlsplit(other.get("/login/cas").headers["Location"]).query)["service"]
    assert other.get(back).status == 400
    [ticket] = parse_qs(urlsplit(back).query)["ticket"]
    assert other.get(f"{service}&ticket={ticket}").status == 422
    assert "INVALID_SERVICE" in entries("Failed to sign in")[0]
    assert who(other) == ""


def test_a_silent_server_times_out(client):
    back = visit_cas(client)
    with silent_port() as port:
        configure({"signin.timeout": 1, "signin.cas.url": f"http://127.0.0.1:{port}"})
        assert client.get(back).status == 503
    assert "ST-" not in entries("Failed to sign in")[0]


def test_a_disabled_account_stays_out(repo, client):
    repo.account("cleo")
    Account.update(disabled=True).execute()
    assert "disabled" in follow(client, visit_cas(client)).text(".error-summary")


def answer(inside, before=""):
    namespace = 'xmlns="http://www.yale.edu/tp/cas"'
    return f"{before}<serviceResponse {namespace}>{inside}</serviceResponse>".encode()


def test_only_a_plain_success_is_read_as_one(tmp_path):
    success = "<authenticationSuccess><user>{}</user></authenticationSuccess>"
    assert read_answer(answer(success.format("ann<!-- -->ex"))) == ("annex", {})
    (tmp_path / "name").write_text("ann")
    entity = f'<!DOCTYPE a [<!ENTITY e SYSTEM "{(tmp_path / "name").as_uri()}">]>'
    for xml in (
        b"yes\nann",
        b"<html/>",
        answer(""),
        answer(f"<authenticationFailure>{success.format('ann')}</authenticationFailure>"),
        answer(success.format("&e;"), entity),
    ):
        with pytest.raises(SignInFailed):
            read_answer(xml)
