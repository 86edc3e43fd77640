"""One page of a form, for one deposit."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from solander.errors import Fault, Invalid
from solander.messages import _
from solander.site.conditions import reads_field
from solander.site.deposit.offers import Offer
from solander.site.deposit.types import Form, RecordRule

from ...editor.parts import Posted, number
from ...templates import render
from ..journey import Journey
from ..steps import Problem, Uploads
from .drawing import Drawing
from .inputs import InputSet, keys_of
from .kinds import kind_of
from .plan import Plan, shown_pages
from .staleness import Baseline, mark_of
from .writing import fill_defaults, write

MOST_ROUNDS = 10  # of inputs that appear because of others


class FormSheet:
    """It has the methods of a step, without their page number. It never saves."""

    def __init__(self, journey: Journey, form: Form, page: int) -> None:
        self.journey, self.form, self.page = journey, form, page
        self.blocks = form.pages[page].blocks if page < len(form.pages) else ()
        self._sent: dict[str, InputSet] = {}  # these know of empty rows, and where the focus is
        self._appeared: list[str] = []
        self._outdated: set[str] = set()  # changed elsewhere since the page was drawn
        self._survey()

    def _survey(self) -> None:
        self.plan, self.scene = Plan(self.journey, self.form), self.journey.scene
        self.all_offers = self.plan.situation.offers(self.form)
        self.offers = [offer for offer in self.all_offers if offer.page == self.page]
        self.shown: dict[str, Offer] = {}  # an input that is placed twice is drawn once
        for offer in self.offers:
            if offer.is_shown:
                self.shown.setdefault(offer.name, offer)

    def _parts(self, offer: Offer) -> dict[str, Offer]:
        keys, editable = keys_of(offer, self.all_offers), offer.is_editable
        return {
            k: part for k, part in keys.items() if (part.is_editable if editable else part.is_shown)
        }

    def _set(self, offer: Offer, parts: dict[str, Offer] | None = None) -> InputSet:
        return kind_of(offer, self.plan)(self.plan, self.scene, offer, parts or self._parts(offer))

    def _sets(self) -> dict[str, InputSet]:
        sets = {name: self._set(offer) for name, offer in self.shown.items()}
        for name, sent in self._sent.items():
            same = name in sets and sent.offer[:5] == sets[name].offer[:5]
            if same and list(sent.widgets) == list(sets[name].widgets):
                sent.held, sent.offer, sets[name] = sets[name].held, sets[name].offer, sent
        return sets

    def prepare(self) -> None:
        """Fills in defaults."""
        self._survey()
        for _round in range(MOST_ROUNDS):
            if not fill_defaults(self.plan, self.offers):
                break
            self._survey()

    def read(self, posted: Posted, uploads: Uploads) -> None:
        """Takes the inputs that are offered, before or after what was sent with them."""
        self._sent, self._outdated = {}, set()
        self._baseline = Baseline(self.journey, posted)
        self._survey()
        for _round in range(MOST_ROUNDS):
            new = {one.offer.name: one for one in self._posted(posted)}
            if not new:
                break
            new = {name: self._read(one, posted, uploads) for name, one in new.items()}
            taken = {name: one for name, one in new.items() if name not in self._outdated}
            write(self.plan, {name: one.columns() for name, one in taken.items()})
            self._sent |= new
            self._survey()
        self.prepare()
        waiting = set(posted.getlist("waiting"))
        self._appeared = [
            name
            for name, offer in self.shown.items()
            if name in waiting and name not in self._sent and offer.is_editable
        ]
        if refusals := [text for one in self._sent.values() for text in one.refusals]:
            raise Invalid(*(Fault("", text) for text in refusals))  # all else has been kept

    def _read(self, one: InputSet, posted: Posted, uploads: Uploads) -> InputSet:
        """An input that this page has left alone keeps what another has saved in it."""
        saved = mark_of(one)
        one.read(posted, uploads)
        is_typed = one.offer.spec.widget != "file"
        if is_typed and mark_of(one) != saved and self._baseline.is_unchanged(one):
            self._outdated.add(one.offer.name)
            return self._set(one.offer)
        self._baseline.move(one)
        return one

    def _posted(self, posted: Posted) -> Iterator[InputSet]:
        """A group is read with the members that its page had."""
        markers = {keys[0]: keys for keys in map(str.split, posted.getlist("set")) if keys}
        for name, offer in self.shown.items():
            parts = self._parts(offer) if offer.is_editable and name not in self._sent else {}
            sent = next((markers[key] for key in parts if key in markers), [])
            if sent:
                yield self._set(offer, {key: parts[key] for key in sent if key in parts})

    def act(self, command: str) -> None:
        """What a button asks for: "up dc.subject 2", say."""
        verb, key, index, argument = [*command.split(" ", 3), "", "", ""][:4]
        self._appeared = []
        for name, one in self._sent.items():
            shifted = name in self._outdated and number(index) is not None  # it means another row
            if key in one.widgets and not shifted:
                one.act(verb, key, number(index), argument)
                self._baseline.move(one)
                write(self.plan, {name: one.columns()})
        self.prepare()

    def problems(self) -> list[Problem]:
        self._survey()
        return self._judge(self._sets())

    def _judge(self, sets: dict[str, InputSet]) -> list[Problem]:
        editable = {name: one for name, one in sets.items() if one.offer.is_editable}
        found = []
        for one in editable.values():
            one.validate()
        for rule in self.form.rules:
            page, name = self._place_of(rule)
            if page == self.page and not self.journey.holds(rule.condition):
                message = self.journey.text(rule.message)
                owner = next((s for s in editable.values() if name in _names(s.offer)), None)
                if owner is None:
                    found.append(Problem("", message))
                else:
                    keys = (
                        key for key, part in self._parts(owner.offer).items() if part.name == name
                    )
                    owner.complain(message, next(keys, ""))
        found += [Problem(*pair) for one in editable.values() for pair in one.problems()]
        for one in (editable[name] for name in self._appeared if name in editable):
            if not one.problems():
                text = _(
                    "%(name)s: your answers have added this. Fill it in if it applies.",
                    name=one.label,
                )
                found.append(Problem(one.id, text))
        return found

    def _place_of(self, rule: RecordRule) -> tuple[int | None, str]:
        """The last page that it depends on, and an input there. None if nobody here can mend it."""
        concerned = [
            (offer.page, part.name == rule.input, part.name, part.is_editable)
            for offer in self.all_offers
            for part in (offer, *offer.members)
            if part.name == rule.input or any(reads_field(rule.condition, f) for f in part.fields)
        ]
        if not concerned:
            return max(shown_pages(self.journey, self.form), default=None), ""
        editable = [one for one in concerned if one[3]]
        named = [one for one in concerned if one[1]]
        if not editable or (named and not any(one[3] for one in named)):
            return None, ""
        page, _is_named, name, _editable = max(reversed(editable), key=lambda one: one[:2])
        return page, name

    def draw(self, problems: Sequence[Problem] = ()) -> Markup:
        """Errors stand at their inputs only when there are `problems` to report."""
        self.prepare()
        sets = self._sets()
        if problems:
            self._judge(sets)
        else:
            for one in sets.values():
                one.forgive()
        drawing = Drawing(self.plan, self.blocks, self.offers, sets.values())
        drawn = " ".join(f"{one.key}:{mark_of(one)}" for one in sets.values())
        return render("deposit/forms/page.html", sheet=drawing, page=self.page, drawn=drawn)

    def summary(self) -> Markup:
        self._survey()
        sets = [self._set(offer) for offer in self.shown.values()]
        return render("deposit/forms/summary.html", sets=sets)


def _names(offer: Offer) -> set[str]:
    return {offer.name, *(member.name for member in offer.members)}


def sheet_of(journey: Journey, name: str, form: Form, page: int) -> FormSheet:
    """The same one for as long as the journey lasts, which is one request."""
    sheets: dict[tuple[str, int], FormSheet] = vars(journey).setdefault("_sheets", {})
    if (name, page) not in sheets or sheets[name, page].form != form:
        sheets[name, page] = FormSheet(journey, form, page)
    return sheets[name, page]
