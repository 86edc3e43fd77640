"""nginx ends TLS and sets the headers. Its basic authentication stands in for SAML."""

import sys

import pytest

from solander.store.models import Account
from tests.support.processes import server
from tests.support.providers import (
    certificate,
    configure,
    enable,
    entries,
    free_port,
    groups_of,
    program,
    running,
    web,
    who,
)

NGINX = r"""
daemon off; master_process off; pid nginx.pid; events {}
http {
  access_log off;
  client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp;
  uwsgi_temp_path tmp; scgi_temp_path tmp;
  server {
    listen 127.0.0.1:PORT ssl;
    ssl_certificate server.pem; ssl_certificate_key server.key;
    proxy_bind 127.0.0.2;
    location / {
      proxy_pass UPSTREAM;
      proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
      proxy_set_header X-Forwarded-Proto $scheme;
      proxy_set_header Host $http_host;
    }
    location = /login/shibboleth/return {
      auth_basic campus; auth_basic_user_file users;
      proxy_pass UPSTREAM;
      proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
      proxy_set_header X-Forwarded-Proto $scheme;
      proxy_set_header Host $http_host;
      proxy_set_header Solander-Proxy-Secret "between us";
      proxy_set_header Shib-Identity-Provider urn:example:idp;
      proxy_set_header eppn $remote_user@campus.example;
      proxy_set_header mail $remote_user@example.org;
      proxy_set_header displayName "Søren Dahl";
      proxy_set_header affiliation "member;staff";
      proxy_set_header entitlement "";
    }
  }
}
"""
HEADERS = {
    "Solander-Proxy-Secret": "between us",
    "Shib-Identity-Provider": "urn:example:idp",
    "eppn": "soren@campus.example",
    "mail": "soren@example.org",
}


@pytest.fixture(autouse=True)
def _enabled(repo):
    rules = "affiliation = staff -> Staff\nentitlement = boss -> Administrator"
    enable("shibboleth", secret="between us", create_accounts=True, trust_email=True, groups=rules)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a second loopback address")
@pytest.mark.parametrize("options", [(), ("--workers", "1")], ids=["waitress", "gunicorn"])
def test_behind_nginx(repo, tmp_path, options):
    nginx, port = program("nginx"), free_port()
    configure({"proxy.trusted": "127.0.0.2"})
    authority, _key = certificate(tmp_path)
    (tmp_path / "users").write_text("soren:{PLAIN}saml\n")
    with server(repo.path, *options) as site, web(str(authority)) as browser:
        conf = tmp_path / "nginx.conf"
        conf.write_text(NGINX.replace("PORT", str(port)).replace("UPSTREAM", site.url))
        claims = {"X-Forwarded-For": "192.0.2.9", "X-Forwarded-Proto": "https", **HEADERS}
        with web() as direct:
            refused = direct.get(f"{site.url}/login/shibboleth", headers=claims)
        assert refused.status_code == 422
        assert "Strict-Transport-Security" not in refused.headers
        with running([nginx, "-p", tmp_path, "-c", conf, "-e", "stderr"], port):
            start = f"https://localhost:{port}/login/shibboleth"
            assert browser.get(start, headers=claims).status_code == 401
            page = browser.get(
                start, auth=("soren", "saml"), headers=claims | {"entitlement": "boss"}
            )
    assert "Søren Dahl" in page.text
    assert page.headers["Strict-Transport-Security"] == "max-age=31536000"
    assert [cookie.secure for cookie in browser.cookies] == [True]
    assert groups_of("soren@example.org") == {"Staff"}
    assert entries("Signed in") == ["shibboleth, 127.0.0.1"]


def come_back(client, changes):
    configure({"proxy.trusted": "127.0.0.0/8"})
    return client.get(client.get("/login/shibboleth").headers["Location"], HEADERS | changes)


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({}, "soren@example.org"),
        ({"displayName": r"Dahl\; Soren;Another"}, "Dahl; Soren"),
        ({"Solander-Proxy-Secret": ""}, ""),
        ({"Solander-Proxy-Secret": "guessé"}, ""),
        ({"eppn": ""}, ""),
        ({"eppn": "one;two"}, ""),
        ({"Shib-Identity-Provider": ""}, ""),
    ],
)
def test_the_proxy_must_know_the_secret_and_name_one_person(repo, changes, name):
    come_back(client := repo.client(), changes)
    assert who(client) == name


def test_without_a_secret_nobody_is_believed(repo):
    enable("shibboleth", secret="")
    assert come_back(repo.client(), {"Solander-Proxy-Secret": ""}).status == 503


def test_a_disabled_account_stays_out(repo):
    repo.account("soren")
    Account.update(disabled=True).execute()
    assert "disabled" in come_back(repo.client(), {}).text(".error-summary")
