"""Steps: the pages of a deposit."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, TypeVar

from solander.registry import Option, OptionValue, Registry

from .scene import Scene
from .templates import render


class Step:
    """Name a `template`, which is given `step`, or override `draw`."""

    template: ClassVar[str] = ""

    def __init__(self, scene: Scene, options: Mapping[str, OptionValue]) -> None:
        self.scene, self.item, self.options = scene, scene.item, options

    def draw(self) -> str:
        return render(self.template, step=self)

    def problems(self) -> Sequence[str]:
        """What keeps the deposit from being complete."""
        return ()


@dataclass(frozen=True)
class StepType:
    cls: type[Step]
    label: str
    options: tuple[Option, ...]


steps: Registry[StepType] = Registry("step")

StepClass = TypeVar("StepClass", bound=type[Step])


def step(
    name: str, *, label: str = "", options: Sequence[Option] = (), replace: bool = False
) -> Callable[[StepClass], StepClass]:
    def register(cls: StepClass) -> StepClass:
        steps.add(name, StepType(cls, label or name, tuple(options)), replace=replace)
        return cls

    return register
