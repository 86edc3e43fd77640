"""One input of a deposit form: its rows, taken from the deposit and put back."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from solander.content.edits import Typed, shown_entries
from solander.content.files import receive
from solander.messages import _
from solander.site.deposit.offers import Offer, qualified_fields
from solander.store.records import ACCEPTED, GAP, NO_CONFIDENCE, File, Value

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
        self.inputs = [self.widget(part, key) for key, part in parts.items()]
        head = self.widget(offer, "") if offer.members else self.inputs[0]
        entries = self.entries()
        super().__init__(PREFIX, head.label, self.inputs, entries)
        self.head, self.is_group = head, bool(offer.members)
        self.repeatable = offer.spec.repeatable or self.gathers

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
        self._never_none()

    def tidy(self, key: str, typed: Typed) -> Typed:
        """A language that the form does not ask for is the value's own, or else the input's."""
        widget = self.widgets[key]
        typed = super().tidy(key, typed)
        if not widget.languages:
            same = (v for values in self.held.values() for v in values if v.text == typed.text)
            language = next((value.language or "" for value in same), widget.spec.language)
            typed = replace(typed, language=language)
        return typed

    def act(self, verb: str, key: str, index: int | None, argument: str) -> None:
        super().act(verb, key, index, argument)
        if not (self.repeatable or self.rows):
            self._never_none()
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
        return next((old for old in self.held[field] if Typed.of(old) == typed), new)

    def fixed(self, row: EntryRow) -> list[tuple[str, str]]:
        """The label and the text of each read-only member of an entry."""
        parent = [value.text for value in self.held.get(self.first.field, ())]
        text = row.controls[self.key].typed.text
        found = []
        for part in self.offer.members if text in parent else ():
            values = self.held[part.spec.metadata][parent.index(text) :][:1]
            if part.is_shown and not part.is_editable and values and not values[0].is_gap:
                widget = self.widget(part, "")
                found.append((widget.label, widget.show(values[0])))
        return found

    def lines(self) -> list[str]:
        """Its values in words, an entry a line."""
        shown = [self.widget(part, "") for part in self.offer.parts if part.is_shown]
        held = {field: tuple(values) for field, values in self.held.items()}
        return [
            " · ".join(w.show(entry[w.field]) for w in shown if not entry[w.field].is_gap)
            for entry in shown_entries(held, [widget.field for widget in shown])
        ]

    def validate(self) -> None:
        everything, self.rows = self.rows, self.filled()
        self.judge_rows()
        missing, self.rows = not self.rows, everything
        if missing and self.head.spec.required:
            self.complain(self.head.warning)
        elif len(self.filled()) > 1 and not (self.offer.spec.repeatable or self.gathers):
            self.complain(_("Give only one, and remove the others."))


class QualifiedSet(InputSet):
    """Each row chooses its field."""

    def _fields(self) -> dict[str, str]:
        return qualified_fields(self.journey.shelf, self.offer.spec)

    def entries(self) -> list[Cells]:
        """The fields keep no order between them, so that is noted."""
        waiting = {
            qualifier: [replace(Typed.of(v), qualifier=qualifier) for v in self.held[field]]
            for qualifier, field in self._fields().items()
        }
        noted = self.journey.work.written.get(self.offer.name, {}).get("@order", ())
        ordered = [waiting[one].pop(0) for one in noted if waiting.get(one)]
        rest = (typed for some in waiting.values() for typed in some)
        return [{self.inputs[0].key: typed} for typed in (*ordered, *rest) if typed.text]

    def tidy(self, key: str, typed: Typed) -> Typed:
        known = self._fields()
        qualifier = typed.qualifier if typed.qualifier in known else next(iter(known))
        return replace(super().tidy(key, typed), qualifier=qualifier)

    def columns(self) -> Columns:
        rows = [self.tidy(self.key, row.controls[self.key].typed) for row in self.filled()]
        self.plan.remember(self.offer.name, {"@order": tuple(typed.qualifier for typed in rows)})
        return {
            field: [self.value(field, typed) for typed in rows if typed.qualifier == qualifier]
            for qualifier, field in self._fields().items()
        }

    def lines(self) -> list[str]:
        rows = (row.controls[self.key].typed for row in self.filled())
        return [f"{self.first.listed.labels[typed.qualifier]}: {typed.text}" for typed in rows]


class AttachmentSet(InputSet):
    """Its rows are files, known by checksum. A page cannot name them, only add and remove."""

    def _files(self) -> list[File]:
        own = self.journey.work.written.get(self.offer.name, {}).get("@files", ())
        return [file for file in self.journey.record.files if _mark(file) in own]

    def entries(self) -> list[Cells]:
        self._had = {_mark(file): file for file in self._files()}
        self._new: dict[str, File] = {}
        return [{self.inputs[0].key: Typed(f.name, "", mark)} for mark, f in self._had.items()]

    def read(self, posted: Posted, uploads: Uploads) -> None:
        several = self.offer.spec.repeatable
        sent = [upload for upload in uploads.getlist(self.picker.name) if upload.filename]
        for upload in sent if several else sent[:1]:
            bundle = "_".join(self.first.option("bundle").split()) or "ORIGINAL"
            file = receive(
                upload.filename or "",
                upload.stream,
                bundle,
                {"dc.description": (Value(self.label),)},
            )
            self._new[_mark(file)] = file
            kept = [
                row for row in self.rows if row.controls[self.key].typed.authority != _mark(file)
            ]
            row = self.row(None, {self.key: Typed(file.name, "", _mark(file))})
            self.rows = [*kept, row] if several else [row]

    def act(self, verb: str, key: str, index: int | None, argument: str) -> None:
        if verb in ("add", "remove", "up", "down"):
            super().act(verb, key, index, argument)

    def columns(self) -> Columns:
        """Its files take the places that they had among the others, and new ones come last."""
        marks = [row.controls[self.key].typed.authority for row in self.rows]
        known = self._had | self._new
        mine, owned = [known[mark] for mark in marks], self._files()
        waiting = list(mine)
        files = [
            waiting.pop(0) if file in owned else file
            for file in self.journey.record.files
            if waiting or file not in owned
        ]
        self.journey.change(files=(*files, *waiting))
        self.plan.remember(self.offer.name, {"@files": tuple(marks)})
        return {field: [Value(file.name) for file in mine] for field in self.offer.fields}

    def lines(self) -> list[str]:
        return self.chosen()


def _mark(file: File) -> str:
    return f"{file.bundle}/{file.sha256}"


def keys_of(offer: Offer, all_offers: Sequence[Offer]) -> dict[str, Offer]:
    """What names its inputs on the page: their fields, unless another input has one too."""
    others = [part for one in all_offers if one.name != offer.name for part in one.parts]
    taken = {"", *(part.spec.metadata for part in others)}
    own = re.sub(r"[^A-Za-z0-9-]", lambda sign: f"_{ord(sign[0]):x}", offer.name)
    fields = ((part.spec.metadata, part) for part in offer.parts)
    return {f"{f or 'file'}--{own}" if f in taken else f: part for f, part in fields}


def kind_of(offer: Offer, plan: Plan) -> type[InputSet]:
    if offer.spec.widget == "qualifier" and qualified_fields(plan.journey.shelf, offer.spec):
        return QualifiedSet
    return AttachmentSet if offer.spec.widget == "file" else InputSet
