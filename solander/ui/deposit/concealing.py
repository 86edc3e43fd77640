"""Which of a deposit's values are kept from its depositor."""

from collections.abc import Iterable
from copy import copy

from solander.access.concealed import CONCEALED, FILES, concealed_texts
from solander.store.records import GAP, Value

from .forms.plan import NOBODY, Plan
from .journey import Journey


def depositors_plan(journey: Journey) -> Plan:
    """Also while the deposit is under review. For reading only."""
    theirs = copy(journey)
    theirs.reviewing = False
    return Plan(theirs)


def note_concealed(plan: Plan, names: Iterable[str]) -> None:
    """After a reviewer's inputs have written."""
    written = plan.journey.work.written
    theirs = {offer.name: offer for offer in depositors_plan(plan.journey).offers}
    for name in filter(theirs.__contains__, names):
        offer, own = theirs[name], written.get(name, {})
        states = {field: part.state for part in offer.parts for field in part.fields}
        texts = {
            field: tuple(t for t in own.get(field, ()) if state == "concealed" and t != GAP.text)
            for field, state in (states | {FILES: offer.state}).items()
        }
        if any(texts.values()) or CONCEALED + name in written:
            plan.remember(CONCEALED + name, texts)


def unclaimed(plan: Plan, field: str) -> list[Value]:
    """The values that no input holds, and that this side may see."""
    values = plan.shares(field)[NOBODY]
    for text in plan.withheld(field):
        if found := next((value for value in values if value.text == text), None):
            values.remove(found)
    return values


def texts_in_sight(plan: Plan, field: str) -> list[str]:
    """By the depositor's plan."""
    shares, texts = plan.shares(field), plan.journey.texts(field)
    hidden = [name for name, one in plan.writers(field).items() if one.state == "concealed"]
    held = [value.text for name in hidden for value in shares[name]]
    for text in (*held, *concealed_texts(plan.journey.work, field, but=hidden)):
        if text in texts:
            texts.remove(text)
    return texts
