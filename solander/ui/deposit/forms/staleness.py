"""Tells what a page has changed from what it merely still shows, as a second tab does."""

import hashlib
import json

from ...editor.parts import Posted
from ..journey import Journey
from .inputs import InputSet

NOTE = "wizard-typed"
REMEMBERED = 10  # drawings of pages


def _digest(content: object) -> str:
    return hashlib.sha256(repr(content).encode()).hexdigest()[:10]


def mark_of(one: InputSet) -> str:
    """Of the values in its rows."""
    return _digest([[control.typed for control in row.controls.values()] for row in one.filled()])


class Baseline:
    """What one drawing of a page had in each input: as drawn, and then as it last sent it."""

    def __init__(self, journey: Journey, posted: Posted) -> None:
        self.journey, self.drawing = journey, _digest(posted.get("wizard-seal"))
        self.drawn = dict(one.partition(":")[::2] for one in posted.get("drawn", "").split())

    def _noted(self) -> dict[str, dict[str, str]]:
        return dict(json.loads(self.journey.work.notes.get(NOTE, "{}")))

    def is_unchanged(self, one: InputSet) -> bool:
        marks = self.drawn | self._noted().get(self.drawing, {})
        return marks.get(one.key) == mark_of(one)

    def move(self, one: InputSet) -> None:
        if one.key in self.drawn and not self.is_unchanged(one):
            noted = self._noted()
            noted[self.drawing] = noted.pop(self.drawing, {}) | {one.key: mark_of(one)}
            self.journey.note(NOTE, json.dumps(dict(list(noted.items())[-REMEMBERED:])))
