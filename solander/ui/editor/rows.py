"""Rows of inputs to add, remove and move: what deposit forms and edit forms share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from urllib.parse import unquote

from solander.content.edits import Typed
from solander.content.validation import clean_text
from solander.messages import _

from ..language import is_language_tag
from .parts import Part, Posted, number
from .widgets import Control, Widget

Cells = dict[str, Typed]  # by the key of each widget


@dataclass
class EntryRow:
    origin: int | None
    controls: dict[str, Control]
    levels: dict[str, int] = field(default_factory=dict)  # of the fields that offer a choice

    @property
    def is_empty(self) -> bool:
        return not any(control.typed.text for control in self.controls.values())


class Rows(Part):
    """For one field, or for the members of one nested group."""

    is_movable = True  # or else its rows can be neither moved nor removed

    def __init__(
        self, prefix: str, label: str, inputs: Sequence[Widget], entries: Sequence[Cells]
    ) -> None:
        super().__init__(inputs[0].key)
        self.prefix, self.label, self.first = prefix, label, inputs[0]
        self.id = f"{prefix}-{self.key}".replace(".", "_")
        self.widgets = {widget.key: widget for widget in inputs}
        self.head = (
            self.first
        )  # whose hint and requirement stand for the whole; a group has its own
        self.is_group = len(inputs) > 1
        self.repeatable = True
        self.translatable = False  # not repeatable, but takes one value in each language
        self.focus_add = False
        self.moved: tuple[str, int] | None = None  # the focus stays on the button that moved a row
        self.known = {(key, t.text, t.authority) for cells in entries for key, t in cells.items()}
        self.picker = Control(f"{self.key}-new", f"{self.id}-new", Typed(), label=label)
        self._picked: list[EntryRow] = []
        self._waiting = ""  # what stood in the picker's own input
        self.rows = [self.row(origin, cells) for origin, cells in enumerate(entries)]
        self.never_none()

    @property
    def gathers(self) -> bool:
        return bool(self.first.picker)

    @property
    def marker(self) -> str:
        """Tells, in what is sent, that the page had exactly this part."""
        return " ".join(self.widgets)

    @property
    def code(self) -> str:
        """The name of its field, for editors."""
        return self.key

    def row(self, origin: int | None, cells: Cells) -> EntryRow:
        typed = {k: cells.get(k, Typed("", w.spec.language)) for k, w in self.widgets.items()}
        return EntryRow(origin, {key: Control("", "", one) for key, one in typed.items()})

    def never_none(self) -> None:
        if not (self.rows or self.gathers):
            self.rows.append(self.row(None, {}))

    def numbered(self) -> Iterator[tuple[int, EntryRow]]:
        """The rows as they are drawn, which is when their inputs get names."""
        self.picker.hints = f"{self.id}-hint" if self.head.hint else ""
        for index, row in enumerate(self.rows):
            for key, control in row.controls.items():
                widget = self.widgets[key]
                control.name = f"{key}-{index}"
                control.id = f"{self.prefix}-{control.name}".replace(".", "_")
                control.label = self.name_of(widget.label, index)
                control.required = widget.spec.required and (self.head.spec.required and not index)
                own = f"{control.id}-note" if widget.hint and widget is not self.head else ""
                control.hints = f"{self.picker.hints} {own}".strip()
            yield index, row

    def name_of(self, label: str, index: int) -> str:
        several = len(self.rows) > 1
        return _("%(name)s %(number)d", name=label, number=index + 1) if several else label

    def chosen(self) -> list[str]:
        return [row.controls[self.key].typed.text for row in self.rows]

    def read_rows(self, posted: Posted) -> None:
        self.rows = [
            self.read_row(posted, index, number(origin))
            for index, origin in enumerate(posted.getlist(f"{self.key}-origin"))
        ]
        self.rows = [row for row in self.rows if not (self.gathers and row.is_empty)]
        for text in posted.getlist(self.picker.name):
            self._picked += self._gather(self.first.split(clean_text(text)))
        waiting = posted.get(f"{self.key}-filter", posted.get(self.picker.name, ""))
        self._waiting = clean_text(waiting)
        if f"{self.key}-filter" in posted:
            self.picker.typed = Typed(self._waiting)

    def read_row(self, posted: Posted, index: int, origin: int | None) -> EntryRow:
        sent = {key: _typed(posted, f"{key}-{index}") for key in self.widgets}
        return self.row(origin, {key: self.tidy(key, typed) for key, typed in sent.items()})

    def tidy(self, key: str, typed: Typed) -> Typed:
        as_it_was = not typed.text or (key, typed.text, typed.authority) in self.known
        return typed if as_it_was else self.widgets[key].read(typed)

    def _gather(self, texts: Sequence[str]) -> list[EntryRow]:
        language, taken = self.first.spec.language, {"", *self.chosen()}
        found = (self.tidy(self.key, Typed(text.strip(), language)) for text in texts)
        new = {typed.text: typed for typed in found if typed.text not in taken}
        rows = [self.row(None, {self.key: typed}) for typed in new.values()]
        self.rows += rows
        return rows

    def act(self, verb: str, key: str, index: int | None, argument: str) -> None:
        if verb == "add" and (self.repeatable or self.translatable) and not self.gathers:
            self.rows.append(self.row(None, {}))
            self._focus(len(self.rows) - 1)
        elif index is None:
            self._pick(verb, argument)
        elif index >= len(self.rows) or (verb in ("remove", "up", "down") and not self.is_movable):
            return
        elif verb == "remove":
            self._remove(index)
        elif verb in ("up", "down"):
            other = min(max(index + (1 if verb == "down" else -1), 0), len(self.rows) - 1)
            self.rows.insert(other, self.rows.pop(index))
            self.moved = (verb, other)
        else:
            self._link(verb, key, self.rows[index].controls[key], argument)

    def _pick(self, verb: str, argument: str) -> None:
        """Text that was typed only to search with is no value."""
        self.picker.focus = True
        if verb in ("find", "link") and self.gathers:
            self.rows = [row for row in self.rows if row not in self._picked]
        if verb == "link" and self.gathers:
            self._gather([clean_text(argument.partition(" ")[2])])
        elif verb == "find":
            self.picker.typed = Typed(self._waiting)
            self.picker.suggestions = self.first.suggest(self._waiting)

    def _remove(self, index: int) -> None:
        del self.rows[index]
        if self.rows and not self.gathers:
            self._focus(min(index, len(self.rows) - 1))
        self.picker.focus = self.focus_add = self.gathers or not self.rows

    def _focus(self, index: int) -> None:
        self.rows[index].controls[self.key].focus = True

    def _link(self, verb: str, key: str, control: Control, argument: str) -> None:
        widget, control.focus = self.widgets[key], True
        if verb == "find":
            control.suggestions = widget.suggest(control.typed.text)
        elif verb == "browse":
            control.suggestions = widget.browse(argument)
        elif verb == "unlink":
            control.typed = replace(control.typed, authority="")
        elif verb == "link":
            authority, _space, text = argument.partition(" ")
            typed = Typed(clean_text(text), widget.spec.language, clean_text(unquote(authority)))
            control.typed = widget.read(typed) if widget.listed else typed

    def is_old(self, key: str, row: EntryRow) -> bool:
        """What is old is not judged again."""
        return False

    def judge(self, key: str, typed: Typed) -> str:
        return self.widgets[key].judge(typed) or _language_error(typed)

    def judge_row(self, row: EntryRow) -> None:
        for key, control in row.controls.items():
            if self.is_old(key, row):
                continue
            if control.typed.text:
                control.error = self.judge(key, control.typed)
            elif self.widgets[key].spec.required:
                control.error = self.widgets[key].warning
            elif key == self.key and self.needs_parent(row):
                control.error = _("Fill this in too, or empty the rest of the entry.")

    def needs_parent(self, row: EntryRow) -> bool:
        return True

    @property
    def is_empty(self) -> bool:
        return all(row.is_empty for row in self.rows)

    def complain(self, message: str, key: str = "") -> None:
        """Of the whole. It stands at the first input, unless that has its own error."""
        self.never_none()
        control = (
            self.rows[0].controls[key or self.key]
            if self.rows and not self.gathers
            else self.picker
        )
        control.error = control.error or message

    def forgive(self) -> None:
        for control in (self.picker, *(c for row in self.rows for c in row.controls.values())):
            control.error = ""

    def problems(self) -> list[tuple[str, str]]:
        """The id to go to, and the words, of each error."""
        found = [
            (self.widgets[key].label, control)
            for _index, row in self.numbered()
            for key, control in row.controls.items()
        ]
        found.append((self.label, self.picker))
        return [(one.id, f"{label}: {one.error}") for label, one in found if one.error]


def _typed(posted: Posted, name: str) -> Typed:
    """The names say how to read it, so a page from before a change of widget still can be.

    Several inputs of one name are parts with a `-joint` between them. An input that still has its
    `-shown` label stands for its `-value`.
    """
    parts = [clean_text(part) for part in posted.getlist(name)]
    while parts and not parts[-1]:
        parts.pop()
    text = clean_text(posted.get(f"{name}-joint", " ").join(parts))
    language, authority, qualifier, shown, value = (
        clean_text(posted.get(f"{name}-{end}", ""))
        for end in ("language", "authority", "qualifier", "shown", "value")
    )
    text = value if value and text == shown else text
    return Typed(text, language, authority if text else "", qualifier)


def _language_error(typed: Typed) -> str:
    if typed.language in ("", "*") or is_language_tag(typed.language):
        return ""
    return _("“%(text)s” is not a language code such as en or pt_BR.", text=typed.language)
