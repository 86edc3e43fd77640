"""Servers on loopback, and two ways to load them: wrk, and one client at a time."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path

HERE = Path(__file__).parent
BIN = Path(sys.executable).parent


class Wrong(Exception):
    """An answer failed its check, so no figure may be given."""


@dataclass
class Load:
    port: int
    pages: Sequence[tuple[str, str, str]]  # path, key and text: see check.lua
    pattern: str
    fragments: bool = False
    ended: float = 0  # when its last run did

    def warm_up(self) -> None:
        """One at a time first, or each thread compiles the same templates."""
        for n in range(10):
            get(self.port, self.pages[-n % len(self.pages)][0])
        self.rate(2)

    def rate(self, seconds: int) -> float:
        with tempfile.NamedTemporaryFile("w", encoding="utf-8") as pages:
            pages.writelines("\t".join(page) + "\n" for page in self.pages)
            pages.flush()
            options = ["-t1", "-c8", f"-d{seconds}s", "--timeout=30s", "-s", f"{HERE}/check.lua"]
            given = [pages.name, self.pattern, "fragment" if self.fragments else "page"]
            url = f"http://127.0.0.1:{self.port}"
            output = subprocess.check_output(["wrk", *options, url, "--", *given], text=True)
        self.ended = time.monotonic()
        rate, wrong = output.rpartition("RESULT")[2].split()
        if int(wrong):
            raise Wrong(f"{wrong} answers were wrong or missing.")
        if not float(rate):
            raise Wrong("No answer came in time.")
        return float(rate)


@dataclass
class Answer:
    status: int
    text: str
    retry_after: str | None
    seconds: float


def get(port: int, path: str, headers: Mapping[str, str] | None = None) -> Answer:
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        began = time.perf_counter()
        connection.request("GET", path, headers=headers or {})
        response = connection.getresponse()
        text, retry_after = response.read().decode(), response.getheader("Retry-After")
        return Answer(response.status, text, retry_after, time.perf_counter() - began)


@contextmanager
def serving(command: list[str], **settings: str) -> Iterator[int]:
    """Gives the port, which `{port}` stands for in the command."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = int(probe.getsockname()[1])
    line = [part.replace("{port}", str(port)) for part in command]
    process = subprocess.Popen(line, cwd=HERE, stdout=subprocess.DEVNULL, env=os.environ | settings)
    try:
        for _attempt in range(300):
            try:
                get(port, "/healthz")
                break
            except OSError:
                time.sleep(0.1)
        yield port
    finally:
        process.terminate()
        process.wait()
