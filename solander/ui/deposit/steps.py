"""Steps: what a deposit's process is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeVar

from markupsafe import Markup
from werkzeug.datastructures import FileStorage, MultiDict

from solander.messages import _
from solander.registry import Option, Registry
from solander.registry.names import owners
from solander.site.components import step_types
from solander.site.deposit.types import StepSpec

from ..markup import tag
from ..templates import render

if TYPE_CHECKING:
    from .journey import Journey

Posted = MultiDict[str, str]
Uploads = MultiDict[str, FileStorage]


class Problem(NamedTuple):
    id: str  # of the input to go to, if there is one
    text: str


class Step:
    """Name a `template`, which is given `step`, `page` and `problems`, or override `draw`.

    It stands inside the wizard's form. Pages count from 0. Change the deposit through `journey`.
    """

    template: ClassVar[str] = ""
    overview: ClassVar[bool] = False  # reviewers get it even where they may not edit it
    writes: ClassVar[tuple[str, ...]] = ()  # metadata fields; their values are no leftovers

    def __init__(self, journey: "Journey", name: str, spec: StepSpec) -> None:
        self.journey, self.name, self.spec = journey, name, spec
        self.heading = journey.text(spec.heading)

    def option(self, name: str) -> Any:
        declared = steps[self.spec.type].options
        return next(one for one in declared if one.name == name).value_in(self.spec.options)

    def pages(self) -> Sequence[str]:
        """The heading of each. With none at all, `run` is called instead."""
        return [self.heading]

    def topics(self, page: int) -> Sequence[str]:
        """Where pages can shift: a word for each thing on this one, to tell if it was seen."""
        return ()

    def run(self) -> None:
        """Once, when a step without a page is reached. Other writers wait for it: be quick."""

    def before(self, page: int) -> None:
        """Each time, before the page is shown."""

    def draw(self, page: int, problems: Sequence[Problem]) -> str:
        return render(self.template, step=self, page=page, problems=problems)

    def read(self, page: int, posted: Posted, uploads: Uploads) -> None:
        """Keeps what was sent, right or wrong. It is called while the depositor types, too."""

    def act(self, page: int, command: str) -> None:
        """After `read`, for a button of its own with name="do". The page is then shown again."""

    def problems(self, page: int) -> Sequence[Problem]:
        """What keeps the deposit from going on. It is asked again before the deposit is sent."""
        return ()

    def after(self, page: int) -> None:
        """When the page has been sent with Next and has no problems, or else before submitting."""

    def summary(self, page: int) -> str:
        """The page's part of the verify page."""
        return ""


def answers(*rows: tuple[str, str]) -> Markup:
    """Labels and texts, for a `summary`."""
    return render("components/steps/answers.html", rows=rows)


def broken_notice() -> Markup:
    text = _(
        "This step is out of order. The fault has been logged, and the rest of your"
        " deposit is safe."
    )
    return tag("p", text, class_="notice notice-error", data_failed="true")


class BrokenStep(Step):
    def draw(self, page: int, problems: Sequence[Problem]) -> str:
        return broken_notice()


def note_failure(spec: StepSpec, error: Exception) -> None:
    owner = steps.owner(spec.type) if spec.type in steps else ""
    owners.note_fault(owner, f"The step {spec.type!r}", error)


@dataclass(frozen=True)
class StepType:
    cls: type[Step]
    label: str
    options: tuple[Option, ...]


steps: Registry[StepType] = step_types

StepClass = TypeVar("StepClass", bound=type[Step])


def step(
    name: str, *, label: str = "", options: Sequence[Option] = (), replace: bool = False
) -> Callable[[StepClass], StepClass]:
    def register(cls: StepClass) -> StepClass:
        steps.add(name, StepType(cls, label or name, tuple(options)), replace=replace)
        return cls

    return register
