"""Walks every route as every kind of viewer, looking for what the world has hidden."""

import io
import re
import zipfile
from urllib.parse import urlencode

import pytest

from solander.access import ANONYMOUS, Gate
from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from tests.proof import subjects
from tests.proof import world as base
from tests.proof.addresses import MADE_UP, addresses, questions
from tests.proof.world import FIELDS, VIEWERS
from tests.support.client import PARTIAL

AUDIENCES = base.AUDIENCES | subjects.merged("AUDIENCES")


def readable_rules(app):
    return [rule for rule in app.url_map.iter_rules() if "GET" in rule.methods]


def content_of(response):
    body = response.get_data()
    if zipfile.is_zipfile(io.BytesIO(body)):
        archive = zipfile.ZipFile(io.BytesIO(body))
        body = b" ".join(map(archive.read, archive.namelist()))
    return str(response.headers).encode() + body


def markers_in(world, content):
    found = {word.decode() for word in re.findall(rb"zq[a-z]+", content)} & AUDIENCES.keys()
    spelled = world.spellings.items()
    return found | {name for name, ways in spelled if any(way in content for way in ways)}


def walk(world, client):
    """Each answer, to a browser and to htmx."""
    for rule in readable_rules(world.repo.app):
        for url in addresses(world, rule):
            for address in (url, *(url + question for question in questions(world, url))):
                for headers in (None, PARTIAL):
                    yield rule, address, client.http.get(address, headers=headers)


@pytest.mark.parametrize("name", VIEWERS)
def test_each_viewer_finds_all_that_they_may_see_and_nothing_else(world, client_of, name):
    found, opened = {}, set()
    for rule, url, response in walk(world, client_of(name)):
        assert response.status_code < 500, url
        assert b"data-failed" not in response.get_data() or "gallery" in url, url
        markers = markers_in(world, content_of(response))
        if world.unlisted in url:
            markers.discard("zqunlisted")
        if markers:
            assert re.search("private|no-store", response.headers["Cache-Control"]), url
        found = dict.fromkeys(markers, url) | found
        opened |= {rule.rule} if response.status_code < 400 else set()
    allowed = {marker for marker, audience in AUDIENCES.items() if name in audience}
    assert {marker: url for marker, url in found.items() if marker not in allowed} == {}
    assert allowed - found.keys() == set()
    rules = {rule.rule for rule in readable_rules(world.repo.app)}
    assert opened.isdisjoint(MADE_UP)
    if name == "admin":  # or the walk has not really been there: see addresses.py
        assert rules - opened == MADE_UP


def asking(world, word):
    box = f"/items/{world.plain}/boxes/query"
    facets = ("subject", "type", "author", "organization")
    yield from (
        f"/search?{urlencode({name: word})}" for name in ("query", *(f"f.{f}" for f in facets))
    )
    yield from (
        f"{box}?{urlencode({name: word})}" for name in ("query", *(f"f.{f}" for f in FIELDS))
    )
    yield f"{box}/items.csv?query={word}"
    yield f"/suggestions/dc.relation.publication/0?dc.relation.publication-0={word[:-1]}"
    for more in subjects.offered("asking"):
        yield from more(world, word)


@pytest.mark.parametrize("name", ["anonymous", "reader", "other"])
def test_asking_for_a_marker_gets_the_answer_that_nonsense_gets(world, client_of, name):
    client = client_of(name)

    def answers(word):
        return [client.fragment(url).html.replace(word[:-1], "") for url in asking(world, word)]

    nothing = answers("zqnonsensex")
    assert answers("kelp") != nothing
    for marker in (marker for marker, audience in AUDIENCES.items() if name not in audience):
        told = [
            html.replace(marker, "x")
            for html in (client.fragment(url).html for url in asking(world, marker))
        ]
        assert [html.replace(marker[:-1], "") for html in told] == nothing, marker


@pytest.mark.parametrize(
    ("name", "total"), [("anonymous", 2), ("other", 2), ("staff", 3), ("admin", 3)]
)
def test_counts_leave_out_what_cannot_be_read(world, client_of, name, total):
    client = client_of(name)
    assert client.get("/search").total == total
    assert client.get(f"/collections/{world.collection}/boxes/items").all(f'[data-total="{total}"]')
    assert f"Articles {total} items" in client.get("/communities").text("main")


def test_sorting_by_a_restricted_field_tells_nothing_of_its_values(world, client_of):
    client = client_of("anonymous")

    def orders(field):
        urls = (f"/home/boxes/query?sort={way}{field}" for way in ("", "-"))
        return {tuple(client.fragment(url).attributes("data-item")) for url in urls}

    assert len(orders("dc.title")) == 2
    for field in ("dc.publisher", "dc.rights", "dc.relation", "dc.source", "person.email"):
        assert len(orders(field)) == 1, field


def test_a_restricted_item_answers_as_one_that_does_not_exist(world, client_of):
    client, nothing = client_of("reader"), "00000000-0000-4000-8000-000000000000"
    for rule in readable_rules(world.repo.app):
        for url in (url for url in addresses(world, rule) if world.restricted in url):
            closed, missing = (
                client.fragment(url),
                client.fragment(url.replace(world.restricted, nothing)),
            )
            assert (closed.status, closed.text()) == (missing.status, missing.text()), url


def test_a_link_to_a_restricted_item_is_plain_text_for_others(world, client_of):
    assert world.restricted not in client_of("reader").get(f"/items/{world.item}").html
    assert world.restricted in client_of("staff").fragment(f"/items/{world.item}/boxes/head").html


# No shipped page would show the next two, but an add-on's could.
def test_a_closed_file_comes_without_its_checksum_and_its_reason(world):
    closed = {file.name: file for file in world.repo.seen(world.item).closed_files}
    assert (closed["thesis.txt"].sha256, closed["thesis.txt"].reason) == ("", "")


def test_lists_leave_out_the_unlisted_and_the_withdrawn(world):
    gate = Gate(ANONYMOUS)
    assert {item.uuid for item in gate.everything()} == {world.item, world.plain}
    tombstone = gate.item(world.withdrawn)
    assert (tombstone.metadata, tombstone.files, tombstone.closed_files) == ({}, (), ())


def test_the_brief_view_has_only_the_public_fields_that_the_gate_lets_through(world):
    change_setting(SYSTEM, "metadata.public_fields", "dc.title, dc.publisher, dc.subject")
    [item] = Gate(ANONYMOUS).items([world.item], brief=True)
    assert (item.metadata.keys(), item.files) == ({"dc.title", "dc.subject"}, ())
    assert [value.text for value in item.values("dc.subject")] == ["kelp"]
