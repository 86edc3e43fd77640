"""Parts of an edit form whose rows are not simply the values of their fields."""

from collections.abc import Sequence
from dataclasses import replace

from werkzeug.datastructures import FileStorage, MultiDict

from solander.content.edits import EntryEdit, FieldsEdit, FileEdit, Typed, shown_entries
from solander.content.keeping import Entry
from solander.content.uploads import receive_whole
from solander.content.validation import clean_text
from solander.errors import SolanderError
from solander.site.deposit.offers import Offer, qualified_fields
from solander.store.records import ORIGINAL, File, Value

from .fieldsets import FieldSet
from .filesets import closed_like, file_in, token_of
from .parts import Posted
from .rows import EntryRow
from .rules import ItemRules
from .widgets import widget_of

SPAN = 100_000  # of the origins of one field, among those of a qualifier with value


class FixedSet(FieldSet):
    """Of a hidden input, or of files for someone who may not change those."""

    is_fixed = True

    def read(self, posted: Posted) -> bool:
        return False

    def validate(self) -> bool:
        return True


class QualifiedFields(FieldSet):
    """Each row chooses its field. Its origin tells both the field and the place that it had."""

    def __init__(self, rules: ItemRules, prefix: str, offer: Offer, fields: Sequence[str]) -> None:
        known = qualified_fields(rules.shelf, offer.spec)
        self._by_qualifier = {name: field for name, field in known.items() if field in fields}
        self._values = {
            number * SPAN + place: (qualifier, entry[field])
            for number, (qualifier, field) in enumerate(self._by_qualifier.items())
            for place, entry in enumerate(shown_entries(rules.item.metadata, [field]))
        }
        mine = tuple(self._by_qualifier.values())
        widget = widget_of(rules.scene, rules.spec_for(offer, mine), mine[0])
        widget.only, self._metadata = mine, offer.spec.metadata
        super().__init__(rules, prefix, widget.label, [widget])
        self.fields = mine
        typed = {at: replace(Typed.of(v), qualifier=name) for at, (name, v) in self._values.items()}
        self._old = {(self.key, one) for one in typed.values()}
        self.rows = [self.row(origin, {self.key: one}) for origin, one in typed.items()]
        self.never_none()

    def stored(self, fields: Sequence[str]) -> list[Entry]:
        return [{fields[0]: value} for _qualifier, value in self._values.values()]

    @property
    def marker(self) -> str:
        return "|".join(self.fields)

    @property
    def code(self) -> str:
        return self._metadata

    def _level(self, field: str, origin: int | None) -> int:
        return self._values[origin][1].level if origin in self._values else 0

    def _field_of(self, row: EntryRow) -> str:
        return self._by_qualifier.get(row.controls[self.key].typed.qualifier, self.key)

    def is_old(self, key: str, row: EntryRow) -> bool:
        return (key, row.controls[key].typed) in self._old

    def texts(self, field: str) -> list[str]:
        rows = (row for row in self.rows if self._field_of(row) == field and not row.is_empty)
        return [row.controls[self.key].typed.text for row in rows]

    def complain(self, message: str, key: str = "") -> None:
        super().complain(message)

    def edits(self) -> list[FieldsEdit]:
        return [
            FieldsEdit((f,), [self._entry(row, f) for row in self.rows if self._field_of(row) == f])
            for f in self.fields
        ]

    def _entry(self, row: EntryRow, field: str) -> EntryEdit:
        """A value that moves to another field stays as restricted as it was."""
        typed = self._cells(row)[self.key]
        if row.origin is not None and row.origin // SPAN == self.fields.index(field):
            return EntryEdit(row.origin % SPAN, {field: typed})
        levels = (v.level for _name, v in self._values.values() if v.text == typed.text)
        return EntryEdit(
            None, {field: typed}, {field: max([self._level(field, row.origin), *levels])}
        )


class AttachedFiles(FieldSet):
    """Its rows are the names of files. A new file travels, signed, as its row's authority."""

    def __init__(self, rules: ItemRules, prefix: str, offer: Offer, label: str = "") -> None:
        self.offer = offer
        field = offer.spec.metadata or f"file--{offer.name.encode().hex()}"
        widget = widget_of(rules.scene, offer.spec, field, label=label)
        self._bundle = "_".join(widget.option("bundle").split()) or ORIGINAL
        self._description = widget.words(offer.spec.label) or widget.label
        super().__init__(rules, prefix, widget.label, [widget])
        self.repeatable = True  # its rows can be removed; a single file is replaced by the next

    @property
    def marker(self) -> str:
        """Not that of the same field as plain text, which would store a file's token."""
        return f"{self.key}|"

    @property
    def code(self) -> str:
        return self.offer.spec.metadata

    def _files(self) -> list[File]:
        """Without a field to name them, they are known by the label that describes them."""
        files = [file for file in self.item.files if file.bundle == self._bundle]
        label = self.offer.spec.label
        labels = {self._description, *(label.values() if isinstance(label, dict) else [label])}
        described = [file for file in files if file.first("dc.description") in labels - {""}]
        if not self.code:
            return described
        by_name = {clean_text(file.name): file for file in (*files, *described)}
        names = (clean_text(value.text) for value in self.item.values(self.code))
        return [by_name[name] for name in names if name in by_name]

    def stored(self, fields: Sequence[str]) -> list[Entry]:
        if self.code:
            return super().stored(fields)
        return [{fields[0]: Value(file.name)} for file in self._files()]

    def receive(self, uploads: MultiDict[str, FileStorage]) -> None:
        several = self.offer.spec.repeatable
        sent = [upload for upload in uploads.getlist(self.picker.name) if upload.filename]
        for upload in sent if several else sent[:1]:
            described = {"dc.description": (Value(self._description),)}
            try:
                file = receive_whole(upload.filename or "", upload.stream, self._bundle, described)
            except SolanderError as error:
                self.complain(str(error))
                continue
            row = self.row(None, {self.key: Typed(file.name, "", token_of(file))})
            self.rows = [*self.rows, row] if several else [row]

    def _cells(self, row: EntryRow) -> dict[str, Typed]:
        cells = super()._cells(row)
        return {self.key: Typed(cells[self.key].text)} if row.origin is None else cells

    def edits(self) -> list[FieldsEdit]:
        return super().edits() if self.code else []

    def uploads(self) -> list[File]:
        tokens = (row.controls[self.key].typed.authority for row in self.rows if row.origin is None)
        new = [file for file in map(file_in, tokens) if file and not file.number]
        return new if self.offer.spec.repeatable else [closed_like(f, self._gone()) for f in new]

    def _gone(self) -> list[File]:
        kept = {row.controls[self.key].typed.text for row in self.rows if row.origin is not None}
        return [file for file in self._files() if clean_text(file.name) not in kept]

    def removals(self) -> list[FileEdit]:
        """A save passes over a file that was added after the form was opened."""
        return [FileEdit(file.number, removed=True) for file in self._gone()]
