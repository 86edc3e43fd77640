"""What DSpace's REST API answers, and how its lists are walked.

Every address is built from the API's own. No link is followed, so none can lead in a circle or to
another host.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

import msgspec
from msgspec import Struct, field

from solander.messages import _

from .client import Answer, Client, Failed, Passing, with_query

PAGE_SIZE = 100
_KEY = re.compile(r"[\w-]+", re.ASCII)


class Stated(Struct, rename="camel"):
    """A metadata value."""

    value: str | None = None
    language: str | None = None
    authority: str | None = None
    confidence: int | None = None
    place: int | None = None
    security_level: int | None = None


class Checksum(Struct):
    algorithm: str | None = field(default=None, name="checkSumAlgorithm")
    value: str | None = None


class Thing(Struct, rename="camel"):
    """A community, collection, item, bundle, bitstream, group or policy."""

    id: int | str | None = None
    uuid: str = ""
    type: str = ""
    name: str | None = None
    handle: str | None = None
    metadata: dict[str, list[Stated]] | None = None
    embedded: dict[str, Any] | None = field(default=None, name="_embedded")
    in_archive: bool = True
    discoverable: bool = True
    withdrawn: bool = False
    last_modified: str | None = None
    size_bytes: int | None = None
    check_sum: Checksum | None = None
    sequence_id: int | None = None
    listed: bool | None = None  # only a Solander says so
    permanent: bool = False
    action: str | None = None
    description: str | None = None
    start_date: str | None = None
    end_date: str | None = None


class _Position(Struct, rename="camel"):
    number: int = 0
    total_pages: int = 0
    total_elements: int = 0


class Page(Struct):
    things: list[Thing]
    position: _Position


def read_json(answer: Answer) -> dict[str, Any]:
    try:
        document = json.loads(answer.whole())
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict):
        raise _malformed()
    return document


class Api:
    def __init__(self, url: str, client: Client) -> None:
        self.url, self.client = url, client

    def thing(self, path: str, **arguments: object) -> Thing | None:
        """None if the site says that there is none, as of a top community's parent."""

        def read(answer: Answer) -> Thing | None:
            return None if answer.status == 204 else _thing(read_json(answer))

        return self.client.fetch(with_query(f"{self.url}/{path}", arguments), read)

    def pages(self, path: str, **arguments: object) -> Iterator[Page]:
        number, count = 0, 1
        while number < count:
            query = {**arguments, "page": number, "size": PAGE_SIZE}
            page = self.client.fetch(with_query(f"{self.url}/{path}", query), _read_page)
            if page.things and page.position.number != number:
                raise Failed(_("The site's list goes round in a circle."))
            yield page
            number, count = number + 1, page.position.total_pages

    def things(self, path: str, **arguments: object) -> list[Thing]:
        """A short list. One of several pages is read until it stands still."""
        before: list[Thing] | None = None
        for _try in range(self.client.patience.tries):
            pages = list(self.pages(path, **arguments))
            found = [thing for page in pages for thing in page.things]
            if len(pages) == 1 or found == before:
                return found
            before = found
        raise Failed(_("The site's list keeps changing."))

    def one_of(self, owner: Thing, path: str, name: str) -> Thing | None:
        """What is embedded under that name, or else is asked for."""
        embedded = owner.embedded or {}
        if name not in embedded:
            return self.thing(f"{path}/{name}")
        return _thing(embedded[name]) if embedded[name] else None

    def all_of(self, owner: Thing, path: str, name: str, **arguments: object) -> list[Thing]:
        """Likewise. An embedded list holds only its first page."""
        embedded = (owner.embedded or {}).get(name)
        if isinstance(embedded, dict) and (page := _page(embedded)).position.total_pages <= 1:
            return page.things
        return self.things(f"{path}/{name}", **arguments)


def _read_page(answer: Answer) -> Page:
    return Page([], _Position()) if answer.status == 204 else _page(read_json(answer))


def _page(document: dict[str, Any]) -> Page:
    try:
        inner = document.get("_embedded") or {}
        if found := inner.get("searchResult") or inner.get("searchResults"):
            hits = (found.get("_embedded") or {}).get("objects") or ()
            document, entries = found, [hit["_embedded"]["indexableObject"] for hit in hits]
        else:
            entries = [entry for entries in inner.values() for entry in entries]
        position = msgspec.convert(document["page"], _Position)
    except (AttributeError, LookupError, TypeError, msgspec.ValidationError) as error:
        raise _malformed() from error
    return Page([_thing(entry) for entry in entries if entry], position)


def _thing(document: object) -> Thing:
    try:
        thing = msgspec.convert(document, Thing)
    except msgspec.ValidationError as error:
        raise _malformed() from error
    # These go into addresses.
    if not _KEY.fullmatch(thing.uuid or str(thing.id or "")):
        raise _malformed()
    return thing


def _malformed() -> Passing:
    return Passing(_("The answer is not what DSpace's REST API sends."))
