"""The values of a deposit that its forms have no place for now. They are kept, and shown."""

from solander.store.records import ENTITY_FIELD, Values

from .forms.plan import NOBODY, TYPE_FIELD, Plan
from .journey import Journey
from .steps import steps

_OF_STEPS = (ENTITY_FIELD, TYPE_FIELD, "dc.rights", "dc.rights.uri", "dc.description.provenance")


def leftovers(journey: Journey) -> dict[str, Values]:
    """By field. What a form hides from this side of the review is not among them."""
    plan, shelf = Plan(journey), journey.shelf
    process = shelf.process()
    specs = filter(None, map(shelf.step, process.steps if process else ()))
    meant = {*_OF_STEPS, *(f for s in specs if s.type in steps for f in steps[s.type].cls.writes)}
    found = {}
    for field in journey.record.metadata.keys() - meant:
        off = {NOBODY, *(name for name, one in plan.writers(field).items() if one.state == "off")}
        shares = plan.shares(field)
        found[field] = tuple(
            v for name in shares if name in off for v in shares[name] if not v.is_gap
        )
    return {field: found[field] for field in journey.record.metadata if found.get(field)}
