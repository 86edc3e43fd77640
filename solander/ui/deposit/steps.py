"""Steps: what a deposit's process is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeVar

from werkzeug.datastructures import FileStorage, MultiDict

from solander.registry import Option, Registry
from solander.site.deposit.types import StepSpec

from ..templates import render

if TYPE_CHECKING:
    from .journey import Journey

Uploads = MultiDict[str, FileStorage]


class Problem(NamedTuple):
    id: str  # of the input to go to, if there is one
    text: str


class Step:
    """Name a `template`, which is given `step`, `page` and `problems`, or override `draw`.

    It stands inside the wizard's form. Pages count from 0. Change the deposit through `journey`.
    """

    template: ClassVar[str] = ""

    def __init__(self, journey: "Journey", name: str, spec: StepSpec) -> None:
        self.journey, self.name, self.spec = journey, name, spec
        self.heading = journey.text(spec.heading)

    def option(self, name: str) -> Any:
        declared = steps[self.spec.type].options
        return next(one for one in declared if one.name == name).value_in(self.spec.options)

    def pages(self) -> Sequence[str]:
        """The heading of each. With none at all, `run` is called instead."""
        return [self.heading]

    def run(self) -> None:
        """Once, when a step without a page is reached."""

    def before(self, page: int) -> None:
        """Each time, before the page is shown."""

    def draw(self, page: int, problems: Sequence[Problem]) -> str:
        return render(self.template, step=self, page=page, problems=problems)

    def read(self, page: int, posted: MultiDict[str, str], uploads: Uploads) -> None:
        """Keeps what was sent, right or wrong. It is called while the depositor types, too."""

    def act(self, page: int, command: str) -> None:
        """After `read`, for a button of its own with name="do". The page is then shown again."""

    def problems(self, page: int) -> Sequence[Problem]:
        """What keeps the deposit from going on. It is asked again before the deposit is sent."""
        return ()

    def after(self, page: int) -> None:
        """When the page has been sent with Next, and has no problems."""

    def summary(self, page: int) -> str:
        """The page's part of the verify page."""
        return ""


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
