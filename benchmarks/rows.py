"""The rows of the benchmark. Each yields its lines, as a label and a result."""

import random
import re
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from html import unescape
from statistics import median
from threading import Event
from urllib.parse import urlencode

from markupsafe import escape

from benchmarks.loading import BIN, Answer, Load, Wrong, get, serving
from benchmarks.records import Records

TARGET = 0.5
ROUNDS = 3
CRAWLERS = 8
WORKS = 500
MARGIN = 0.4  # seconds

Lines = Iterator[tuple[str, str]]


@dataclass
class Bench:
    port: int
    records: Records
    seconds: int

    @property
    def item_pages(self) -> Load:
        return Load(self.port, self.records.item_pages(), 'href="/handle/([%d/]+)"')

    def rates(self, *loads: Load) -> list[list[float]]:
        """In turn, so that all meet the same weather."""
        for load in loads:
            load.warm_up()
        rounds = [[load.rate(self.seconds) for load in loads] for _round in range(ROUNDS)]
        return [list(rates) for rates in zip(*rounds, strict=True)]


def _shown(rates: list[float]) -> str:
    return f"{median(rates):7.0f} requests/s  ({', '.join(f'{rate:.0f}' for rate in rates)})"


def _against(figure: float, target: float) -> str:
    return f"{figure:7.3f}  target {target}: {'met' if figure >= target else 'missed'}"


def item(bench: Bench) -> Lines:
    gunicorn = [str(BIN / "gunicorn"), "-w2", "-b127.0.0.1:{port}", "--log-level=warning"]
    with serving([*gunicorn, "reference_app:app"]) as port:
        bare = Load(port, [("/item/1", "Reference", "part 161")], "<h1>(%a+)")
        reference, ours = bench.rates(bare, bench.item_pages)
    yield "Reference page", _shown(reference)
    yield "Item page", _shown(ours)
    yield "Ratio", _against(median(ours) / median(reference), TARGET)


def tab(bench: Bench) -> Lines:
    pages = [
        (f"/items/{one.uuid}/tabs/details", one.doi, str(escape(one.publisher)))
        for one in bench.records.publications()
    ]
    [rates] = bench.rates(Load(bench.port, pages, "(10%.5555/sample%.%x+)", fragments=True))
    yield "Tab fragment", _shown(rates)


def person(bench: Bench) -> Lines:
    uuid, works = min(bench.records.works.items(), key=lambda pair: abs(len(pair[1]) - WORKS))
    page = (f"/items/{uuid}/tabs/publications", str(len(works)), 'data-item="')
    [rates] = bench.rates(Load(bench.port, [page], 'data%-total="(%d+)"'))
    yield f"Person, {len(works)} works", _shown(rates)


def search(bench: Bench) -> Lines:
    """Words as often as titles have them. An excluded nonsense word makes each query a new one."""
    rng, pages = random.Random(1), []
    for n, one in enumerate(rng.choices(list(bench.records.publications()), k=50_000)):
        word = rng.choice(one.title.lower().split())
        pages.append((f"/search?query={word}+-zq{n}", f"{word} -zq{n}", 'data-item="'))
    [rates] = bench.rates(Load(bench.port, pages, 'name="query" value="(.-)"'))
    yield "Search with facets", _shown(rates)


def oai(bench: Bench) -> Lines:
    """One harvester, which follows the tokens until the time or the list ends."""
    question, seen, spent = {"metadataPrefix": "oai_dc"}, set[str](), 0.0
    get(bench.port, f"/oai/request?verb=ListRecords&{urlencode(question)}")
    handles = {one.handle for one in bench.records.all}
    while question and spent < bench.seconds:
        answer = get(bench.port, f"/oai/request?verb=ListRecords&{urlencode(question)}")
        found = set(re.findall(r"<identifier>oai:[^<]*:([^<:]+)</identifier>", answer.text))
        if not found or found & seen or found - handles:
            raise Wrong("A page of ListRecords is empty, repeats a record or invents one.")
        token = re.search(r"<resumptionToken[^>]*>([^<]+)<", answer.text)
        question = {"resumptionToken": unescape(token[1])} if token else {}
        seen |= found
        spent += answer.seconds
    yield "OAI ListRecords", f"{len(seen) / spent:7.0f} records/s  ({len(seen)} records)"


def browse(bench: Bench) -> Lines:
    total = len(bench.records.all)

    def milliseconds(path: str, *marks: str) -> float:
        answers = [get(bench.port, path) for _n in range(5 * bench.seconds)]
        if not all(a.status == 200 and mark in a.text for a in answers for mark in marks):
            raise Wrong(f"{path} does not hold {marks}.")
        return median(answer.seconds for answer in answers) * 1000

    for name in ("date", "title", "author", "subject"):
        path, of_items = f"/browse/{name}", name in ("date", "title")
        mark = f'data-total="{total}"' if of_items else 'class="browse-values"'
        first = milliseconds(path, mark, 'rel="next"')
        last = milliseconds(f"{path}?page=last", mark, 'rel="prev"')
        line = f"{first:7.1f} ms first, {last:.1f} ms last"
        if of_items:
            line += f", {milliseconds(f'{path}?page={total // 40}', mark):.1f} ms middle by number"
        yield f"Browse by {name}", line


def crawlers(bench: Bench) -> Lines:
    """Needs the limits on, and loopback as a trusted proxy."""
    load, alone, beside, answered = bench.item_pages, [], [], []
    statuses: list[int] = []
    load.warm_up()
    _crawl(bench, lambda: time.sleep(2))
    for _round in range(ROUNDS):
        alone.append(load.rate(bench.seconds))
        answers = _crawl(bench, lambda: beside.append(load.rate(bench.seconds)))
        # Only those that came while item pages were surely being asked for.
        end, span = load.ended - MARGIN, bench.seconds - 2 * MARGIN
        statuses += (during := [status for when, status in answers if end - span < when <= end])
        answered.append(during.count(200) / span)
    yield "Item page, alone", _shown(alone)
    yield "Beside crawlers", _shown(beside)
    yield "Share kept", _against(median(beside) / median(alone), TARGET)
    yield "Searches a second", _against(median(answered), 1)
    yield "Searches refused", f"{statuses.count(503) / max(len(statuses), 1):7.0%}"


def _crawl(bench: Bench, meanwhile: Callable[[], object]) -> list[tuple[float, int]]:
    """When each answer came, and its status. A refused client asks again at once."""
    stop, records = Event(), list(bench.records.publications())

    def client() -> list[tuple[float, int]]:
        rng, answers = random.Random(), []
        while not stop.is_set():
            facets = rng.choice(records).facets
            chosen = rng.sample(facets, rng.randint(1, 3))
            query = urlencode([(f"f.{name}", value) for name, value in chosen])
            address = ".".join(map(str, (10, *rng.randbytes(3))))
            answer = get(bench.port, f"/search?{query}", {"X-Forwarded-For": address})
            hits = set.intersection(*(bench.records.having[pair] for pair in chosen))
            _check(answer, query, len(hits))
            answers.append((time.monotonic(), answer.status))
        return answers

    with ThreadPoolExecutor(CRAWLERS) as pool:
        clients = [pool.submit(client) for _n in range(CRAWLERS)]
        try:
            meanwhile()
        finally:
            stop.set()
    return [answer for one in clients for answer in one.result()]


def _check(answer: Answer, query: str, hits: int) -> None:
    refused = answer.status == 503 and answer.retry_after
    if not refused and f'data-total="{hits}"' not in answer.text:
        raise Wrong(f"/search?{query} answered {answer.status}, and not with {hits} hits.")


ROWS: dict[str, Callable[[Bench], Lines]] = {
    row.__name__: row for row in (item, tab, person, search, oai, browse, crawlers)
}
