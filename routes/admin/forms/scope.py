"""Whose deposit documents a designer's page shows: the site's or, with `?place=`, one place's."""

from functools import cached_property
from typing import Any
from urllib.parse import quote, urlencode

from solander.access.functions import EDIT_FORMS, require_somewhere
from solander.site.deposit.shelf import Shelf, name_and_place, own_key
from solander.site.documents import Key
from solander.site.drafts import draft_site, mark_of

from ...request import gate
from ..buttons import ButtonDesk
from ..places import PlaceScope


def only_form_designers() -> None:
    require_somewhere(gate().viewer, EDIT_FORMS)


class Scope(PlaceScope):
    """Without `?place=` it is the widest that the viewer may design for."""

    def __init__(self) -> None:
        super().__init__(EDIT_FORMS)

    @cached_property
    def shelf(self) -> Shelf:
        """As the draft has it."""
        return Shelf(draft_site(), self.place)

    def key(self, kind: str, name: str) -> Key:
        """Under which a change made here is saved."""
        return own_key(kind, name, self.place)

    def is_borrowed(self, kind: str, name: str) -> bool:
        """Does it come from above, so that changing it here makes a copy?"""
        found = self.shelf.key(kind, name)
        return name_and_place(found)[1] != self.place and bool(self.shelf.site.document(found))

    def url(self, base: str, *path: object, **params: str) -> str:
        query = urlencode({k: v for k, v in ({"place": self.place} | params).items() if v})
        parts = (quote(str(part), safe="") for part in path)
        return "/".join([base, *parts]) + (query and f"?{query}")


class ScopedDesk(ButtonDesk):
    """Shows the document that applies in the scope, and saves the scope's own."""

    def __init__(self, kind: str, name: str) -> None:
        self.scope, self.name = Scope(), name
        super().__init__(self.scope.key(kind, name))
        self.shelf = self.scope.shelf = Shelf(self.site, self.scope.place)
        shown = self.shelf.key(kind, name)
        self.document: Any = self.site.document(shown)  # None if there is none yet
        self.borrowed = self.scope.is_borrowed(kind, name)
        if self.borrowed:
            self.also_shows(mark_of(self.site, shown))
