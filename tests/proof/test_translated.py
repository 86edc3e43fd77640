"""Walks every route in the pseudo-locale, looking for words that no catalog could change."""

import re

import pytest
from lxml import html

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.site.wording.texts import template_texts
from solander.store.database import run
from solander.ui import language
from solander.ui.translating.claims import readers_see
from solander.ui.translating.pseudo import PSEUDO, pseudo_words
from tests.proof.addresses import addresses, questions

ATTRIBUTES = ("alt", "aria-description", "aria-label", "label", "placeholder", "title")
SCRIPTS_TEXT = re.compile(r"[A-Z][a-z]+( \S+)+")  # in a data attribute
NOT_PROSE = ("code", "kbd", "pre", "samp", "script", "style", "textarea")
STAFF = "✗"
# Names, which are the same in every language.
NAMES = set()


def pages(world, client):
    """Greek dates leave no Latin letters but those of data, and of untranslated text."""
    client.http.environ_base["HTTP_ACCEPT_LANGUAGE"] = "el"
    for rule in world.repo.app.url_map.iter_rules():
        for url in addresses(world, rule) if "GET" in rule.methods else ():
            for address in (url, *(url + one for one in questions(world, url)[:1])):
                response = client.http.get(address)
                assert response.status_code < 500, address
                if response.mimetype == "text/html" and response.status_code // 100 != 3:
                    yield address, response.text


def texts_of(page):
    for element in html.document_fromstring(page or "<p></p>").iter("*"):
        for name, value in element.items():
            if name in ATTRIBUTES or (name.startswith("data-") and SCRIPTS_TEXT.fullmatch(value)):
                yield value
        marked = [one for one in (element, *element.iterancestors()) if one.tag != "html"]
        if not any(one.tag in NOT_PROSE or one.get("lang") for one in marked):
            yield from filter(None, (element.text, *(child.tail for child in element)))


def untranslated(text, data):
    """What is left without translations, names of things, and what the database holds."""
    while (bare := re.sub("⟦[^⟦⟧]*⟧", "·", text)) != text:
        text = bare
    text = re.sub(r"\S*(\w[._/@=:]\w|\d|^/)\S*", "·", text)
    pieces = (" ".join(one.split()) for one in re.split(r"[^A-Za-z' -]", text))
    words = (one.strip("-' ") for one in pieces)
    return {one for one in words if one[1:] and one not in NAMES and not data(one)}


def database():
    tables = [name for (name,) in run("SELECT name FROM sqlite_master WHERE type = 'table'")]
    held = str([run(f"SELECT * FROM {name}") for name in tables if "audit" not in name])
    return lambda text: re.search(rf"(?<![A-Za-z]){re.escape(text)}(?![a-z])", held)


@pytest.fixture
def pseudo(world):
    change_setting(SYSTEM, "languages.offered", PSEUDO)


def test_the_walk_would_notice(repo):
    page = '<p title="Close it">⟦Šéé Faculty⟧ Faculty · dc.title <b>Save</b></p>'
    assert repo.community
    found = {one for text in texts_of(page) for one in untranslated(text, database())}
    assert found == {"Close it", "Save"}


def test_an_administrator_finds_no_untranslated_text(world, pseudo, client_of):
    data, seen = database(), {}
    for url, page in pages(world, client_of("admin")):
        seen = dict.fromkeys(texts_of(page), url) | seen
    assert sum("⟦" in text for text in seen) > 800
    assert {one: url for text, url in seen.items() for one in untranslated(text, data)} == {}


@pytest.mark.parametrize("name", ["anonymous", "owner"])
def test_readers_and_depositors_see_nothing_that_is_left_to_staff(
    world, pseudo, client_of, monkeypatch, name
):
    staff = {key for key, text in template_texts().items() if not readers_see(text)}
    marked = {
        key: STAFF + text if re.sub(r"\[\d]$", "", key) in staff else text
        for key, text in pseudo_words().items()
    }
    monkeypatch.setattr(language, "_catalog", lambda code: marked if code == PSEUDO else {})
    assert STAFF in client_of("admin").get("/admin/versions").html
    found = {}
    for url, page in pages(world, client_of(name)):
        found |= dict.fromkeys(re.findall(f"{STAFF}[^⟧]*", page), url)
    assert found == {}
