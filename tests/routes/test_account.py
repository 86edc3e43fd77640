import pytest

from solander.access import signin
from solander.content.people import first_run_token
from tests.support.repo import PASSWORD


def test_signing_in_and_out(repo):
    repo.account("admin")
    client = repo.client()
    assert client.get("/admin").headers["Location"] == "/login?next=%2Fadmin"
    page = client.get("/login?next=%2Fadmin").submit(
        {"email": " Admin@example.org", "password": PASSWORD}
    )
    assert page.url == "/admin"
    page.submit(selector="form.account")
    assert client.get("/admin").status == 302


def test_a_wrong_password_and_an_unknown_address_read_alike(repo):
    repo.account("ann")
    pages = [
        repo.client().sign_in(email, "wrong") for email in ("ann@example.org", "nobody@example.org")
    ]
    assert [page.status for page in pages] == [422, 422]
    assert pages[0].text("main") == pages[1].text("main")
    assert pages[0].one("[name=email]").value == "ann@example.org"


@pytest.mark.parametrize(
    "target", ["//example.org", "https://example.org", "/\\example.org", "/%09/example.org"]
)
def test_signing_in_leads_nowhere_else(repo, target):
    assert (
        repo.client()
        .get(f"/login?next={target}")
        .submit({"email": repo.account("ann").email, "password": PASSWORD})
        .url
        == "/"
    )


def test_guessing_is_throttled_for_a_while(repo, monkeypatch):
    email, client = repo.account("ann").email, repo.client()
    assert [client.sign_in(email, "wrong").status for _ in range(6)] == [422] * 5 + [429]
    refused = client.sign_in(email, PASSWORD)
    assert (refused.status, refused.headers["Retry-After"]) == (429, "900")
    assert signin.sign_in(email, PASSWORD, "another address")
    monkeypatch.setattr(signin, "WINDOW", -1)
    assert client.sign_in(email, PASSWORD).all(".account-name")


def test_signing_in_needs_the_token(repo):
    assert (
        repo.client()
        .post("/login", {"email": repo.account("ann").email, "password": PASSWORD})
        .status
        == 400
    )


def test_the_first_run_link_works_once(repo):
    client, url = repo.client(), f"/setup/{first_run_token()}"
    assert client.get("/setup/guessé").status == 404
    form = client.get(url)
    short = form.submit({"email": "boss@example.org", "password": "short"})
    assert (short.status, short.text("#password-error")) == (422, "Use at least 8 characters.")
    assert short.submit({"password": PASSWORD}).text("h1") == "Administration"
    assert form.submit({"email": "late@example.org", "password": PASSWORD}).status == 404
