"""One layout in the editor: where its pages are, and what each shows beside its own form."""

import re
from collections.abc import Callable
from functools import cached_property
from typing import TypeVar
from urllib.parse import quote, urlencode

from flask import request
from flask.typing import ResponseReturnValue

from solander.access.personas import personas
from solander.errors import Conflict, NotFound
from solander.messages import N_, _
from solander.site.components import box_types
from solander.site.differences import layout_name
from solander.site.documents import GENERIC_LAYOUT, Key
from solander.site.layout.types import Layout
from solander.site.pages import PLACE_PAGES, page_and_place
from solander.ui.page import Link, Page

from ...request import gate
from ..buttons import ButtonDesk
from .preview import Sample, find_sample

WIDTHS = {
    "": N_("Even width"),
    "col-auto": N_("As wide as needed"),
    "col-lg-3": N_("A quarter"),
    "col-lg-4": N_("A third"),
    "col-lg-6": N_("Half"),
    "col-lg-8": N_("Two thirds"),
    "col-lg-9": N_("Three quarters"),
}

T = TypeVar("T")
Changed = tuple[Layout, dict[str, str]]  # and what that changes in the editor's URL


def layout_url(name: str, *path: object, **params: str) -> str:
    query = urlencode({key: value for key, value in params.items() if value})
    return "/".join(
        ["/admin/layouts", *(quote(str(part), safe="@:") for part in (name, *path))]
    ) + (query and f"?{query}")


class LayoutDesk(ButtonDesk):
    def __init__(self, name: str) -> None:
        super().__init__(Key("layout", name))
        self.name, (self.page, self.place) = name, page_and_place(name)
        pages = (*self.site.schema.entities, *PLACE_PAGES, GENERIC_LAYOUT.name)
        if not (self.site.document(self.key) or name in pages):
            raise NotFound(_("There is no such layout."))
        self.layout: Layout = self.site.layout(name)
        self.title = layout_name(self.site, name)
        self.subtype = (
            subtype if (subtype := request.args.get("subtype", "")) in self.layout.subtypes else ""
        )
        self.open_tab = request.args.get("tab", "")
        self.sample_wanted = request.args.get("item", "").strip() or request.args.get("shown", "")

    def url(self, *path: object, **changes: str) -> str:
        """Of another page of the editor, with the same tab open and the same preview."""
        kept = dict(self.kept()) | {"item": self.sample_wanted, "as": request.args.get("as", "")}
        return layout_url(self.name, *path, **(kept | changes))

    @property
    def action(self) -> str:
        """Where this page's forms are sent."""
        params = [*self.kept(), ("item", self.sample_wanted), ("as", request.args.get("as", ""))]
        return f"{self.here}?{urlencode([pair for pair in params if pair[1]])}"

    def kept(self) -> list[tuple[str, str]]:
        return [("subtype", self.subtype), ("tab", self.open_tab)]

    @cached_property
    def widths(self) -> dict[str, str]:
        return {style: _(label) for style, label in WIDTHS.items()}

    @staticmethod
    def width_and_style(style: str) -> tuple[str, str]:
        width = next((name for name in style.split() if name in WIDTHS), "")
        return width, " ".join(name for name in style.split() if name != width)

    @staticmethod
    def span(style: str) -> str:
        """Roughly how wide a cell is."""
        found = re.search(r"\bcol-(?:\w\w-)?(\d+|auto)\b", style)
        twelfths = 6 if not found else 1 if found[1] == "auto" else int(found[1])
        return "narrow" if twelfths < 6 else "wide" if twelfths > 6 else "even"

    def announcement(self) -> str:
        """For a screen reader, after a change."""
        if found := re.match(r"piece-(\d{1,5})-(\d{1,5})-(\d{1,5})", self.focus):
            row, column, place = (int(number) + 1 for number in found.groups())
            return _(
                "Row %(row)d, column %(column)d, place %(place)d",
                row=row,
                column=column,
                place=place,
            )
        return super().announcement()

    @cached_property
    def box_types(self) -> dict[str, str]:
        """The labels of those that can stand on this kind of page."""
        kind = self.page if self.page in PLACE_PAGES else "item"
        labels = {name: _(entry.label) for name, entry in box_types.items() if kind in entry.pages}
        return dict(sorted(labels.items(), key=lambda pair: (pair[0] != "METADATA", pair[1])))

    @cached_property
    def sample(self) -> Sample:
        return find_sample(self.page, self.place, self.subtype, self.sample_wanted)

    def find(self, part: Callable[[Layout], T]) -> T:
        """What a stale form names may be gone."""
        try:
            return part(self.layout)
        except NotFound as error:
            if self.is_stale:
                raise Conflict(self.conflict) from error
            raise

    def attempt(self, change: Callable[[], Changed], *path: object) -> str | None:
        """Saves what a button asked for. Returns where to go on, or None after a fault."""
        changed = None
        with self.noting_faults():
            # A button names places in the grid that its author saw, so a stale one is not tried.
            changed = (self.layout, {}) if self.is_stale else change()
        return self.url(*path, **changed[1]) if changed and self.save(changed[0]) else None

    def show(
        self,
        template: str,
        title: str = "",
        /,
        *above: Link,
        failed: bool = False,
        **context: object,
    ) -> ResponseReturnValue:
        choices = personas(gate().viewer)
        who = request.args.get("as", "")
        context |= {
            "personas": choices,
            "persona": who if who in choices else "anonymous",
            "sent": request.form,
        }
        crumbs = [
            Link(_("Layouts"), "/admin/layouts"),
            *([Link(self.title, self.url())] if title else []),
            *above,
        ]
        page = Page(title or self.title, crumbs)
        return self.draw(template, page, context), self.status(failed)
