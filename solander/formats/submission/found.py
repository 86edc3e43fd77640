"""The documents that one set of files gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from solander.errors import Report
from solander.messages import _
from solander.site.documents import Key

from ..workbook import Mention
from .files import numbered


@dataclass
class Found:
    report: Report
    on_site: Callable[[Key], Any]  # for what the files name but do not hold
    documents: dict[Key, Any] = field(default_factory=dict)
    mentions: list[Mention] = field(default_factory=list)
    counts: dict[str, int] = field(default_factory=dict)

    def get(self, kind: str, name: str) -> Any:
        key = Key(kind, name)
        return self.documents.get(key) or self.on_site(key)

    def add(self, kind: str, name: str, document: Any, where: str) -> None:
        """Of two with one name the later counts."""
        if not name:
            self.report.tolerate(where, _("This has no name."), _("It is left out."))
            return
        if self.documents.get(Key(kind, name), document) != document:
            message = _("“%(name)s” is defined twice.", name=name)
            self.report.tolerate(where, message, _("The later one is used."))
        self.documents[Key(kind, name)] = document

    def add_numbered(self, kind: str, wish: str, document: Any) -> str:
        """Under the first name that is free, or that holds the same."""
        keys = (Key(kind, numbered(wish, number)) for number in count(1))
        return next(k.name for k in keys if self.documents.setdefault(k, document) == document)
