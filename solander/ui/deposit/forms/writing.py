"""Putting what inputs hold into the deposit, without disturbing what they do not hold."""

from collections.abc import Mapping, Sequence

from solander.site.deposit.offers import Offer
from solander.store.records import GAP, Value

from ..concealing import note_concealed
from .inputs import Columns
from .plan import NOBODY, Plan


def write(plan: Plan, inputs: Mapping[str, Columns]) -> None:
    """By input, its new values. All shares are worked out before any of them changes."""
    offers = [offer for offer in plan.offers if offer.name in inputs]
    shares = {field: plan.shares(field) for offer in offers for field in offer.fields}
    before = plan.journey.record.metadata
    for offer in offers:
        held = {field: shares[field][offer.name] for field in offer.fields}
        for field, values in _whole(offer, held, inputs[offer.name]).items():
            shares[field][offer.name] = values
    for field, shared in shares.items():
        plan.store(field, shared, [offer.name for offer in offers if field in offer.fields])
    _keep_in_step(plan, {field: before.get(field, ()) for field in shares})
    if inputs and plan.journey.reviewing:
        note_concealed(plan, inputs)


def _whole(offer: Offer, held: Columns, new: Columns) -> Columns:
    """With the members of a group that the page did not have, each beside its entry."""
    columns = dict(new)
    for part in (part for part in offer.members if part.spec.metadata not in new):
        lead, field = next(iter(new)), part.spec.metadata
        anchored = offer.members[0].state == "read-only"
        values = held[field] if anchored else _carried(held[lead], new[lead], held[field])
        if part.spec.widget == "hidden" and part.spec.default and part.state == "open":
            default = Value(part.spec.default, part.spec.language or None)
            values = [default if value.is_gap else value for value in values[: len(new[lead])]]
        columns[field] = values
    return columns


def _keep_in_step(plan: Plan, before: Mapping[str, Sequence[Value]]) -> None:
    """The layout may group a field with others that no input here writes."""
    journey = plan.journey
    groups = journey.gate.site.page_of(journey.record.metadata, journey.record.collection).groups
    for field, old in before.items():
        parent, *members = groups.get(field, ("",))
        new = journey.record.metadata.get(field, ())
        for member in members if parent == field and tuple(old) != new else ():
            column = journey.record.metadata.get(member)
            written = any(one.is_editable for one in plan.writers(member).values())
            if column and member not in before and not written:
                journey.set(member, _carried(old, new, column))


def _carried(old: Sequence[Value], new: Sequence[Value], column: Sequence[Value]) -> list[Value]:
    """A column beside `old`, as it stands beside `new`. Those that lost their entry come last."""
    free: dict[int, str] = {place: value.text for place, value in enumerate(old)}
    origins: list[int | None] = []
    for value in new:
        origins.append(next((place for place in free if free[place] == value.text), None))
        free.pop(-1 if origins[-1] is None else origins[-1], None)
    for place, origin in enumerate(origins):
        if origin is None and place in free:  # respelled
            origins[place] = place
    kept = [GAP if place is None or place >= len(column) else column[place] for place in origins]
    taken = set(origins)
    return kept + [v for place, v in enumerate(column) if place not in taken and not v.is_gap]


def fill_defaults(plan: Plan, offers: Sequence[Offer]) -> bool:
    """Once for each input, so that one which the depositor removes stays away."""
    due: dict[str, Columns] = {}
    for offer in offers:
        spec, fresh = offer.spec, offer.name not in plan.journey.work.written
        plain = not offer.members and spec.widget != "file"
        applies = plain and spec.default and offer.state in ("open", "read-only")
        if applies and (fresh or spec.widget == "hidden"):
            shares = [plan.shares(field) for field in offer.fields]
            if not any(one.get(offer.name) or one[NOBODY] for one in shares):
                due[offer.name] = {offer.fields[0]: [Value(spec.default, spec.language or None)]}
    write(plan, due)
    return bool(due)
