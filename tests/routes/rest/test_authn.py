"""Signing in to the REST API."""

import time

import pytest

from solander.access import bearers
from solander.access.signin import PER_ACCOUNT_AND_ADDRESS
from solander.access.system import SYSTEM
from solander.access.tokens import revoke_token, tokens_of
from solander.content.configuration import change_setting
from solander.content.people import set_password
from solander.store.models import Account
from tests.support.repo import PASSWORD
from tests.support.rest import API, Api


@pytest.fixture
def email(repo):
    return repo.account("admin").email


def later(monkeypatch, seconds):
    moment = time.time() + seconds
    monkeypatch.setattr(bearers.time, "time", lambda: moment)


def test_signing_in_needs_the_csrf_exchange(api, email):
    form = {"user": email, "password": PASSWORD}
    for sent in ("", "wrong", "é"):
        refusal = api.ask("authn/login", "POST", {"X-XSRF-TOKEN": sent}, form)
        assert (refusal.status_code, "CSRF token" in refusal.json["message"]) == (403, True)
    csrf = {"X-XSRF-TOKEN": refusal.headers["DSPACE-XSRF-TOKEN"]}
    api.token = api.ask("authn/login", "POST", csrf, form).headers["Authorization"][7:]
    status = api.get("authn/status")
    assert (status["authenticated"], api.follow(status, "eperson")["email"]) == (True, email)
    assert api.http.get_cookie("session") is None
    assert api.status("/admin") == 401  # the token is for the API only


def test_guesses_share_the_login_forms_throttle(repo, api, email):
    for _attempt in range(PER_ACCOUNT_AND_ADDRESS - 1):
        repo.client().sign_in(email, "wrong")
    wrong = api.sign_in(email, "wrong")
    assert (wrong.status_code, wrong.headers["WWW-Authenticate"][:8]) == (401, "password")
    stopped = api.sign_in(email)
    assert (stopped.json["status"], stopped.headers["Retry-After"]) == (429, "900")


def test_a_site_without_passwords_takes_none(api, email):
    change_setting(SYSTEM, "signin.methods", "shibboleth")
    assert "takes no passwords" in api.sign_in(email).json["message"]


def test_a_token_expires_unless_it_is_renewed(api, email, monkeypatch):
    api.sign_in(email)
    later(monkeypatch, bearers.LIFETIME - 60)
    renewed = api.ask("authn/login", "POST").headers["Authorization"]
    later(monkeypatch, 120)
    assert api.ask("core/communities").json["status"] == 401
    assert api.get("authn/status")["authenticated"] is False
    assert api.ask("core/items", headers={"Authorization": renewed}).status_code == 200


@pytest.mark.parametrize(
    "end",
    [
        lambda api, _email: api.ask("authn/logout", "POST"),
        lambda _api, email: set_password(SYSTEM, email, "another long password"),
        lambda _api, _email: Account.update(disabled=True).execute(),
    ],
)
def test_a_token_dies_with_its_session(api, email, end):
    api.sign_in(email)
    short = api.ask("authn/shortlivedtokens", "POST").json["token"]
    assert api.status("core/items") == 200
    end(api, email)
    assert api.status("core/items") == 401
    assert "Authorization" not in api.ask("authn/login", "POST").headers
    api.token = short
    assert api.status("core/items") == 401


def test_only_a_short_lived_token_works_in_an_address(repo, api, admin, monkeypatch):
    short = admin.ask("authn/shortlivedtokens", "POST").json["token"]
    given = {"authentication-token": short}
    assert short not in str(api.get("core/items", **given))
    assert api.status("core/items", **{"authentication-token": admin.token}) == 401
    assert api.ask("authn/shortlivedtokens", "POST", **given).status_code == 401
    assert "Authorization" not in api.ask("authn/login", "POST", **given).headers
    later(monkeypatch, bearers.SHORT_LIFETIME + 1)
    assert api.status("core/items", **given) == 401


def test_nothing_outlives_a_revoked_personal_token(repo, admin):
    tokens = [
        admin.ask("authn/login", "POST").headers["Authorization"][7:],
        admin.ask("authn/shortlivedtokens", "POST").json["token"],
    ]
    viewer = repo.viewer("admin")
    revoke_token(viewer, tokens_of(viewer)[0].uuid)
    for admin.token in tokens:
        assert admin.status("core/items") == 401


def test_a_token_with_anothers_claims_is_refused(repo, api, email):
    reader = Api(repo)
    reader.sign_in(repo.account("reader").email)
    api.sign_in(email)
    assert reader.status(f"eperson/epersons/{repo.account('admin').uuid}") == 403
    reader.token = api.token.rpartition(".")[0] + "." + reader.token.rpartition(".")[2]
    assert reader.status("core/items") == 401


def test_a_browser_session_gets_no_token(repo):
    browser = repo.client("admin").http
    assert browser.post(f"{API}/authn/shortlivedtokens").status_code == 401
    assert "Authorization" not in browser.post(f"{API}/authn/login").headers
    assert browser.post(f"{API}/authn/logout").status_code == 204
    response = browser.get(f"{API}/core/items", headers={"Origin": "https://other.example"})
    assert response.status_code == 200
    assert not [name for name, _value in response.headers if name.startswith("Access-Control")]
    assert response.headers["Cross-Origin-Resource-Policy"] == "same-origin"
    assert "private" in response.headers["Cache-Control"]


def test_reading_sets_no_cookie_but_that_of_the_exchange(repo, api):
    for path in (f"core/items/{repo.add()}?lang=en", "discover/search/objects", "nothing?lang=en"):
        assert "Set-Cookie" not in api.ask(path).headers
    first = api.ask("authn/status")
    [cookie] = first.headers.getlist("Set-Cookie")
    assert cookie.startswith("DSPACE-XSRF-COOKIE=")
    assert cookie.endswith(f"HttpOnly; Path={API}; SameSite=Lax")
    assert "no-store" in first.headers["Cache-Control"]
