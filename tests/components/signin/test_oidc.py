import base64
import hashlib
import json
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest
from flask import request
from joserfc import jwt
from joserfc.jwk import KeySet, RSAKey
from oidc_provider_mock import run_server_in_thread

from solander.store.models import Account
from tests.support.providers import (
    configure,
    enable,
    entries,
    follow,
    groups_of,
    silent_port,
    web,
    who,
)

OLGA = {"email": "olga@example.org", "email_verified": True, "name": "Olga Brandt"}


@pytest.fixture(scope="module")
def running():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")  # for the provider's side
        with run_server_in_thread(require_nonce=True) as server:
            server.url = f"http://127.0.0.1:{server.server_port}"
            server.app.after_request(lambda response: server.meddle(response) or response)
            yield server


@pytest.fixture
def provider(repo, running):
    """Its `meddle` sees each answer, and may change it."""
    running.meddle = lambda _response: None
    enable(
        "oidc",
        issuer=running.url,
        client_id="solander",
        client_secret="our secret",
        create_accounts=True,
        groups="groups = library -> Librarians",
    )
    return running


def authorise(provider, url, claims=OLGA, **form):
    with web() as browser:
        browser.put(f"{provider.url}/users/u1", json=claims).raise_for_status()
        return browser.post(url, {"sub": "u1", **form}, allow_redirects=False).headers["Location"]


def sign_in(client, provider, claims=OLGA, **form):
    url = client.get("/login/oidc").headers["Location"]
    return follow(client, authorise(provider, url, claims, **form))


def test_groups_follow_the_claims_and_the_account_follows_the_subject(repo, provider):
    page = sign_in(repo.client(), provider, OLGA | {"groups": ["library", "choir"]})
    assert page.text(".account-name") == "Olga Brandt"
    assert groups_of("olga@example.org") == {"Librarians"}
    page = sign_in(repo.client(), provider, {"email": "changed@example.org"})
    assert page.text(".account-name") == "Olga Brandt"
    assert groups_of("olga@example.org") == set()


def test_the_verifier_fits_the_challenge(repo, provider):
    """This provider ignores PKCE, so the test does its part."""
    seen = {}
    provider.meddle = lambda _response: seen.update(request.values)
    assert sign_in(repo.client(), provider).status == 200
    digest = hashlib.sha256(seen["code_verifier"].encode()).digest()
    assert seen["code_challenge"] == base64.urlsafe_b64encode(digest).decode().rstrip("=")
    assert seen["code_challenge_method"] == "S256"


@pytest.mark.parametrize(
    ("verified", "name"), [(True, "olga@example.org"), (False, ""), ("no", "")]
)
def test_only_a_verified_address_finds_an_account(repo, provider, verified, name):
    repo.account("olga")
    sign_in(client := repo.client(), provider, OLGA | {"email_verified": verified})
    assert who(client) == name


@pytest.mark.parametrize(("changed", "status"), [("state", 400), ("nonce", 422)])
def test_state_and_nonce_must_be_those_of_this_browser(repo, provider, changed, status):
    client = repo.client()
    url = urlsplit(client.get("/login/oidc").headers["Location"])
    query = urlencode(dict(parse_qsl(url.query)) | {changed: "another"})
    assert follow(client, authorise(provider, url._replace(query=query).geturl())).status == status
    assert not Account.select().exists()


KEY = RSAKey.generate_key(2048, {"kid": "test"})


@pytest.mark.parametrize(
    ("changes", "published", "status"),
    [
        ({}, True, 200),
        ({}, False, 422),
        ({"aud": "another", "azp": "solander"}, True, 422),
        ({"iss": "another"}, True, 422),
        ({"exp": 1}, True, 422),
        ({"sub": "another"}, True, 422),
    ],
)
def test_the_id_token_is_checked(repo, provider, changes, published, status):
    def sign_again(response):
        if request.path == "/jwks" and published:
            response.data = json.dumps(KeySet([KEY]).as_dict(private=False))
        if request.path == "/oauth2/token":
            claims = json.loads(
                base64.urlsafe_b64decode(response.json["id_token"].split(".")[1] + "==")
            )
            token = jwt.encode({"alg": "RS256", "kid": "test"}, claims | changes, KEY)
            response.data = json.dumps(response.json | {"id_token": token})

    provider.meddle = sign_again
    assert sign_in(repo.client(), provider).status == status


def test_declining_at_the_provider_leads_back_to_the_form(repo, provider):
    page = sign_in(repo.client(), provider, action="deny")
    assert page.all(".error-summary")
    assert not Account.select().exists()


def test_a_silent_provider_times_out(repo, provider):
    with silent_port() as port:
        configure({"signin.timeout": 1, "signin.oidc.issuer": f"http://127.0.0.1:{port}"})
        assert repo.client().get("/login/oidc").status == 503


def test_the_way_back_is_never_built_from_a_stranger_s_host(repo, provider):
    host = {"Host": "stranger.example"}
    assert repo.client().get("/login/oidc", host).status == 503
    assert entries("Failed to sign in") == ["oidc, 127.0.0.1: site.url is not set"]
    configure({"site.url": "https://repository.example/"})
    query = dict(parse_qsl(repo.client().get("/login/oidc", host).headers["Location"]))
    assert query["redirect_uri"] == "https://repository.example/login/oidc/return"


def test_an_identity_links_to_one_account_only(repo, provider):
    def link(name):
        client = repo.client(name)
        [url] = client.get("/account/identities").submit().attributes("href", "main a.button")
        return follow(client, authorise(provider, url, {"email": "unverified@example.org"}))

    assert link("ann").text("tbody strong") == "unverified@example.org"
    assert "linked to another account" in link("bob").text("main")
    assert sign_in(repo.client(), provider).text(".account-name") == "ann@example.org"
    Account.update(disabled=True).execute()
    assert "disabled" in sign_in(repo.client(), provider).text(".error-summary")
