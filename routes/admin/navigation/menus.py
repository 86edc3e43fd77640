"""The menu editor."""

from typing import Any

from flask import Blueprint, request
from flask.typing import ResponseReturnValue
from msgspec.structs import replace

from solander.access.functions import functions
from solander.access.personas import personas
from solander.errors import Conflict, NotFound
from solander.messages import _
from solander.site.documents import shipped
from solander.site.menus import changes
from solander.site.menus.checks import entry_problems, shape_problems
from solander.site.menus.differences import visibility_of
from solander.site.menus.types import (
    DEEPEST,
    SECTIONS,
    Entries,
    Entry,
    MenuSpec,
    Spot,
    place_in,
    walk,
)
from solander.ui import urls
from solander.ui.language import current_language
from solander.ui.navigation.texts import label_of
from solander.ui.page import Link, Page

from ...forms import local_path, tidy
from ...plain_pages import page_url
from ...request import gate
from ..processes.desk import onward
from .desk import MENUS_URL, NavigationDesk, Scope, only_theme_editors
from .entry_form import EntryForm

blueprint = Blueprint("menu_editor", __name__, url_prefix=MENUS_URL)
blueprint.before_request(only_theme_editors)

# The arrows' names, as the layout editor has them.
_DIRECTIONS = {"up": "up", "down": "down", "left": "out", "right": "in"}


def written(spot: Spot) -> str:
    return "-".join(map(str, spot))


class MenuDesk(NavigationDesk):
    def __init__(self, name: str) -> None:
        if name not in (scope := Scope()).menus:
            raise NotFound(_("There is no such menu."))
        super().__init__("menu", name, scope)
        self.entries: Entries = (self.site.document(self.key) or MenuSpec()).entries
        self.spots = {written(spot): (spot, entry) for spot, entry in walk(self.entries)}
        self.title = scope.menus[name]
        # How the preview is set.
        self.kept = {part: request.args.get(part, "") for part in ("as", "path")}
        self.action, self.into = self.url(), request.args.get("into", "")

    def url(self, spot: str = "", **more: str) -> str:
        return self.scope.url(f"{MENUS_URL}/{self.name}{spot and f'/{spot}'}", **self.kept, **more)

    @property
    def preview(self) -> str:
        return self.scope.url("/admin/menu-preview", **self.kept)

    @property
    def personas(self) -> dict[str, str]:
        others = {k: label for k, label in personas(gate().viewer).items() if k != "owner"}
        return {"": _("You"), **others}

    @property
    def usual_path(self) -> str:
        return urls.node(self.scope.node) if self.scope.node else "/"

    @property
    def has_shipped_one(self) -> bool:
        """To go back to."""
        return shipped(self.key) not in (None, self.site.document(self.key))

    @property
    def holders(self) -> dict[str, str]:
        """The entries that can take another."""
        return {
            at: "– " * (len(spot) - 1) + self.label(entry)
            for at, (spot, entry) in self.spots.items()
            if len(spot) < DEEPEST and not entry.built_in and (entry.entries or not entry.url)
        }

    @property
    def pages(self) -> list[str]:
        """Addresses to suggest."""
        nodes, mine = self.site.tree.nodes, ("", self.scope.place)
        return [
            page_url(name.partition("@")[0], nodes.get(place_in(name)))
            for name in self.site.names("page")
            if place_in(name) in mine
        ]

    def label(self, entry: Entry) -> str:
        return label_of(entry.label, gate().site, current_language())[0] or entry.name

    def numbered(self, entries: Entries, above: str = "") -> list[tuple[str, Entry]]:
        return [(f"{above}-{at}" if above else str(at), one) for at, one in enumerate(entries)]

    def is_fixed(self, entry: Entry) -> bool:
        """A built-in section can be hidden. Once taken out, it could not be added again."""
        return entry.built_in in SECTIONS and self.key.name == "side"

    def function_label(self, name: str) -> str:
        return _(functions[name].label) if name in functions else name

    def directions(self, at: str) -> list[str]:
        """Those in which an entry can move."""
        spot = self.spots[at][0]
        siblings = changes.below(self.entries, spot[:-1])
        entry, first = siblings[spot[-1]], spot[-1] == 0
        depth = len(spot) + max((len(inner) for inner, _one in walk(entry.entries)), default=0)
        nests = not (first or siblings[spot[-1] - 1].built_in or entry.built_in in SECTIONS)
        possible = {
            "up": not first,
            "down": spot[-1] + 1 < len(siblings),
            "left": len(spot) > 1,
            "right": nests and depth < DEEPEST,
        }
        return [direction for direction, can in possible.items() if can]

    def entry(self, at: str) -> tuple[Spot, Entry]:
        if at not in self.spots:
            raise (
                Conflict(self.conflict) if self.is_stale else NotFound(_("There is no such entry."))
            )
        return self.spots[at]

    def keep(self, entries: Entries) -> bool:
        """A menu that is already out of shape can still be changed, so that it can be mended."""
        known = set(shape_problems(self.key.name, self.entries))
        self.error = next((p for p in shape_problems(self.key.name, entries) if p not in known), "")
        is_none = not entries and shipped(self.key) is None
        return not self.error and self.save(None if is_none else MenuSpec(entries))

    def show(self, template: str, page: Page, **context: Any) -> tuple[str, int]:
        path = local_path(self.kept["path"], self.usual_path)
        return super().show(f"admin/navigation/{template}", page, preview_path=path, **context)


@blueprint.get("")
def start() -> ResponseReturnValue:
    return edit_menu("side")


@blueprint.route("/<name>", methods=["GET", "POST"])
def edit_menu(name: str) -> ResponseReturnValue:
    desk = MenuDesk(name)
    if request.method == "POST" and not desk.is_stale and (answer := _command(desk)):
        return answer
    return desk.show("menu.html", Page(_("Menus")), sent=request.form)


def _command(desk: MenuDesk) -> ResponseReturnValue | None:
    verb, at, direction = [*request.form.get("do", "").split(), "", "", ""][:3]
    if verb == "add":
        return _add(desk)
    if verb == "reset":
        return onward(desk.url(), _("It is reset in the draft.")) if desk.save(None) else None
    spot, entry = desk.entry(at)
    name = desk.label(entry)[:100]
    if verb == "step" and direction in _DIRECTIONS:
        entries, spot = changes.moved(desk.entries, spot, _DIRECTIONS[direction])
        said = _(
            "“%(name)s” is now number %(at)s.", name=name, at=".".join(str(i + 1) for i in spot)
        )
        focus = f"entry-{written(spot)}-{direction}"
    elif verb == "hide":
        entries = changes.replaced(desk.entries, spot, replace(entry, hidden=not entry.hidden))
        said, focus = visibility_of(name, not entry.hidden), f"entry-{at}-hide"
    elif verb == "remove" and not desk.is_fixed(entry):
        entries = changes.without(desk.entries, spot)
        said, focus = _("“%(name)s” is taken out.", name=name), "entries"
    else:
        raise NotFound(_("There is no such entry."))
    return onward(desk.url(), said, focus) if desk.keep(entries) else None


def _add(desk: MenuDesk) -> ResponseReturnValue | None:
    entry = Entry(tidy(request.form.get("label")), tidy(request.form.get("url")))
    for part, problem in entry_problems(entry).items():
        desk.error, desk.error_at = problem, f"new-{part}"
        return None
    above = desk.entry(into)[0] if (into := request.form.get("into")) else ()
    spot = (*above, len(changes.below(desk.entries, above)))
    if not desk.keep(changes.inserted(desk.entries, spot, entry)):
        return None
    # The next entry most likely goes into the same section, or into this new one.
    url = desk.url(into=written(above if entry.url else spot))
    return onward(url, _("“%(name)s” is added.", name=entry.name[:100]), "new-label")


@blueprint.route("/<name>/<at>", methods=["GET", "POST"])
def edit_entry(name: str, at: str) -> ResponseReturnValue:
    desk = MenuDesk(name)
    (spot, entry), desk.action = desk.entry(at), desk.url(at)
    form = EntryForm(entry, **desk.form_source)
    if desk.accepts(form) and desk.keep(changes.replaced(desk.entries, spot, form.changed())):
        return onward(desk.url(), _("Saved in the draft."), f"entry-{at}-open")
    page = Page(desk.label(entry), [Link(desk.title, desk.url())])
    return desk.show("entry.html", page, form=form, entry=entry)
