"""What the pages of processes, steps, mappings and lists share."""

from typing import Any, NamedTuple

from flask import flash, get_flashed_messages, redirect
from flask.typing import ResponseReturnValue

from solander.access.delegation import may_change
from solander.access.functions import EDIT_FORMS, may
from solander.content.configuration import own_drafts
from solander.errors import Conflict, Forbidden, NotFound
from solander.messages import _
from solander.site.deposit.mappings import node_of
from solander.site.deposit.references import users
from solander.site.deposit.shelf import Shelf, name_and_place
from solander.site.differences import document_name
from solander.site.documents import Key, shipped
from solander.ui.page import Link, Page

from ...request import gate, is_partial
from ..forms.desk import FIELDS, words
from ..forms.scope import Scope, ScopedDesk

PROCESSES = "/admin/processes"
LISTS = "/admin/lists"


def url_of(scope: Scope, kind: str, name: str, *path: object, **params: str) -> str:
    if kind == "mapping":
        return scope.url(PROCESSES, kind, **params)
    if kind == "list":
        return scope.url(LISTS, name, *path, **params)
    return scope.url(PROCESSES, kind, name, *path, **params)


def uses_of(scope: Scope, kind: str, name: str) -> list[Link]:
    """Without a URL where the viewer cannot follow."""
    site = scope.shelf.site
    keys = users(scope.shelf, kind, name)
    return [Link(document_name(site, key), _way_to(scope, key)) for key in keys]


def _way_to(scope: Scope, key: Key) -> str:
    site, name = scope.shelf.site, name_and_place(key)[0]
    node = node_of(site, key)
    place = node.uuid if node else ""
    if key.kind == "mapping":
        if not may(gate().viewer, EDIT_FORMS, node):
            return ""
        if node is None and key.name != "site":
            return f"{PROCESSES}/mappings"
        return url_of(scope, "mapping", "", place=place)
    if scope.shelf.key(key.kind, name) == key:
        place = scope.place
    elif not may_change(gate().viewer, site, key):
        return ""
    if key.kind == "input":
        return scope.url(FIELDS, name, place=place)
    return "" if key.kind == "layout" else url_of(scope, key.kind, name, place=place)


def state_of(scope: Scope, kind: str, name: str) -> str:
    site, key = scope.shelf.site, scope.shelf.key(kind, name)
    if scope.is_borrowed(kind, name):
        return _("Shared")
    if scope.place:
        return _("Your copy") if _above(scope, kind, name) else _("Your own")
    if shipped(key) is None:
        return _("Your own")
    return _("As shipped") if site.document(key) == shipped(key) else _("Changed")


def _above(scope: Scope, kind: str, name: str) -> Any:
    """What would apply without the scope's own document."""
    site = scope.shelf.site
    if not scope.place:
        return shipped(Key(kind, name))
    return site.document(Shelf(site, site.tree.nodes[scope.place].parent or "").key(kind, name))


class Row(NamedTuple):
    name: str
    url: str
    document: Any
    state: str
    drafted: bool
    uses: list[Link]


def rows_of(scope: Scope, kind: str) -> list[Row]:
    shelf, changed = scope.shelf, own_drafts(gate().viewer)
    return [
        Row(
            name,
            url_of(scope, kind, name),
            shelf.site.document(key := shelf.key(kind, name)),
            state_of(scope, kind, name),
            key in changed,
            uses_of(scope, kind, name),
        )
        for name in sorted(shelf.names(kind), key=str.casefold)
    ]


class Bench(ScopedDesk):
    """A desk with buttons, as the macros of the layout editor expect one."""

    def __init__(self, kind: str, name: str) -> None:
        super().__init__(kind, name)
        if self.document is None or "@" in name:
            if self.is_stale:
                raise Conflict(self.conflict)
            raise NotFound(_("The draft has nothing called “%(name)s”.", name=name))
        self.kind = kind
        self.action = self.url()
        self.refused = False

    def url(self, *path: object, **params: str) -> str:
        return url_of(self.scope, self.kind, self.name, *path, **params)

    @property
    def uses(self) -> list[Link]:
        return uses_of(self.scope, self.kind, self.name)

    @property
    def is_own(self) -> bool:
        return self.site.is_own(self.key)

    @property
    def falls_back(self) -> bool:
        """Would dropping it uncover a shared or shipped one?"""
        return _above(self.scope, self.kind, self.name) is not None

    def save(self, document: Any) -> bool:
        """A refusal is told on the page, which keeps what was typed."""
        try:
            return super().save(document)
        except Forbidden as error:
            self.error, self.refused = str(error), True
            return False

    def drop(self, then: str) -> ResponseReturnValue | None:
        """None if it stays, and the desk then says why."""
        if self.uses and not self.falls_back:
            self.error, self.error_at = _("It is in use, so it cannot be deleted."), ""
        elif self.save(None):
            flash(
                _("It is reset in the draft.")
                if self.falls_back
                else _("It is deleted in the draft.")
            )
            return redirect(then, 303)
        return None

    def show(self, template: str, page: Page, **context: Any) -> tuple[str, int]:
        form = context.get("form")
        status = 403 if self.refused and not self.conflict else self.status(form and form.errors)
        said = " ".join(map(str, get_flashed_messages())) if is_partial() else ""
        context |= {"scope": self.scope, "words": words, "said": said}
        return self.draw(template, page, context), status


def onward(url: str, said: str, focus: str = "") -> ResponseReturnValue:
    """After a change. htmx follows the redirect too, and gets the fragment."""
    flash(said)
    return redirect(url + (focus and f"{'&' if '?' in url else '?'}focus={focus}"), 303)
