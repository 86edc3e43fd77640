"""What the sample holds, read from its export, so that answers are checked against the records."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from markupsafe import escape

AUTHOR = "dc.contributor.author"
FACETS = {"type": "dc.type", "author": AUTHOR, "subject": "dc.subject", "year": "dc.date.issued"}


@dataclass
class Record:
    uuid: str
    handle: str
    title: str
    doi: str
    publisher: str
    facets: list[tuple[str, str]]


class Records:
    def __init__(self, export: Path) -> None:
        self.all: list[Record] = []
        self.having: dict[tuple[str, str], set[str]] = defaultdict(set)  # by facet and value
        self.works: dict[str, set[str]] = defaultdict(set)  # by the author's UUID
        with export.open(encoding="utf-8") as lines:
            for item in map(json.loads, lines):
                self._add(item["uuid"], item["handle"], item["metadata"])

    def _add(self, uuid: str, handle: str, metadata: dict[str, list[dict[str, str]]]) -> None:
        def texts(field: str) -> list[str]:
            return [one["value"] for one in metadata.get(field, ())]

        facets = [
            (name, text[:4] if name == "year" else text)
            for name, field in FACETS.items()
            for text in texts(field)
        ]
        fields = ("dc.title", "dc.identifier.doi", "dc.publisher")
        title, doi, publisher = ("".join(texts(field)[:1]) for field in fields)
        self.all.append(Record(uuid, handle, title, doi, publisher, facets))
        for pair in facets:
            self.having[pair].add(uuid)
        for author in metadata.get(AUTHOR, ()):
            if author.get("authority"):
                self.works[author["authority"]].add(uuid)

    def publications(self) -> Iterator[Record]:
        return (one for one in self.all if one.doi)

    def item_pages(self) -> list[tuple[str, str, str]]:
        """Each must show its own handle and title."""
        return [(f"/items/{o.uuid}", o.handle, f"{escape(o.title)}</h1>") for o in self.all]
