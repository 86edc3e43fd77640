"""Widgets: the inputs of deposit forms and edit forms."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, TypeVar
from urllib.parse import quote, urlencode

from markupsafe import Markup

from solander.content.edits import Typed
from solander.messages import _
from solander.registry import Option, Registry
from solander.site.components import widget_types
from solander.site.deposit.types import Input, Text
from solander.site.deposit.validators import complaint
from solander.store.records import Value

from ..markup import sanitised
from ..scene import Scene
from ..templates import render
from .choices import Choices, choices_for, translated, translated_html

PLAIN = Input()


@dataclass
class Control:
    """One input on the page, and its state."""

    name: str
    id: str
    typed: Typed
    error: str = ""
    focus: bool = False
    suggestions: list["Suggestion"] | None = None
    label: str = ""
    hints: str = ""  # the ids of what describes it
    required: bool = False

    @property
    def row(self) -> str:
        return self.name.rpartition("-")[2]


@dataclass(frozen=True)
class Suggestion:
    """One without `text` cannot be chosen: it is a note, or only leads to its `branch`."""

    authority: str
    text: str
    detail: str = ""
    label: str = ""  # shown in place of the text
    branch: str | None = None  # what `Widget.browse` is given to go on from it


@dataclass
class Widget:
    """Edits the values of one field. Its `template` is given `widget` and `control`.

    One with a `picker` gathers several values: that template is drawn once, after them, in place
    of the Add button. It is also given `chosen`, their texts, and sends new ones as `control.name`.
    """

    template: ClassVar[str] = ""
    picker: ClassVar[str] = ""
    single: ClassVar[str] = ""  # the widget that stands in for it where a row has just one value
    options: ClassVar[tuple[Option, ...]] = ()
    name: ClassVar[str] = ""
    has_language: ClassVar[bool] = False
    edits_authority: ClassVar[bool] = False  # otherwise the form carries it along

    scene: Scene
    field: str
    label: str  # on the class: what the form designer calls the widget
    argument: str = ""  # the sub-type of the field's rendering, such as the name of a value list
    spec: Input = PLAIN
    key: str = ""  # what its inputs' names begin with
    only: tuple[str, ...] = ()  # for one that chooses among fields: those that this form may write

    def __post_init__(self) -> None:
        self.key = self.key or self.field

    @property
    def labels_itself(self) -> bool:
        """True for one that has no one input for a <label>. It can use `control.label`."""
        return False

    def draw(self, control: Control) -> Markup:
        return render(self.template, widget=self, control=control)

    def draw_picker(self, control: Control, chosen: Sequence[str]) -> Markup:
        return render(self.picker, widget=self, control=control, chosen=chosen)

    def read(self, typed: Typed) -> Typed:
        """A chance to tidy a new or changed value."""
        return typed

    def split(self, text: str) -> list[str]:
        """The values in one text that its picker sent."""
        return [text]

    def check(self, typed: Typed) -> str:
        """What is wrong with a new or changed value, if anything."""
        return ""

    def suggest(self, text: str) -> list[Suggestion]:
        return []

    def browse(self, branch: str) -> list[Suggestion]:
        return []

    def show(self, value: Value) -> str:
        """In a summary, and where it cannot be changed."""
        return value.text

    def show_text(self, text: str) -> str:
        return self.show(Value(text))

    def option(self, name: str) -> Any:
        declared = next(one for one in self.options if one.name == name)
        try:
            return declared.value_in(self.spec.options)
        except ValueError:
            return declared.default

    def words(self, text: Text) -> str:
        return translated(self.scene.labels, self.scene.language.code, text)

    @cached_property
    def hint(self) -> Markup:
        return sanitised(
            translated_html(self.scene.labels, self.scene.language.code, self.spec.hint)
        )

    @cached_property
    def listed(self) -> Choices:
        return choices_for(self.scene, self.spec.vocabulary or self.spec.choices or self.argument)

    @cached_property
    def languages(self) -> Choices:
        return choices_for(self.scene, self.spec.language_list)

    def suggestions_url(self, control: Control) -> str:
        query = {"widget": self.name, "key": self.key, "list": self.listed.name}
        query["place"] = self.scene.item.collection
        return f"/suggestions/{quote(self.field)}/{control.row}?{urlencode(query)}"

    def judge(self, typed: Typed) -> str:
        """Its own check, then the field's validators."""
        if error := self.check(typed):
            return error
        for check in self.spec.checks:
            if error := complaint(check.name, check.argument, typed.text):
                return self.words(check.message) or error
        return ""

    @property
    def warning(self) -> str:
        return self.words(self.spec.warning) or _("This is required.")


widgets: Registry[type[Widget]] = widget_types

WidgetClass = TypeVar("WidgetClass", bound=type[Widget])


def widget(
    name: str, *, label: str = "", options: Sequence[Option] = (), replace: bool = False
) -> Callable[[WidgetClass], WidgetClass]:
    def register(cls: WidgetClass) -> WidgetClass:
        cls.name, cls.label, cls.options = name, label or name, tuple(options) or cls.options
        widgets.add(name, cls, replace=replace)
        return cls

    return register


def widget_of(
    scene: Scene, spec: Input, field: str, *, key: str = "", label: str = "", single: bool = False
) -> Widget:
    """An input's widget. An unknown one is drawn as text, and text with a list suggests from it."""
    cls = widgets.get(spec.widget) or widgets["text"]
    if single and cls.single:
        cls = widgets[cls.single]
    if (spec.vocabulary and cls.name in ("text", "code", "textarea", "name", "link")) or (
        spec.choices and cls.name in ("text", "code") and spec.widget != "qualifier"
    ):
        cls = widgets["vocabulary"]
    made = cls(scene, field, label, spec=spec, key=key)
    made.label = label or made.words(spec.label) or scene.labels.field_name(field)
    return made
