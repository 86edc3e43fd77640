"""Widgets: the inputs of edit forms."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, TypeVar

from markupsafe import Markup

from solander.content.edits import Typed
from solander.registry import Registry

from ..scene import Scene
from ..templates import render


@dataclass
class Control:
    """One input on the page, and its state."""

    name: str
    id: str
    typed: Typed
    error: str = ""
    focus: bool = False
    suggestions: list["Suggestion"] | None = None


@dataclass(frozen=True)
class Suggestion:
    authority: str
    text: str
    detail: str = ""


@dataclass
class Widget:
    """Edits the values of one field. Its `template` is given `widget` and `control`."""

    template: ClassVar[str] = ""
    has_language: ClassVar[bool] = False
    edits_authority: ClassVar[bool] = False  # otherwise the form carries it along

    scene: Scene
    field: str
    label: str
    argument: str = ""  # the sub-type of the field's rendering, such as the name of a value list

    def draw(self, control: Control) -> Markup:
        return render(self.template, widget=self, control=control)

    def read(self, typed: Typed) -> Typed:
        """A chance to tidy what was sent."""
        return typed

    def check(self, typed: Typed) -> str:
        """What is wrong with a new or changed value, if anything."""
        return ""

    def suggest(self, text: str) -> list[Suggestion]:
        return []


widgets: Registry[type[Widget]] = Registry("widget")

WidgetClass = TypeVar("WidgetClass", bound=type[Widget])


def widget(name: str, *, replace: bool = False) -> Callable[[WidgetClass], WidgetClass]:
    def register(cls: WidgetClass) -> WidgetClass:
        widgets.add(name, cls, replace=replace)
        return cls

    return register
