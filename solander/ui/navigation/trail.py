"""The pages that a visitor came through. static/trail/trail.js does the same in the browser."""

import json
import re
from typing import NamedTuple

MOST_STEPS = 8
LONGEST_TITLE = 48
LONGEST_URL = 300
MOST_BYTES = 900  # a signed-in visitor's trail travels in the session's cookie

_PART = re.compile(r"/(tabs|boxes)/.*")
_LANGUAGE = re.compile(r"(?<=[?&])lang=[^&]*&?")


class Step(NamedTuple):
    url: str
    title: str


def page_at(url: str) -> str:
    """A page stays one step, whichever tab, box or results it shows."""
    path = _PART.sub("", url.partition("?")[0])
    return "/" if path == "/home" else path


def step_to(url: str, title: str) -> Step:
    """Without `lang`, or going back would undo a later choice of language."""
    url = _LANGUAGE.sub("", url).rstrip("?&")
    title = f"{title[: LONGEST_TITLE - 1].rstrip()}…" if title[LONGEST_TITLE:] else title
    return Step(page_at(url) if url[LONGEST_URL:] else url, title)


def as_left(steps: list[Step], url: str) -> list[Step]:
    """With the address that a page had when it was left: htmx may have pushed another."""
    return [step_to(url, one.title) if page_at(one.url) == page_at(url) else one for one in steps]


def before(steps: list[Step], url: str) -> list[Step]:
    """Coming back to a page cuts off all that followed it."""
    pages = [page_at(step.url) for step in steps]
    return steps[: pages.index(page_at(url))] if page_at(url) in pages else steps


def bounded(steps: list[Step]) -> list[Step]:
    steps = steps[-MOST_STEPS:]
    while len(json.dumps(steps)) > MOST_BYTES:
        steps = steps[1:]
    return steps
