"""A step for testing the wizard itself."""

from typing import ClassVar

import pytest

from solander.addon import Markup, Option, Problem, Step, step
from solander.site.deposit.types import StepSpec
from solander.ui.deposit.steps import steps


class Line(Step):
    """One input a page, `text`, for each of the option `fields`. It logs its calls."""

    calls: ClassVar[list] = []

    def _called(self, method, *page):
        self.calls.append(" ".join(map(str, (self.name, method, *page))))
        if self.option("fails") == method:
            self.journey.note("half", "done")
            raise RuntimeError("secret cause")

    def _text(self, page):
        return "".join(self.journey.texts(self.option("fields")[page]))

    def pages(self):
        if self.option("fails") == "pages":
            raise RuntimeError("secret cause")
        return [
            self.heading and f"{self.heading} {n + 1}" for n in range(len(self.option("fields")))
        ]

    def run(self):
        self._called("run")

    def before(self, page):
        self._called("before", page)

    def draw(self, page, problems):
        self._called("draw", page)
        return Markup('<label>Text <input id="text" name="text" value="{}"></label>').format(
            self._text(page)
        )

    def read(self, page, posted, uploads):
        self._called("read", page)
        self.journey.set(self.option("fields")[page], filter(None, [posted.get("text")]))

    def act(self, page, command):
        self._called("act", page)

    def problems(self, page):
        self._called("problems", page)
        return [] if self._text(page) else [Problem("text", "Fill it in.")]

    def after(self, page):
        self._called("after", page)

    def summary(self, page):
        self._called("summary", page)
        return self._text(page)


@pytest.fixture
def calls(flask_app):
    step("line", label="A line", options=[Option("fields", (), ""), Option("fails", "", "")])(Line)
    Line.calls.clear()
    yield Line.calls
    steps.remove("line")


def line(*fields, heading="Line", fails="", **spec):
    return StepSpec("line", heading, options={"fields": fields, "fails": fails}, **spec)


def of_kind(calls, *methods):
    return [call for call in calls if call.split()[1] in methods]
