"""Pinning and hiding the entries of a list on one's own page."""

from solander.access import Gate, Viewer, require
from solander.access.functions import EDIT
from solander.errors import NotFound, invalid
from solander.messages import _
from solander.search import Search, count
from solander.store.database import writing
from solander.store.selections import HIDDEN, PINNED, select


def select_entry(viewer: Viewer, page: str, name: str, entry: str, state: str) -> None:
    """`name` is that of the list's stored query. An empty `state` undoes either."""
    gate = Gate(viewer)
    require(viewer, EDIT, gate.item(page))
    if state not in (PINNED, HIDDEN, ""):
        raise invalid("", _("An entry can only be pinned or hidden."))
    query, only = gate.site.query(name), frozenset({entry})
    if state and not (query and count(gate, Search(filters=query.filters, this=page, only=only))):
        raise NotFound(_("That entry is no longer in this list."))
    with writing():
        select(page, name, entry, state)
