"""The inputs of a deposit's forms as they apply now, and which values are whose."""

from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from solander.access.concealed import concealed_texts
from solander.site.deposit.offers import STATES, Offer, Situation, State
from solander.site.deposit.types import Form, Scope, StepSpec
from solander.store.records import GAP, Value

from ...editor.choices import choices_for
from ..journey import Journey

TYPE_FIELD = "dc.type"
NOBODY = ""  # in `Work.written`: values that were passed over, and must not slide into an input
_UNASKED = {
    "many-titles": ("dc.title.alternative",),
    "published": ("dc.date.issued", "dc.publisher", "dc.identifier.citation"),
}

Shares = dict[str, list[Value]]  # of one field, by input


def form_of(journey: Journey, step: StepSpec) -> Form | None:
    """A describe step's own form, else the one that is mapped to the deposit's type."""
    mapped = journey.shelf.form_name(next(iter(journey.texts(TYPE_FIELD)), ""))
    return journey.shelf.form(str(step.options.get("form") or mapped))


def _situation(journey: Journey) -> Situation:
    """Reviewers see what the initial questions hid, and a type that a step has asked for."""
    if journey.reviewing:
        return Situation(journey.shelf, journey.texts, journey.holds, "review")
    notes = journey.work.notes
    unasked = {f for note, some in _UNASKED.items() if notes.get(note) == "no" for f in some}
    if journey.texts(TYPE_FIELD) and any(
        s.spec.type == "type" and s.pages() for s in journey.steps()
    ):
        unasked.add(TYPE_FIELD)
    return Situation(journey.shelf, journey.texts, journey.holds, "deposit", frozenset(unasked))


def shown_pages(journey: Journey, form: Form) -> list[int]:
    """A page whose inputs are all hidden is passed over."""
    shown = {offer.page for offer in _situation(journey).offers(form) if offer.is_shown}
    return [number for number, page in enumerate(form.pages) if number in shown or not page.inputs]


class Plan:
    def __init__(self, journey: Journey, form: Form | None = None) -> None:
        """Of all the process's forms; of `form` alone if it is none of them, as in a preview."""
        self.journey = journey
        self.situation = _situation(journey)
        forms = self._forms(self.situation.scope)
        if form is not None and not any(form == one for one, _state in forms):
            forms = [(form, "open")]
        offers = [offer for one, state in forms for offer in self.situation.offers(one, state)]
        best: dict[str, Offer] = {}
        for offer in offers:
            known = best.get(offer.name, offer)
            best[offer.name] = min(known, offer, key=lambda one: STATES.index(one.state))
        # Groups come first in a field, so that their members stay in step.
        self.offers = sorted(best.values(), key=lambda offer: not offer.members)

    def _forms(self, scope: Scope) -> list[tuple[Form, State]]:
        journey, process = self.journey, self.journey.shelf.process()
        found: list[tuple[Form, State]] = []
        for step in map(journey.shelf.step, process.steps if process else ()):
            if step and step.type == "describe" and (form := form_of(journey, step)):
                state: State = "open" if journey.holds(step.condition) else "off"
                found.append((form, state if step.scope in ("both", scope) else "concealed"))
        return found

    def writers(self, field: str) -> dict[str, Offer]:
        """By input: itself, or its member for this field."""
        return {o.name: part for o in self.offers for part in o.parts if field in part.fields}

    def shares(self, field: str) -> Shares:
        """Each input gets back what it wrote. The rest goes to the one that fits it best."""
        writers, work = self.writers(field), self.journey.work
        pool = list(work.record.metadata.get(field, ()))
        groups = {offer.name for offer in self.offers if offer.members}
        if len(writers) == 1 and writers.keys() <= groups:
            return {**dict.fromkeys(writers, pool), NOBODY: []}
        shares: Shares = {name: [] for name in (*writers, NOBODY)}
        shares[NOBODY] = _claim(pool, self.withheld(field))
        for name, offer in writers.items():
            if not any(_stands_in(other, offer) for other in writers.values()):
                shares[name] = _claim(pool, work.written.get(name, {}).get(field, ()))
        passed = work.written.get(NOBODY, {}).get(field, ())
        for value in pool:
            ranks = {
                name: self._rank(offer, value, name in groups, shares[name], value.text in passed)
                for name, offer in writers.items()
            }
            taker = min(
                (name for name in ranks if ranks[name]), key=ranks.__getitem__, default=NOBODY
            )
            shares[taker].append(value)
        return shares

    def withheld(self, field: str) -> list[str]:
        """Reviewers' concealed texts whose input no longer keeps them from the depositor."""
        kept = (name for name, one in self.writers(field).items() if one.state == "concealed")
        return [] if self.journey.reviewing else concealed_texts(self.journey.work, field, kept)

    def _rank(
        self, offer: Offer, value: Value, grouped: bool, has: list[Value], passed: bool
    ) -> int:
        """How well an input fits a value that none wrote: 1 is best, and 0 not at all."""
        spec = offer.spec
        if offer.state == "off" or spec.widget == "file" or (value.is_gap and not grouped):
            return 0
        if spec.widget == "hidden":
            return int(value.text == spec.default and not has)
        several = spec.repeatable or grouped or spec.widget in ("checkboxes", "two-list", "tags")
        if not several and (has or passed):
            return 0
        name = "" if spec.widget == "qualifier" else spec.vocabulary or spec.choices
        listed = choices_for(self.journey.scene, name) if name else None
        fit = 2 if not listed else 1 if value.text in listed.by_value else 3
        return fit + 3 * STATES.index(offer.state)

    def store(self, field: str, shares: Shares, changed: Sequence[str]) -> None:
        """Puts a field together again, and notes what the `changed` inputs wrote."""
        shares[NOBODY] = [value for value in shares[NOBODY] if not value.is_gap]
        column = [value for share in shares.values() for value in share]
        self.journey.set(field, () if all(value.is_gap for value in column) else column)
        for name in (*changed, NOBODY):
            self.remember(name, {field: tuple(value.text for value in shares[name])})

    def remember(self, name: str, texts: Mapping[str, tuple[str, ...]]) -> None:
        work = self.journey.work
        if name or name in work.written or any(texts.values()):
            written = {**work.written, name: {**work.written.get(name, {}), **texts}}
            self.journey.work = replace(work, written=written)


def _stands_in(other: Offer, offer: Offer) -> bool:
    """After a change of type, one type's input takes over the values of the other's."""
    mine, theirs = set(offer.spec.types), set(other.spec.types)
    apart = bool(mine and theirs) and mine.isdisjoint(theirs)
    return apart and offer.state == "off" and other.is_editable


def _claim(pool: list[Value], texts: Sequence[str]) -> list[Value]:
    """Takes them out of the pool. A gap is kept even if a field of nothing but gaps has gone."""
    claimed = []
    for text in texts:
        found = next((value for value in pool if value.text == text), None)
        if found:
            pool.remove(found)
        if found or text == GAP.text:
            claimed.append(found or GAP)
    return claimed
