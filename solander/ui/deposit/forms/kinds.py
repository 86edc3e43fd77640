"""Inputs whose rows are not simply the values of their fields."""

from dataclasses import replace

from werkzeug.datastructures import MultiDict

from solander.content.edits import Typed
from solander.content.keeping import entries_of
from solander.content.uploads import receive_whole
from solander.errors import SolanderError
from solander.site.deposit.offers import Offer, qualified_fields
from solander.store.records import File, Value

from ...editor.filesets import closed_like
from ...editor.parts import Posted
from ...editor.rows import Cells, EntryRow
from ..steps import Uploads
from .inputs import Columns, InputSet
from .plan import Plan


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

    def _files(self) -> dict[str, File]:
        """The same bytes may be in the deposit twice. Ours is then the one that we described."""
        own = self.journey.work.written.get(self.offer.name, {}).get("@files", ())
        found: dict[str, File] = {}
        for file in (file for file in self.journey.record.files if _mark(file) in own):
            if _mark(file) not in found or file.first("dc.description") == self.inputs[0].label:
                found[_mark(file)] = file
        return found

    def entries(self) -> list[Cells]:
        self._known, self._on_page = self._files(), MultiDict[str, str]()
        return [{self.inputs[0].key: Typed(f.name, "", mark)} for mark, f in self._known.items()]

    def read(self, posted: Posted, uploads: Uploads) -> None:
        several, self._on_page = self.offer.spec.repeatable, posted
        sent = [upload for upload in uploads.getlist(self.picker.name) if upload.filename]
        for upload in sent if several else sent[:1]:
            bundle = "_".join(self.first.option("bundle").split()) or "ORIGINAL"
            described = {"dc.description": (Value(self.label),)}
            try:
                file = receive_whole(upload.filename or "", upload.stream, bundle, described)
            except SolanderError as error:
                self.refusals.append(f"{self.label}: {error}")
                continue
            self._known[_mark(file)] = closed_like(file, () if several else self._files().values())
            kept = [
                row for row in self.rows if row.controls[self.key].typed.authority != _mark(file)
            ]
            row = self.row(None, {self.key: Typed(file.name, "", _mark(file))})
            self.rows = [*kept, row] if several else [row]

    def act(self, verb: str, key: str, index: int | None, argument: str) -> None:
        """A button means the file that stood beside it, so a second click removes no other."""
        marks = [row.controls[key].typed.authority for row in self.rows]
        meant = self._on_page.get(f"{key}-{index}-authority", "")
        if verb in ("remove", "up", "down") and meant in marks:
            super().act(verb, key, marks.index(meant), argument)
        elif verb == "add":
            self.picker.focus = True

    def columns(self) -> Columns:
        """Its files take the places that they had among the others, and new ones come last."""
        marks = [row.controls[self.key].typed.authority for row in self.rows]
        mine, owned = [self._known[mark] for mark in marks], list(self._files().values())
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


class AnchoredSet(InputSet):
    """A group whose parent is read-only. Its entries stay as they are, and only members change."""

    is_movable = False

    def entries(self) -> list[Cells]:
        held = {field: tuple(values) for field, values in self.held.items()}
        entries = entries_of(held, self.offer.fields)
        self._count = len(entries)
        return [{w.key: Typed.of(entry[w.field]) for w in self.inputs} for entry in entries]

    def never_none(self) -> None:
        self.rows = self.rows[: self._count]

    def read(self, posted: Posted, uploads: Uploads) -> None:
        stored = self.rows
        super().read(posted, uploads)
        self.rows += stored[len(self.rows) :]

    def filled(self) -> list[EntryRow]:
        return self.rows

    def place_of(self, row: EntryRow) -> int | None:
        return next(place for place, one in enumerate(self.rows) if one is row)

    def validate(self) -> None:
        for row in self.rows:
            self.judge_row(row)

    def needs_parent(self, row: EntryRow) -> bool:
        return False


def kind_of(offer: Offer, plan: Plan) -> type[InputSet]:
    if offer.members and offer.is_editable and offer.members[0].state == "read-only":
        return AnchoredSet
    if offer.spec.widget == "qualifier" and qualified_fields(plan.journey.shelf, offer.spec):
        return QualifiedSet
    return AttachmentSet if offer.spec.widget == "file" else InputSet
