"""The part of an edit form for one field or one nested group."""

from collections.abc import Sequence

from solander.access.levels import offered_levels
from solander.content.edits import EntryEdit, FieldsEdit, Typed, shown_entries
from solander.content.keeping import Entry
from solander.formats.batch_cells import is_running_text
from solander.messages import _
from solander.store.records import ENTITY_FIELD, TITLE_FIELD

from ..changes import describe_value
from .parts import Posted, number
from .rows import Cells, EntryRow, Rows
from .rules import ItemRules
from .widgets import Widget


class FieldSet(Rows):
    is_fixed = False  # it is shown, and nothing is read for it

    def __init__(self, rules: ItemRules, prefix: str, label: str, inputs: Sequence[Widget]) -> None:
        self.rules, self.item = rules, rules.scene.item
        fields = [widget.field for widget in inputs]
        choices = {f: offered_levels(rules.scene.site, self.item.entity, f) for f in fields}
        self.levels = {field: offered for field, offered in choices.items() if offered}
        self.fields = tuple(fields)  # that it writes
        self.presets: Cells = {}  # the hidden members of a new entry
        self._stored = self.stored(fields)
        entries = [{f: Typed.of(v) for f, v in entry.items()} for entry in self._stored]
        self._old = {pair for cells in entries for pair in cells.items()}
        super().__init__(prefix, label, inputs, entries)
        self.repeatable = self.key != ENTITY_FIELD and (self.gathers or rules.repeats(self.key))
        self.translatable = (
            self.first.has_language
            and is_running_text(self.key)
            and not (self.repeatable or self.is_group)
        )
        self.head = rules.head(self.first, self.is_group)
        for row in () if self.item.revision else self.rows:  # nothing of a new item is stored yet
            row.origin = None

    def stored(self, fields: Sequence[str]) -> list[Entry]:
        return shown_entries(self.item.metadata, fields)

    @property
    def is_idle(self) -> bool:
        """It does not apply to the item as it is now, and has nothing to show."""
        off = self.key != TITLE_FIELD and all(map(self.rules.is_off, self.fields))
        return (off or self.is_fixed) and self.is_empty and not self._stored

    @property
    def is_due(self) -> bool:
        return not set(self.fields).isdisjoint(self.rules.newly_required())

    @property
    def steers(self) -> bool:
        return any(map(self.rules.steers, self.fields))

    def _level(self, field: str, origin: int | None) -> int:
        known = origin is not None and origin < len(self._stored)
        return self._stored[origin or 0][field].level if known else 0

    def read(self, posted: Posted) -> bool:
        """False if the form that was sent did not have exactly this part."""
        if self.marker not in posted.getlist("set"):
            return False
        self.read_rows(posted)
        if not self.repeatable:
            self.never_none()
        if self.read_choice(posted):
            self.show_rival()
        return True

    def read_row(self, posted: Posted, index: int, origin: int | None) -> EntryRow:
        row = super().read_row(posted, index, origin)
        sent = {f: number(posted.get(f"{f}-{index}-level")) for f in self.levels}
        row.levels = {f: n for f, n in sent.items() if n is not None and n in self.levels[f]}
        return row

    def is_restricted(self, field: str, row: EntryRow) -> bool:
        return self._level(field, row.origin) > 0

    def level(self, field: str, row: EntryRow) -> int:
        return row.levels.get(field, self._level(field, row.origin))

    def show_rival(self) -> None:
        self.rival = [
            " · ".join(describe_value(v) for v in entry.values() if not v.is_gap)
            for entry in self._stored
        ]

    def mine(self) -> list[str]:
        rows = ([control.typed.text for control in row.controls.values()] for row in self.rows)
        return [" · ".join(filter(None, texts)) for texts in rows if any(texts)]

    def texts(self, field: str) -> list[str]:
        return [text for row in self.rows if (text := row.controls[field].typed.text)]

    def is_old(self, key: str, row: EntryRow) -> bool:
        typed = row.controls[key].typed
        if typed.text:
            return (key, typed) in self._old
        known = row.origin is not None and row.origin < len(self._stored)
        return known and self._stored[row.origin or 0][key].is_gap

    def judge(self, key: str, typed: Typed) -> str:
        """Of several inputs for one field, a value has to satisfy one."""
        errors = [widget.judge(typed) for widget in self.rules.rivals(key)]
        return errors[0] if errors and all(errors) else super().judge(key, typed)

    def needs_parent(self, row: EntryRow) -> bool:
        return row.origin is None

    def validate(self) -> bool:
        """What the item already has, or already lacked, is not judged again."""
        for row in (row for row in self.rows if not row.is_empty):
            self.judge_row(row)
        if self.is_empty and (self._stored or self.is_due or not self.item.revision):
            if self.head.spec.required:
                self.complain(self.head.warning)
            elif self.key == TITLE_FIELD:
                self.complain(_("An item needs a title."))
        if not self.repeatable and self._has_surplus():
            self.complain(
                _("Give only one in each language.")
                if self.translatable
                else _("Give only one, and remove the others.")
            )
        return not self.problems()

    def _has_surplus(self) -> bool:
        """More values than it had, unless each new one is a translation."""
        filled = [row for row in self.rows if not row.is_empty]
        if len(filled) <= max(len(self._stored), 1):
            return False
        spoken = [row.controls[self.key].typed.language for row in filled]
        new = (code for row, code in zip(filled, spoken, strict=True) if row.origin is None)
        return not self.translatable or any(spoken.count(code) > 1 for code in new)

    def _cells(self, row: EntryRow) -> Cells:
        cells = {field: _filled(control.typed) for field, control in row.controls.items()}
        return cells | self.presets if row.origin is None and not row.is_empty else cells

    def edit(self) -> FieldsEdit:
        entries = [EntryEdit(row.origin, self._cells(row), row.levels) for row in self.rows]
        return FieldsEdit(tuple(self.widgets), entries)

    def edits(self) -> list[FieldsEdit]:
        return [self.edit()]


def _filled(typed: Typed) -> Typed:
    return Typed(typed.text, typed.language, typed.authority) if typed.text else Typed()
