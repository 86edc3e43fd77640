import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from solander.access.methods import methods
from solander.site import current_site
from solander.store.audit import AuditEntry
from solander.store.models import Account
from tests.support.providers import (
    certificate,
    configure,
    enable,
    entries,
    free_port,
    groups_of,
    program,
    running,
    silent_port,
    who,
)
from tests.support.repo import PASSWORD

BASE = "dc=example,dc=org"
SECRET = "lena's pässword"
# bind_anon_dn: as some directories do, it takes a name with an empty password.
CONFIGURATION = """
include /etc/ldap/schema/core.schema
include /etc/ldap/schema/cosine.schema
include /etc/ldap/schema/inetorgperson.schema
modulepath /usr/lib/ldap
moduleload back_mdb
allow bind_anon_dn
TLSCertificateFile {public}
TLSCertificateKeyFile {key}
database mdb
suffix "dc=example,dc=org"
directory {folder}
security tls=1
access to attrs=userPassword by * auth
access to * by users read by * auth
"""


def person(uid, name, *more):
    lines = [f"dn: uid={uid},{BASE}", "objectClass: inetOrgPerson", f"uid: {uid}", f"cn: {name}"]
    return "\n".join([*lines, "sn: Invented", f"userPassword: {SECRET}", *more])


PEOPLE = [
    f"dn: {BASE}\nobjectClass: dcObject\nobjectClass: organization\no: Example\ndc: example",
    person("search", "Searcher"),
    person("lena", "Léna Holt", "mail: Lena@example.org", f"seeAlso: cn=Staff,{BASE}"),
    person("twin1", "One", "mail: twins@example.org"),
    person("twin2", "Two", "mail: twins@example.org"),
]


@pytest.fixture(scope="module")
def slapd(tmp_path_factory):
    server, folder = program("slapd"), tmp_path_factory.mktemp("slapd")
    public, key = certificate(folder)
    conf = folder / "slapd.conf"
    conf.write_text(CONFIGURATION.format(public=public, key=key, folder=folder))
    data = "\n\n".join(PEOPLE).encode() + b"\n"
    subprocess.run([Path(server), "-T", "add", "-f", conf], input=data, check=True)
    plain, tls = free_port(), free_port()
    urls = f"ldap://127.0.0.1:{plain} ldaps://127.0.0.1:{tls}"
    with running([server, "-d", "0", "-f", conf, "-h", urls], tls):
        yield SimpleNamespace(ports={"ldap": plain, "ldaps": tls}, authority=public)


@pytest.fixture(params=["ldaps"])
def url(request, repo, slapd):
    url = f"{request.param}://localhost:{slapd.ports[request.param]}"
    enable(
        "ldap",
        url=url,
        ca_file=slapd.authority,
        base=BASE,
        bind_dn=f"uid=search,{BASE}",
        bind_password=SECRET,
        create_accounts=True,
        trust_email=True,
        groups=f"seeAlso = cn=staff,{BASE} -> Staff\nuid = other -> Others\n* -> Campus",
    )
    return url


both_ways = pytest.mark.parametrize("url", ["ldaps", "ldap"], indirect=True)


@both_ways
def test_a_newcomer_gets_an_account_and_groups(repo, url):
    for name in ("lena", "lena@example.org"):
        assert repo.client().sign_in(name, SECRET).text(".account-name") == "Léna Holt"
    assert Account.select().count() == 1
    assert groups_of("lena@example.org") == {"Staff", "Campus"}
    assert entries("Signed in") == ["ldap, 127.0.0.1"] * 2


@both_ways
@pytest.mark.parametrize("fault", ["authority", "host"])
def test_the_certificate_is_checked(repo, url, fault, tmp_path):
    if fault == "host":
        enable("ldap", url=url.replace("localhost", "127.0.0.1"))
    else:
        enable("ldap", ca_file=certificate(tmp_path)[0])
    assert repo.client().sign_in("lena", SECRET).status == 503
    assert "certificate" in entries("Failed to sign in")[0]


def test_what_is_not_one_person_and_their_password_is_refused(repo, url):
    names = ["*", "len*", "lena)(uid=lena", "le\\6ea", "lena\0", "nobody", "twins@example.org"]
    pairs = [*((name, SECRET) for name in names), ("lena", "wrong"), ("lena", "\u00ad")]
    assert {repo.client().sign_in(*pair).status for pair in pairs} == {422}
    assert methods["ldap"](current_site()).check("lena", "") is None
    assert not Account.select().exists()
    assert SECRET not in str(list(AuditEntry.select().tuples()))


def test_spellings_of_a_name_share_the_throttle(repo, url):
    names = ["lena", "LENA", "ｌena", "lenａ", "le\u00adna", "lｅna"]
    assert [repo.client().sign_in(name, "wrong").status for name in names] == [422] * 5 + [429]


def test_a_silent_directory_times_out_and_local_passwords_still_work(repo, url):
    with silent_port() as port:
        enable("ldap", url=f"ldap://127.0.0.1:{port}")
        configure({"signin.timeout": 1, "signin.methods": "ldap, password"})
        assert repo.client().sign_in("lena", SECRET).status == 503
        assert repo.client().sign_in(repo.account("ann").email, PASSWORD).all(".account-name")


def test_a_wrong_password_for_searching_is_named_in_the_log(repo, url):
    enable("ldap", bind_password="stale")
    assert repo.client().sign_in("lena", SECRET).status == 503
    assert "the bind for searching failed" in entries("Failed to sign in")[0]


def test_an_unverified_identity_is_linked_by_the_owner_of_the_account(repo, url):
    enable("ldap", trust_email=False)
    owner = repo.client("lena")
    assert repo.client().sign_in("lena", SECRET).status == 422
    page = owner.get("/account/identities")
    assert page.submit({"ldap-name": "lena", "ldap-password": "wrong"}).status == 422
    linked = page.submit({"ldap-name": "lena", "ldap-password": SECRET})
    assert linked.text("tbody strong") == "Lena@example.org"
    (client := repo.client()).sign_in("lena", SECRET)
    assert who(client) == "lena@example.org"
    assert linked.submit().text(".empty") == "No identity is linked."
    assert groups_of("lena@example.org") == set()
    assert repo.client().sign_in("lena", SECRET).status == 422


def test_a_disabled_account_stays_out(repo, url):
    repo.client().sign_in("lena", SECRET)
    Account.update(disabled=True).execute()
    assert "disabled" in repo.client().sign_in("lena", SECRET).text(".error-summary")
