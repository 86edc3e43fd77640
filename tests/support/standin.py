"""A server on loopback that fails on demand."""

import json
import re
import threading
from contextlib import suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

from solander.access.system import SYSTEM
from solander.transfer.live.client import Patience
from solander.transfer.live.copying import copy_site
from solander.transfer.sources import Choices


@dataclass
class Request:
    method: str
    target: str
    headers: dict
    body: str

    @property
    def path(self):
        return urlsplit(self.target).path

    def all(self, name):
        return parse_qs(urlsplit(self.target).query).get(name, [])

    def get(self, name, default=None):
        return next(iter(self.all(name)), default)


@dataclass
class Reply:
    status: int = 200
    body: object = b""
    headers: dict = field(default_factory=dict)
    cut: bool = False  # the connection ends halfway through the body


DROP = Reply(0)  # the connection ends without an answer


class StandIn:
    def __init__(self):
        self.requests, self.waits, self._faults, self.now = [], [], [], 1_800_000_000.0
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.site = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_error):
        self._server.shutdown()
        self._server.server_close()

    def answer(self, request):
        return Reply(404)

    def on(self, pattern, *replies):
        """The next requests that match get these. A function may act, and return None."""
        self._faults.append((re.compile(pattern), list(replies)))

    def mend(self):
        self._faults.clear()

    def reply(self, request):
        self.requests.append(request)
        for pattern, replies in self._faults:
            if replies and pattern.search(request.target):
                reply = replies.pop(0)
                if reply := reply(request) if callable(reply) else reply:
                    return reply
        return self.answer(request)

    def asked(self, pattern):
        return [one for one in self.requests if re.search(pattern, one.target)]

    def copy(self, path="", *, account=None, recheck=False, limits=None, **choices):
        """Imports it into the open repository. Waits pass at once, and are noted."""
        self.requests.clear()
        patience = Patience(sleep=self.waits.append, clock=lambda: self.now, **limits or {})
        options = {"account": account, "recheck": recheck, "patience": patience}
        return copy_site(SYSTEM, self.url + path, Choices(**choices), **options)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        reply = self.server.site.reply(Request(self.command, self.path, dict(self.headers), sent))
        if reply is DROP:
            return
        body, headers = reply.body, dict(reply.headers)
        if isinstance(body, dict):
            body, headers["Content-Type"] = json.dumps(body).encode(), "application/hal+json"
        with suppress(OSError):  # the client has given up
            self.send_response_only(reply.status)
            for name, value in {"Content-Length": len(body), **headers}.items():
                self.send_header(name, value)
            self.end_headers()
            if self.command != "HEAD":
                self.wfile.write(body[: len(body) // 2] if reply.cut else body)

    do_HEAD = do_POST = do_GET  # noqa: N815


def told(outcome):
    return "\n".join(map(str, (*outcome.report.errors, *outcome.report.warnings)))


def counted(outcome):
    """Of items, and without zeros."""
    assert outcome.ok, told(outcome)
    return {
        k: n for k, n in outcome.counts.items() if n and k not in ("communities", "collections")
    }
