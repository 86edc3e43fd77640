"""Moving through a deposit: which pages are open, and when each step's code runs."""

from collections.abc import Callable
from typing import TypeVar

from markupsafe import Markup, escape
from msgspec.structs import replace
from werkzeug.datastructures import MultiDict

from solander.content.deposits.drafts import BLANK
from solander.errors import Invalid, SolanderError
from solander.messages import _
from solander.site.deposit.types import StepSpec
from solander.store.database import writing

from .forms.unasked import faulty_leftovers, fill_fixed
from .journey import Journey, Stop
from .steps import Problem, Step, Uploads, broken_notice, note_failure

T = TypeVar("T")

PROVENANCE = "dc.description.provenance"
OWED = "wizard-owed:"  # with a page's key, a note: its `after` has not seen what it holds now
SEEN = "wizard-seen:"  # with a step's name, a note: the topics of the pages that were shown


class Wizard:
    """Every call into a step goes through here, so that one that raises spoils only itself."""

    def __init__(self, journey: Journey) -> None:
        self.journey = journey
        self.mishaps: list[Problem] = []  # what steps refused or failed to do in this request

    def plan(self) -> list[Stop | Step]:
        """The viewer's pages, and the steps without one. Any change may give another plan."""
        journey = self.journey
        plan: list[Stop | Step] = []
        for step in journey.steps():
            if step.overview or journey.may_edit(step.name):
                plan += journey.stops_of(step) or [step]
        if not any(isinstance(part, Stop) for part in plan):  # there must be a page to submit on
            plan[:0] = journey.stops_of(journey.make("verify", StepSpec("verify")))
        elif not any(map(_verifies, plan)) and not journey.reviewing and faulty_leftovers(journey):
            plan += journey.stops_of(journey.make("verify", StepSpec("verify")))  # to remove them
        return plan

    def stops(self) -> list[Stop]:
        return [part for part in self.plan() if isinstance(part, Stop)]

    def open_stops(self, stops: list[Stop]) -> list[Stop]:
        """Up to the furthest that was reached, so also pages that a new version has put before."""
        if self.journey.reviewing:
            return stops
        reached = self.journey.work.reached
        return stops[: max((n for n, s in enumerate(stops) if s.key in reached), default=0) + 1]

    def find(self, key: str) -> Stop | None:
        return next((stop for stop in self.open_stops(self.stops()) if stop.key == key), None)

    def resume(self) -> Stop:
        stops, work = self.open_stops(self.stops()), self.journey.work
        just_returned = self.journey.deposit.verdict and work.at in ("", stops[-1].key)
        if self.journey.reviewing or just_returned:
            return stops[0]
        unseen = (stop for stop in stops if not self._was_seen(stop))
        return next((stop for stop in stops if stop.key == work.at), next(unseen, stops[-1]))

    def advance(self, key: str) -> Stop | None:
        """Reaches the page after this one, by way of any steps without a page. None at the end."""
        while True:
            plan = self.plan()
            rest = plan[_position(plan, key) + 1 :]
            following = next((part for part in rest if isinstance(part, Stop)), None)
            if following is None:
                return None
            if not self._run_one(plan[: _position(plan, following.key)]):
                self._reach(following.key, owed=True)
                return following

    def arrive(self, key: str) -> Stop | None:
        """Makes a page ready to be shown. None if it is not, or no longer, open."""
        if self.find(key) is None:
            return None
        while self._run_one((plan := self.plan())[: max(_position(plan, key), 0)]):
            pass
        stop = self.find(key)
        if stop:
            self._reach(key, owed=True)
            if not self.journey.reviewing:
                self.journey.work = replace(self.journey.work, at=key)
            self.prepare(stop)
        return stop

    def prepare(self, stop: Stop) -> None:
        self._guard(stop.step, lambda: stop.step.before(stop.page), None)
        if not self.journey.reviewing and (topics := self._topics(stop)):
            self.journey.note(SEEN + stop.step.name, " ".join(sorted(self._seen(stop) | topics)))

    def _topics(self, stop: Stop) -> set[str]:
        return self._guard(stop.step, lambda: set(stop.step.topics(stop.page)), set())

    def _seen(self, stop: Stop) -> set[str]:
        return set(self.journey.work.notes.get(SEEN + stop.step.name, "").split())

    def _was_seen(self, stop: Stop) -> bool:
        """Its key is only its position, which another page may have had."""
        if stop.key not in self.journey.work.reached:
            return False
        seen = self._seen(stop)
        topics = self._topics(stop) if seen else set()
        return not topics or bool(topics & seen)

    def read(self, stop: Stop, posted: MultiDict[str, str], uploads: Uploads) -> None:
        self.journey.note(BLANK, "")
        self.journey.note(OWED + stop.key, "yes")
        if not self._did(stop.step, lambda: stop.step.read(stop.page, posted, uploads)):
            self._fail(_("This step is out of order, and could not keep what you sent."))

    def act(self, stop: Stop, command: str) -> None:
        if not self._did(stop.step, lambda: stop.step.act(stop.page, command)):
            self._fail(_("This step is out of order, and could not do that."))

    def problems(self, stop: Stop) -> list[Problem]:
        def ask() -> list[Problem]:
            own = [Problem(*one) for one in stop.step.problems(stop.page)]
            return own + faulty_leftovers(self.journey) if _verifies(stop) else own

        return self._guard(stop.step, ask, [])

    def after(self, stop: Stop) -> None:
        """It can hold the depositor back by raising one of our errors."""
        refusals = len(self.mishaps)
        self._guard(stop.step, lambda: stop.step.after(stop.page), None)
        if len(self.mishaps) == refusals:
            self.journey.note(OWED + stop.key, "")

    def draw(self, stop: Stop, problems: list[Problem]) -> Markup:
        return self._guard(
            stop.step, lambda: escape(stop.step.draw(stop.page, problems)), broken_notice()
        )

    def conclude(self) -> Stop | None:
        """Checks every page, then runs what is left. Gives the first page that is not done."""
        journey = self.journey
        fill_fixed(journey)
        for stop in self.stops():
            unseen = not journey.reviewing and not self._was_seen(stop)
            if unseen or self.problems(stop):
                self._reach(stop.key, owed=True)
                return stop
        for stop in self.stops():
            if journey.work.notes.get(OWED + stop.key):
                self.after(stop)
                if self.mishaps:
                    return stop
        while self._run_one(self.plan()):
            pass
        return None

    def _run_one(self, parts: list[Stop | Step]) -> bool:
        """The first that has no page and has not run. One that refuses is tried again later."""
        reached = self.journey.work.reached
        due = (part for part in parts if isinstance(part, Step) and part.name not in reached)
        step = next(due, None)
        if step is None or self.mishaps:
            return False
        with writing():  # of two requests at once, the second finds that it has run
            self.journey.save()
            if step.name not in self.journey.work.reached:
                self._run(step)
                self.journey.save()
        return True

    def _run(self, step: Step) -> None:
        if not self._did(step, step.run):
            line = f"The deposit step “{step.name}” failed, and was passed over."
            self.journey.set(PROVENANCE, [*self.journey.record.metadata.get(PROVENANCE, ()), line])
        if not self.mishaps:
            self._reach(step.name)

    def _reach(self, key: str, *, owed: bool = False) -> None:
        work = self.journey.work
        if key not in work.reached:
            self.journey.work = replace(work, reached=(*work.reached, key))
            if owed:
                self.journey.note(OWED + key, "yes")

    def _fail(self, text: str) -> None:
        if not self.mishaps:
            self.mishaps.append(Problem("", text))

    def _did(self, step: Step, call: Callable[[], object]) -> bool:
        """False if it broke. A refusal is in `mishaps` instead."""
        refusals, failed = len(self.mishaps), object()
        return self._guard(step, call, failed) is not failed or len(self.mishaps) > refusals

    def _guard(self, step: Step, call: Callable[[], T], otherwise: T) -> T:
        """Our own errors are for the depositor to read. Any other undoes what the call changed."""
        journey = self.journey
        deposit, work = journey.deposit, journey.work
        try:
            return call()
        except Invalid as error:
            self.mishaps += [Problem("", fault.message) for fault in error.faults]
        except SolanderError as error:
            self.mishaps.append(Problem("", str(error)))
        except Exception as error:
            note_failure(step.spec, error)
            journey.work = work if journey.deposit is deposit else journey.deposit.work
        return otherwise


def _verifies(part: Stop | Step) -> bool:
    return isinstance(part, Stop) and part.step.spec.type == "verify"


def _position(plan: list[Stop | Step], key: str) -> int:
    """-1 for a page that is gone."""
    return next((n for n, one in enumerate(plan) if isinstance(one, Stop) and one.key == key), -1)
