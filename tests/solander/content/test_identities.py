import random

import pytest

from solander.access.mapping import Rule, read_rules
from solander.access.methods import Identity, SignInFailed, methods
from solander.access.system import SYSTEM
from solander.content.admission import admit
from solander.content.identities import identities_of, unlink_identity
from solander.content.people import add_group
from solander.errors import Conflict, Invalid, NotFound
from solander.site import current_site
from solander.store.credentials import OutsideIdentity
from solander.store.models import Account, Membership, UserGroup
from tests.support.providers import configure, enable, entries, groups_of

ANN = "ann@example.org"


@pytest.fixture(autouse=True)
def _enabled(repo):
    rules = "role = staff -> Staff\nrole = boss -> Bosses"
    enable("oidc", create_accounts=True, groups=rules)


def arrive(*roles, issuer="one", subject="ann", email=ANN, verified=True):
    identity = Identity(issuer, subject, email, "", {"Role": roles}, verified)
    return admit(methods["oidc"](current_site()), identity, "127.0.0.1")


def test_groups_given_by_hand_are_left_alone(repo):
    repo.account("ann", "Staff", "Choir")
    arrive("staff", "boss", "Administrator")
    assert groups_of(ANN) == {"Staff", "Choir", "Bosses"}
    arrive()
    assert groups_of(ANN) == {"Staff", "Choir"}
    assert entries("Joined a group by attributes") == ["Bosses"]
    assert entries("Left a group by attributes") == ["Bosses"]


def test_a_membership_removed_and_given_again_by_hand_is_no_longer_mapped():
    arrive("staff")
    Membership.delete().execute()
    Membership.create(member=Account.get().uuid, parent=UserGroup.get(name="Staff"))
    arrive()
    assert groups_of(ANN) == {"Staff"}


def test_a_group_stays_while_any_identity_gives_it():
    arrive("staff")
    arrive("staff", issuer="two")
    arrive()
    assert groups_of(ANN) == {"Staff"}
    arrive(issuer="two")
    assert groups_of(ANN) == set()


def test_the_last_administrator_stays_until_there_is_another(repo):
    add_group(SYSTEM, "Bosses", ["Administrator"])
    arrive("boss", "staff")
    other = Account.uuid == repo.account("admin").uuid
    Account.update(disabled=True).where(other).execute()
    arrive()
    assert groups_of(ANN) == {"Bosses", "Administrator"}
    Account.update(disabled=False).where(other).execute()
    arrive()
    assert groups_of(ANN) == set()


@pytest.mark.parametrize(
    "identity",
    [
        {"email": "kim@example.org", "verified": False},
        {"email": "new@example.org", "verified": False},
        {"email": "\N{KELVIN SIGN}im@example.org"},
        {"email": ""},
        {"subject": " "},
    ],
)
def test_what_neither_finds_nor_makes_an_account(repo, identity):
    repo.account("kim")
    with pytest.raises(SignInFailed):
        arrive(**identity)
    assert (Account.select().count(), OutsideIdentity.select().count()) == (1, 0)


def test_accounts_are_made_only_where_the_setting_says_so():
    enable("oidc", create_accounts=False)
    with pytest.raises(SignInFailed):
        arrive()


def test_an_address_given_to_someone_new_does_not_open_the_old_account():
    arrive()
    with pytest.raises(SignInFailed):
        arrive(subject="her successor")


def test_nobody_unlinks_their_only_way_in_or_another_s(repo):
    arrive()
    [identity] = identities_of(repo.viewer("ann"))
    with pytest.raises(NotFound):
        unlink_identity(repo.viewer("bob"), identity.id)
    with pytest.raises(Conflict):
        unlink_identity(repo.viewer("ann"), identity.id)


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("signin.methods", "pasword", "Choose one or more of"),
        ("signin.methods", "", "Choose one or more of"),
        ("signin.cas.groups", "* -> All\nstaff -> Staff", "Line 2"),
        ("signin.cas.groups", "* -> Anonymous", "Line 1: no group"),
        ("signin.cas.url", "http://cas.example", "https://"),
        ("signin.ldap.url", "ldap://directory.example:99999", "ldaps://"),
        ("signin.ldap.filter", "(uid=ann)", "{name}"),
        ("proxy.trusted", "proxy.example", "neither an IP address"),
    ],
)
def test_a_bad_setting_is_refused(key, value, message):
    with pytest.raises(Invalid, match=message):
        configure({key: value})


def test_rules_read_back_as_written():
    chance = random.Random(4)

    def word(parts):
        return "x".join(chance.choices(parts, k=chance.randint(1, 4))).strip() or "x"

    for _ in range(300):
        rule = Rule(word(["a", ":", "-", "."]), word(["=", ",", " ", "->", "é"]), word([" ", "="]))
        assert read_rules(f"\n{rule.attribute} = {rule.value} -> {rule.group}\r\n") == [rule]
