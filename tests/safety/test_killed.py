"""A real server is killed at seeded moments while one client edits and another uploads."""

import hashlib
import json
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from itertools import count
from random import Random
from urllib.parse import urlencode

from lxml import html

from solander.access.tokens import create_token
from solander.content.upkeep.check import check_site
from solander.store import items
from solander.store.database import disconnect
from tests.support.processes import server
from tests.support.reviewing import draft
from tests.support.uploading import digest, stored_files

ROUNDS = 4


def asker(url, token):
    def ask(method, path, body=None, kind="application/json", **headers):
        connection = HTTPConnection(url.removeprefix("http://"), timeout=60)
        headers |= {"Authorization": f"Bearer {token}", "Content-Type": kind}
        try:
            connection.request(method, path, body, headers)
            answer = connection.getresponse()
            content = answer.read()
        finally:
            connection.close()
        assert answer.status < 400, content
        return content

    return ask


def edit(ask, uuid, name):
    path = f"/items/{uuid}/edit"
    [form] = html.fromstring(ask("GET", path)).cssselect("form.editor")
    data = [
        (k, name if k in ("dc.title-0", "dc.publisher-0") else v) for k, v in form.form_values()
    ]
    ask("POST", path, urlencode(data), "application/x-www-form-urlencoded")


def content_of(name):
    return Random(name).randbytes(300_000)


def upload(ask, uuid, name):
    path, content = f"/deposit/{uuid}/uploads", content_of(name)
    key = json.loads(ask("POST", path, json.dumps({"name": name, "size": len(content)})))["key"]
    ask("PUT", f"{path}/{key}/0", content, **{"Content-Digest": digest(content)})
    ask("POST", f"{path}/{key}", json.dumps({"checksums": [hashlib.sha256(content).hexdigest()]}))


def until_killed(change, ask, uuid, prefix, acknowledged):
    with suppress(OSError, HTTPException):
        for number in count():
            change(ask, uuid, name := f"{prefix}-{number}")
            acknowledged.append(name)


def test_each_change_is_whole_or_absent_and_none_that_was_acknowledged_is_lost(repo):
    deposit, rng = draft(repo), Random(8)
    item = repo.add({"dc.publisher": "first"}, title="first")
    tokens = [create_token(repo.viewer(name), "Script") for name in ("admin", "ada")]
    for turn in range(ROUNDS):
        disconnect()  # so that the next to open the database has to recover it
        edits, uploads = [], []
        with ThreadPoolExecutor() as pool, server(repo.path) as process:
            admin, ada = (asker(process.url, token) for token in tokens)
            clients = [
                pool.submit(until_killed, edit, admin, item, turn, edits),
                pool.submit(until_killed, upload, ada, deposit, turn, uploads),
            ]
            while not (edits and uploads) and not any(one.done() for one in clients):
                time.sleep(0.01)
            time.sleep(rng.uniform(0, 0.4))
            process.kill()
        assert [one.result() for one in clients] == [None, None]
        assert edits
        assert uploads
        assert check_site().faults == []
        history = [one.record.metadata for one in items.earlier(items.load(item), 1, 10**6)]
        assert all(one["dc.title"][0].text == one["dc.publisher"][0].text for one in history)
        assert set(edits) <= {one["dc.title"][0].text for one in history}
        files = dict(stored_files(deposit))
        assert set(uploads) <= files.keys()
        assert all(content == content_of(name) for name, content in files.items())
