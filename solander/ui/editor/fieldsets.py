"""The part of a form for one field or one nested group: rows to add, remove and move."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from solander.access.levels import offered_levels
from solander.content.edits import EntryEdit, FieldsEdit, Typed, shown_entries
from solander.content.validation import clean_text
from solander.messages import _
from solander.site.components import renderings
from solander.site.layout.types import Field
from solander.store.records import ENTITY_FIELD, TITLE_FIELD

from ..changes import describe_value
from ..language import is_language_tag
from ..scene import Scene
from .parts import Part, Posted, number
from .widgets import Control, Widget, widgets


@dataclass
class EntryRow:
    origin: int | None
    controls: dict[str, Control]
    levels: dict[str, int]  # of the fields that offer a choice


def widget_for(scene: Scene, field: Field, label: str) -> Widget:
    """A field that links gets the linking input. For others the rendering knows best."""
    info = scene.site.schema.field(field.metadata)
    rendering = renderings.get(field.rendering.partition(".")[0])
    wishes = ("link" if info.links else "", rendering.widget if rendering else "", info.widget)
    name = (
        "entity"
        if field.metadata == ENTITY_FIELD
        else next((w for w in wishes if w in widgets), "text")
    )
    return widgets[name](
        scene, field.metadata, label or scene.labels.field_name(field.metadata), field.subtype
    )


class FieldSet(Part):
    def __init__(self, scene: Scene, prefix: str, label: str, inputs: Sequence[Widget]) -> None:
        super().__init__(inputs[0].field)
        self.item, self.prefix, self.label = scene.item, prefix, label
        self.widgets = {widget.field: widget for widget in inputs}
        choices = {f: offered_levels(scene.site, scene.item.entity, f) for f in self.widgets}
        self.levels = {field: offered for field, offered in choices.items() if offered}
        self.repeatable = self.key != ENTITY_FIELD
        self.focus_add = False
        self.moved: tuple[str, int] | None = None  # the focus stays on the button that moved a row
        entries = self._stored = shown_entries(self.item.metadata, list(self.widgets))
        self.rows = [
            self._row(n, {f: Typed.of(v) for f, v in entry.items()})
            for n, entry in enumerate(entries)
        ]
        self.rows = self.rows or [self._row(None, {})]
        if not self.item.revision:  # nothing of a new item is stored yet
            self.rows[0].origin = None

    def _row(self, origin: int | None, cells: dict[str, Typed]) -> EntryRow:
        controls = {name: Control("", "", cells.get(name, Typed())) for name in self.widgets}
        return EntryRow(origin, controls, {f: self._level(f, origin) for f in self.levels})

    def _level(self, field: str, origin: int | None) -> int:
        known = origin is not None and origin < len(self._stored)
        return self._stored[origin or 0][field].level if known else 0

    def numbered(self) -> Iterator[tuple[int, EntryRow]]:
        """The rows as they are drawn, which is when their inputs get names."""
        for index, row in enumerate(self.rows):
            for field, control in row.controls.items():
                control.name = f"{field}-{index}"
                control.id = f"{self.prefix}-{control.name}".replace(".", "_")
            yield index, row

    def read(self, posted: Posted) -> bool:
        """False if the form that was sent did not have exactly this part."""
        if " ".join(self.widgets) not in posted.getlist("set"):
            return False
        origins = posted.getlist(f"{self.key}-origin")
        self.rows = [
            self._row(
                number(origin),
                {f: w.read(_typed(posted, f"{f}-{index}")) for f, w in self.widgets.items()},
            )
            for index, origin in enumerate(origins)
        ]
        for index, row in enumerate(self.rows):
            sent = {f: number(posted.get(f"{f}-{index}-level")) for f in self.levels}
            row.levels = {f: n for f, n in sent.items() if n is not None and n in self.levels[f]}
        if self.read_choice(posted):
            self.show_rival()
        return True

    def is_restricted(self, field: str, row: EntryRow) -> bool:
        return self._level(field, row.origin) > 0

    def level(self, field: str, row: EntryRow) -> int:
        return row.levels.get(field, self._level(field, row.origin))

    def show_rival(self) -> None:
        entries = shown_entries(self.item.metadata, list(self.widgets))
        self.rival = [
            " · ".join(describe_value(v) for v in entry.values() if not v.is_gap)
            for entry in entries
        ]

    def mine(self) -> list[str]:
        rows = ([control.typed.text for control in row.controls.values()] for row in self.rows)
        return [" · ".join(filter(None, texts)) for texts in rows if any(texts)]

    def act(self, verb: str, field: str, index: int, argument: str) -> None:
        if verb == "add":
            self.rows.append(self._row(None, {}))
            self._focus(len(self.rows) - 1)
        elif not 0 <= index < len(self.rows):
            return
        elif verb == "remove":
            self._remove(index)
        elif verb in ("up", "down"):
            other = min(max(index + (1 if verb == "down" else -1), 0), len(self.rows) - 1)
            self.rows.insert(other, self.rows.pop(index))
            self.moved = (verb, other)
        else:
            self._link(verb, self.widgets[field], self.rows[index].controls[field], argument)

    def _remove(self, index: int) -> None:
        del self.rows[index]
        if self.rows:
            self._focus(min(index, len(self.rows) - 1))
        self.focus_add = not self.rows

    def _focus(self, index: int) -> None:
        self.rows[index].controls[self.key].focus = True

    def _link(self, verb: str, widget: Widget, control: Control, argument: str) -> None:
        control.focus = True
        if verb == "find":
            control.suggestions = widget.suggest(control.typed.text)
        elif verb == "unlink":
            control.typed = replace(control.typed, authority="")
        elif verb == "link":
            authority, _space, text = argument.partition(" ")
            control.typed = Typed(clean_text(text), "", authority)

    def validate(self) -> bool:
        """Values that the item already has are not judged again."""
        for field, widget in self.widgets.items():
            stored = set(map(Typed.of, self.item.metadata.get(field, ())))
            for control in (row.controls[field] for row in self.rows):
                if control.typed.text and control.typed not in stored:
                    control.error = widget.check(control.typed) or _language_error(control.typed)
        for row in self.rows:
            first, *others = row.controls.values()
            if (
                row.origin is None
                and not first.typed.text
                and any(other.typed.text for other in others)
            ):
                first.error = _("Fill this in too, or empty the rest of the entry.")
        if (
            self.key == TITLE_FIELD
            and not self.mine()
            and (self.item.title or not self.item.revision)
        ):
            self.rows = self.rows or [self._row(None, {})]
            self.rows[0].controls[TITLE_FIELD].error = _("An item needs a title.")
        return not self.problems()

    def problems(self) -> list[tuple[str, str]]:
        """The id to go to, and the words, of each error."""
        return [
            (control.id, f"{self.widgets[field].label}: {control.error}")
            for _index, row in self.numbered()
            for field, control in row.controls.items()
            if control.error
        ]

    def edit(self) -> FieldsEdit:
        entries = [
            EntryEdit(row.origin, {f: c.typed for f, c in row.controls.items()}, row.levels)
            for row in self.rows
        ]
        return FieldsEdit(tuple(self.widgets), entries)


def _typed(posted: Posted, name: str) -> Typed:
    text, language, authority = (
        clean_text(posted.get(name + end, "")) for end in ("", "-language", "-authority")
    )
    return Typed(text, language, authority) if text else Typed()


def _language_error(typed: Typed) -> str:
    if typed.language in ("", "*") or is_language_tag(typed.language):
        return ""
    return _("“%(text)s” is not a language code such as en or pt_BR.", text=typed.language)
