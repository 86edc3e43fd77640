"""Measures the item page against the reference page, on loopback. See docs/performance.md."""

import argparse
import json
import socket
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from markupsafe import escape

HERE = Path(__file__).parent
BIN = Path(sys.executable).parent
TARGET = 0.5


@dataclass
class Load:
    url: str
    pages: Path
    pattern: str

    def rate(self, seconds: int) -> float:
        script = ["-s", str(HERE / "check.lua"), self.url, "--", str(self.pages), self.pattern]
        output = subprocess.check_output(["wrk", "-t1", "-c8", f"-d{seconds}s", *script], text=True)
        rate, wrong = output.rpartition("RESULT")[2].split()
        if int(wrong):
            sys.exit(f"{wrong} answers from {self.url} were wrong or missing.")
        return float(rate)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def serving(command: list[str], url: str) -> Iterator[None]:
    process = subprocess.Popen(command, cwd=HERE, stdout=subprocess.DEVNULL)
    try:
        for _attempt in range(100):
            try:
                urllib.request.urlopen(url, timeout=5).close()
                break
            except OSError:
                time.sleep(0.1)
        yield
    finally:
        process.terminate()
        process.wait()


def list_item_pages(solander: list[str], target: Path) -> Path:
    """Each item's page must show its own handle and title."""
    export = target.with_suffix(".jsonl")
    subprocess.run([*solander, "export", "jsonl", str(export)], check=True, capture_output=True)
    with export.open(encoding="utf-8") as lines, target.open("w", encoding="utf-8") as pages:
        for item in map(json.loads, lines):
            title = escape(item["metadata"]["dc.title"][0]["value"])
            pages.write(f"/items/{item['uuid']}\t{item['handle']}\t{title}</h1>\n")
    return target


def measure(scratch: Path, items: int, seconds: int) -> tuple[list[float], list[float]]:
    solander = [str(BIN / "solander"), "--data", str(scratch / "data")]
    subprocess.run([*solander, "sample", "--items", str(items)], check=True)
    subprocess.run([*solander, "config", "set", "limits.enabled", "false"], check=True)
    (scratch / "reference").write_text("/item/1\tReference\tpart 161\n")
    ours, theirs = free_port(), free_port()
    pages = list_item_pages(solander, scratch / "pages")
    item = Load(f"http://127.0.0.1:{ours}", pages, 'href="/handle/([%d/]+)"')
    reference = Load(f"http://127.0.0.1:{theirs}", scratch / "reference", "<h1>(%a+)")
    gunicorn = [str(BIN / "gunicorn"), "-w2", f"-b127.0.0.1:{theirs}", "--log-level=warning"]
    with (
        serving([*solander, "serve", "--port", str(ours), "--workers", "2"], item.url),
        serving([*gunicorn, "reference_app:app"], f"{reference.url}/item/1"),
    ):
        for load in (reference, item):
            load.rate(2)  # to warm up
        rounds = [(reference.rate(seconds), item.rate(seconds)) for _round in range(3)]
    return [pair[0] for pair in rounds], [pair[1] for pair in rounds]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, default=10_000)
    parser.add_argument("--seconds", type=int, default=10)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        reference, item = measure(Path(scratch), options.items, options.seconds)
    for name, rates in (("Reference page", reference), ("Item page", item)):
        runs = ", ".join(f"{rate:.0f}" for rate in rates)
        print(f"{name:<16}{statistics.median(rates):7.0f} requests/s  ({runs})")
    ratio = statistics.median(item) / statistics.median(reference)
    print(f"{'Ratio':<16}{ratio:7.2f}  target {TARGET}: {'met' if ratio >= TARGET else 'missed'}")


if __name__ == "__main__":
    main()
