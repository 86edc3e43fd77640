"""A deposit form with a list of 20,000 entries: python -m benchmarks.long_list"""

# It drives the site with the tests' helpers, which have no annotations.
# mypy: allow-untyped-calls

import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import app as application
from solander.site.deposit.types import Input
from solander.site.lists import Choice, ValueList
from solander.store.folder import open_folder
from tests.support.deposit import Walk, depositor
from tests.support.forms import install
from tests.support.repo import Repo

ENTRIES = 20_000
WIDGETS = {"vocabulary": "dc.subject", "searchable-select": "dc.source", "two-list": "dc.format"}


def report(what: str, request: Callable[[], object], times: int = 15) -> None:
    """Processor time, which other work on the machine disturbs least."""
    taken = []
    for _round in range(times):
        start = time.process_time()
        request()
        taken.append(time.process_time() - start)
    print(f"{what}: {median(taken) * 1000:.0f} ms")


def main(folder: Path) -> None:
    repo = Repo(application.create_app(open_folder(folder, create=True)), folder)
    walk = Walk(depositor(repo), repo.collection)
    walk.until("describe")  # so that the templates are compiled
    terms = (
        Choice(f"v{n}", f"Térm {n}", str(n), str(n // 30) if n else "") for n in range(ENTRIES)
    )
    inputs = {name: Input(field, name, vocabulary="long") for name, field in WIDGETS.items()}
    install(inputs, lists={"long": ValueList(tuple(terms))})
    http, page = walk.client.http, f"/deposit/{walk.uuid}/describe/1"
    report("The first page after publishing", lambda: http.get(page), 1)
    report("The page", lambda: http.get(page))
    search = walk.open(page).one('[name="dc.subject-0"]').get("hx-get")
    report("A search that all entries match", lambda: http.get(f"{search}&dc.subject-0=term"))
    report("A search that few match", lambda: http.get(f"{search}&dc.subject-0=1999"))
    print(f"Size of the page: {len(walk.page.html) // 1000} kB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as path:
        main(Path(path))
