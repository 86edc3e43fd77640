"""One input of a deposit form: its rows, taken from the deposit and put back."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from solander.content.edits import Typed, shown_entries
from solander.messages import _
from solander.site.deposit.offers import Offer
from solander.store.records import ACCEPTED, GAP, NO_CONFIDENCE, Value

from ...editor.parts import Posted
from ...editor.rows import Cells, EntryRow, Rows
from ...editor.widgets import Widget, widget_of
from ...scene import Scene
from ..steps import Uploads
from .plan import Plan

PREFIX = "input"
Columns = dict[str, list[Value]]  # by field


class InputSet(Rows):
    """Origins mean nothing here, since each autosave changes what is stored."""

    def __init__(self, plan: Plan, scene: Scene, offer: Offer, parts: Mapping[str, Offer]) -> None:
        """`parts` are the input itself, or those of its members that get a widget, by key."""
        self.plan, self.journey, self.offer, self.scene = plan, plan.journey, offer, scene
        self.held = {field: plan.shares(field).get(offer.name, []) for field in offer.fields}
        self._old = {(f, Typed.of(v)): v for f, values in self.held.items() for v in values}
        self._languages = {typed.text: typed.language for _field, typed in self._old if typed.text}
        self.inputs = [self.widget(part, key) for key, part in parts.items()]
        head = self.widget(offer, "") if offer.members else self.inputs[0]
        entries = self.entries()
        super().__init__(PREFIX, head.label, self.inputs, entries)
        self.refusals: list[str] = []  # why something that was sent was not taken
        self.head, self.is_group = head, bool(offer.members)
        self.repeatable = self.is_movable and (offer.spec.repeatable or self.gathers)

    def widget(self, part: Offer, key: str) -> Widget:
        field = part.spec.metadata or next(iter(part.fields), "")
        return widget_of(self.scene, part.spec, field, key=key, single=part is not self.offer)

    def entries(self) -> list[Cells]:
        held = {field: tuple(values) for field, values in self.held.items()}
        entries = shown_entries(held, [widget.field for widget in self.inputs])
        return [{w.key: Typed.of(entry[w.field]) for w in self.inputs} for entry in entries]

    def row(self, origin: int | None, cells: Cells) -> EntryRow:
        """A new entry of a group starts with its members' defaults."""
        starts = {w.key: Typed(w.spec.default, w.spec.language) for w in self.inputs}
        return super().row(None, cells or (starts if self.offer.members else {}))

    def read(self, posted: Posted, uploads: Uploads) -> None:
        self.read_rows(posted)
        self.never_none()

    def tidy(self, key: str, typed: Typed) -> Typed:
        """A language that the form does not ask for is the value's own, or else the input's."""
        widget = self.widgets[key]
        typed = super().tidy(key, typed)
        if not widget.languages:
            language = self._languages.get(typed.text, widget.spec.language)
            typed = replace(typed, language=language)
        return typed

    def act(self, verb: str, key: str, index: int | None, argument: str) -> None:
        super().act(verb, key, index, argument)
        if not (self.repeatable or self.rows):
            self.never_none()
            self.rows[0].controls[self.key].focus = True

    def filled(self) -> list[EntryRow]:
        """An entry that has nothing but its members' defaults is not meant."""
        start = [c.typed.text for c in self.row(None, {}).controls.values()]
        return [
            row
            for row in self.rows
            if not row.is_empty
            and (start[0] or [c.typed.text for c in row.controls.values()] != start)
        ]

    def columns(self) -> Columns:
        rows = self.filled()
        return {
            widget.field: [self.value(widget.field, row.controls[key].typed) for row in rows]
            for key, widget in self.widgets.items()
        }

    def value(self, field: str, typed: Typed) -> Value:
        """An unchanged one keeps its confidence and its level."""
        if not typed.text:
            return GAP
        typed, authority = replace(typed, qualifier=""), typed.authority or None
        new = Value(
            typed.text, typed.language or None, authority, ACCEPTED if authority else NO_CONFIDENCE
        )
        return self._old.get((field, typed), new)

    def fixed(self, row: EntryRow) -> list[tuple[str, str]]:
        """The label and the text of each read-only member of an entry."""
        parts = [part for part in self.offer.members if part.is_shown and not part.is_editable]
        place = self.place_of(row) if parts else None
        cells = ((self.widget(part, ""), self.held[part.spec.metadata]) for part in parts)
        return [
            (widget.label, widget.show(column[place]))
            for widget, column in cells
            if place is not None and place < len(column) and not column[place].is_gap
        ]

    def place_of(self, row: EntryRow) -> int | None:
        texts, text = (
            [v.text for v in self.held[self.first.field]],
            row.controls[self.key].typed.text,
        )
        return texts.index(text) if text in texts else None

    def lines(self) -> list[str]:
        """Its values in words, an entry a line."""
        shown = [self.widget(part, "") for part in self.offer.parts if part.is_shown]
        held = {field: tuple(values) for field, values in self.held.items()}
        return [
            " · ".join(w.show(entry[w.field]) for w in shown if not entry[w.field].is_gap)
            for entry in shown_entries(held, [widget.field for widget in shown])
        ]

    def validate(self) -> None:
        rows = self.filled()
        for row in rows:
            self.judge_row(row)
        if not rows and self.head.spec.required:
            self.complain(self.head.warning)
        elif len(rows) > 1 and not self.repeatable:
            self.complain(_("Give only one, and remove the others."))


def keys_of(offer: Offer, all_offers: Sequence[Offer]) -> dict[str, Offer]:
    """What names its inputs on the page: their fields, unless another input has one too."""
    others = [part for one in all_offers if one.name != offer.name for part in one.parts]
    taken = {"", *(part.spec.metadata for part in others)}
    own = re.sub(r"[^A-Za-z0-9-]", lambda sign: f"_{ord(sign[0]):x}", offer.name)
    fields = ((part.spec.metadata, part) for part in offer.parts)
    return {f"{f or 'file'}--{own}" if f in taken else f: part for f, part in fields}
