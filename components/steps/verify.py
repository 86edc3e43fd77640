"""All that was entered, each step's part by itself, and what no form asks for any more."""

import hashlib
from collections.abc import Sequence
from functools import partial

from solander.addon import (
    N_,
    Duplicate,
    Kept,
    Markup,
    Problem,
    Step,
    Stop,
    Value,
    leftovers,
    likely_duplicates,
    other_leftovers,
    step,
)


def _mark(field: str, value: Value) -> str:
    """Not its position, or a second click would remove the next value."""
    return hashlib.sha256(f"{field} {value.language} {value.text}".encode()).hexdigest()[:16]


@step("verify", label=N_("Verify"))
class Verify(Step):
    template = "components/steps/verify.html"
    overview = True
    removed = ""

    def duplicates(self) -> list[Duplicate]:
        return likely_duplicates(self.journey.gate, self.journey.record)

    def parts(self) -> list[tuple[Stop, Markup]]:
        return [(stop, text) for stop in self.journey.stops() if (text := stop.summary())]

    def may_open(self, stop: Stop) -> bool:
        journey = self.journey
        return journey.may_edit(stop.step.name) and (
            journey.reviewing or stop.key in journey.work.reached
        )

    def kept(self) -> list[Kept]:
        journey, name = self.journey, self.journey.scene.labels.field_name
        values = (
            Kept(name(field), _mark(field, one), one.text, partial(journey.remove, field, one))
            for field, some in leftovers(journey).items()
            for one in some
        )
        return [*values, *other_leftovers(journey)]

    def act(self, page: int, command: str) -> None:
        one = next((one for one in self.kept() if command == f"remove:{one.mark}"), None)
        if one and self.journey.may_edit(self.name):
            one.remove()
            self.removed = one.text

    def problems(self, page: int) -> Sequence[Problem]:
        faulty = (one for one in other_leftovers(self.journey) if one.error)
        return [Problem(f"kept-{one.mark}", f"{one.text}. {one.error}") for one in faulty]
