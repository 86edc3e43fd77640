"""All that was entered, each step's part by itself, and what no form asks for any more."""

import hashlib

from solander.addon import (
    N_,
    Duplicate,
    Markup,
    Step,
    Stop,
    Value,
    leftovers,
    likely_duplicates,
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

    def leftovers(self) -> list[tuple[str, list[tuple[str, str]]]]:
        name = self.journey.scene.labels.field_name
        return [
            (name(field), [(_mark(field, one), one.text) for one in values])
            for field, values in leftovers(self.journey).items()
        ]

    def act(self, page: int, command: str) -> None:
        for field, values in leftovers(self.journey).items():
            for value in values:
                if command == f"remove:{_mark(field, value)}":
                    self.journey.remove(field, value)
                    self.removed = value.text
                    return
