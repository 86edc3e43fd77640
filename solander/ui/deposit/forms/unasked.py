"""What must be seen to before submitting, though no page asks for it."""

from collections.abc import Iterator

from solander.content.edits import Typed
from solander.messages import _
from solander.site.deposit.types import Input

from ...editor.widgets import widget_of
from ..journey import Journey
from ..leftovers import leftovers
from ..steps import Problem
from .plan import Plan
from .writing import fill_defaults


def fill_fixed(journey: Journey) -> None:
    """Defaults that nobody types. Their page may have been passed before they came to be on it."""
    plan = Plan(journey)
    fill_defaults(plan, [offer for offer in plan.offers if not offer.is_editable])


def faulty_leftovers(journey: Journey) -> list[Problem]:
    """A page is saved right or wrong, so each is judged by the input that it was typed in."""
    found = []
    for field, values in leftovers(journey).items():
        for value in values:
            specs = _typed_in(journey, field, value.text)
            widgets = [widget_of(journey.scene, spec, field, key="") for spec in specs]
            errors = [widget.judge(Typed.of(value)) for widget in widgets]
            if errors and all(errors):
                remedy = _("Remove “%(text)s” under “Also kept”.", text=value.text[:60])
                found.append(Problem("leftovers", f"{widgets[0].label}: {errors[0]} {remedy}"))
    return found


def _typed_in(journey: Journey, field: str, text: str) -> Iterator[Input]:
    for name, written in journey.work.written.items():
        if name and text in written.get(field, ()):
            yield from _parts(journey, name, field, ())


def _parts(journey: Journey, name: str, field: str, groups: tuple[str, ...]) -> Iterator[Input]:
    spec = None if name in groups else journey.shelf.input(name)
    if spec and spec.widget == "group":
        for member in spec.members:
            yield from _parts(journey, member, field, (*groups, name))
    elif spec and spec.widget not in ("file", "hidden") and (not groups or spec.metadata == field):
        yield spec
