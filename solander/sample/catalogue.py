"""The demo's items: names and addresses, so that they can link to each other before they exist."""

import random
from dataclasses import dataclass, field
from uuid import NAMESPACE_URL, uuid5

from solander.store.records import ENTITY_FIELD, File, Metadata, Value

from .parts import Given, link, metadata, university

DOMAIN = "wrenhaven.example"


def uuid_of(key: str) -> str:
    """The same in every demo, so that links into it keep working."""
    return str(uuid5(NAMESPACE_URL, f"https://{DOMAIN}/{key}"))


@dataclass
class Entry:
    key: str
    collection: str
    metadata: Metadata
    files: list[File] = field(default_factory=list)
    mapped: list[str] = field(default_factory=list)


def entry(key: str, entity: str, collection: str, fields: dict[str, Given], *files: File) -> Entry:
    return Entry(key, collection, metadata({ENTITY_FIELD: entity, **fields}), list(files))


class Catalogue:
    def __init__(self) -> None:
        places = university("places")
        kinds = ("organisations", "journals", "events", "equipment")
        rows = [*university("people"), *(row for kind in kinds for row in places[kind])]
        self.names = {row[0]: row[1] for row in rows}
        self.names |= {project["key"]: project["title"] for project in university("projects")}
        self.employers = {row[0]: row[3] for row in university("people")}
        self.rng = random.Random(1891)

    def link(self, key: str | None) -> Value | None:
        return link(self.names[key], uuid_of(key)) if key else None

    def links(self, keys: list[str]) -> list[Value | None]:
        return [self.link(key) for key in keys]
