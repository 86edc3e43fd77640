"""Arranges a site's forms as DSpace needs them: one page each, and no copies for places."""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from msgspec.structs import replace

from solander.site import Site
from solander.site.deposit.shelf import Shelf, name_and_place
from solander.site.deposit.types import Block, Input
from solander.site.documents import Key
from solander.site.lists import ValueList

from .files import numbered
from .forms import group_form, page_name
from .write_forms import Placed, Rows

_ABOUT_THE_VIEWER = re.compile(r"\b(admin|groups|owner)\b")


def is_for_some(condition: str) -> bool:
    """XML has no conditions. What only some people see is written for reviewers alone."""
    return bool(_ABOUT_THE_VIEWER.search(condition))


class Arrangement:
    def __init__(self, site: Site) -> None:
        self.site = site
        self.used: dict[Key, Any] = {}  # the site's documents that have been looked at
        self.forms: dict[str, Rows] = {}
        self.pairs: dict[str, ValueList] = {}
        self.vocabularies: dict[str, ValueList] = {}
        self._named: dict[tuple[str, str], object] = {}

    def get(self, shelf: Shelf, kind: str, name: str) -> Any:
        key = shelf.key(kind, name)
        if (document := self.site.document(key)) is not None:
            self.used[key] = document
        return document

    def name(self, kind: str, wish: str, content: object) -> str:
        """One that the DTD allows, and that nothing else of its kind has."""
        token = re.sub(r"[^A-Za-z0-9À-ÖØ-öø-ÿ._-]", "-", wish).lstrip(".") or kind
        token = token.replace(".page", "-page")  # which would be read as a further page
        names = (numbered(token, number) for number in count(1))
        return next(one for one in names if self._named.setdefault((kind, one), content) == content)

    def add_list(self, shelf: Shelf, name: str, as_vocabulary: bool) -> str:
        value_list = self.get(shelf, "list", name) if name else None
        if value_list is None:
            return ""
        name = self.name("list", name, shelf.key("list", name))
        (self.vocabularies if as_vocabulary else self.pairs)[name] = value_list
        return name

    def add_form(self, shelf: Shelf, name: str) -> list[str]:
        """Returns the names of its pages."""
        form = self.get(shelf, "form", name)
        pages = [list(self._rows(shelf, page.blocks, False)) for page in form.pages] if form else []
        pages = [rows for rows in pages if rows]
        members = {
            one.metadata: list(self._rows(shelf, [Block(input=m) for m in one.members], False))
            for rows in pages
            for row in rows
            for _name, one in row
            if one.widget == "group"
        }
        first = self.name("form", name, (pages, members))
        names = [page_name(first, number) for number in range(1, len(pages) + 1)]
        for page, rows in zip(names, pages, strict=True):
            self.forms[page] = rows
            for metadata in (one.metadata for row in rows for _name, one in row):
                if members.get(metadata):
                    self.forms[group_form(page, metadata)] = members[metadata]
        return names

    def _rows(self, shelf: Shelf, blocks: Sequence[Block], limited: bool) -> Iterator[list[Placed]]:
        for block in blocks:
            narrow = limited or is_for_some(block.condition)
            rows = list(self._rows(shelf, block.blocks, narrow))
            if block.kind == "input":
                one = self.get(shelf, "input", block.input)
                if one and one.metadata and one.widget != "file":
                    yield [self._placed(shelf, block.input, one, narrow)]
            elif block.kind == "row" and rows:
                yield [placed for row in rows for placed in row]
            else:
                yield from rows

    def _placed(self, shelf: Shelf, name: str, one: Input, limited: bool) -> Placed:
        written = replace(
            one,
            choices=self.add_list(shelf, one.choices, False),
            language_list=self.add_list(shelf, one.language_list, False),
            vocabulary=self.add_list(shelf, one.vocabulary, True),
        )
        if limited or is_for_some(one.condition):
            written = replace(written, scope="review", elsewhere="hidden")
        key = shelf.key("input", name)
        return Placed(self.name("input", name_and_place(key)[0], (key, written)), written)
