"""One page of a form, for one deposit."""

from collections.abc import Iterator, Sequence
from zlib import crc32

from markupsafe import Markup

from solander.messages import _
from solander.site.conditions import reads_field
from solander.site.deposit.offers import Offer
from solander.site.deposit.types import Block, Form, RecordRule

from ...editor.parts import Posted, number
from ...markup import sanitised
from ...prose import compile_prose
from ...templates import render
from ..journey import Journey
from ..steps import Problem, Uploads
from .inputs import InputSet, keys_of, kind_of
from .plan import Plan
from .writing import fill_defaults, write

MOST_ROUNDS = 10  # of inputs that appear because of others


class FormSheet:
    """It has the methods of a step, without their page number. It never saves."""

    def __init__(self, journey: Journey, form: Form, page: int) -> None:
        self.journey, self.form, self.page = journey, form, page
        self.blocks = form.pages[page].blocks if page < len(form.pages) else ()
        self._sent: dict[str, InputSet] = {}  # these know of empty rows, and where the focus is
        self._appeared: list[str] = []
        self._survey()

    def _survey(self) -> None:
        self.plan, self.scene = Plan(self.journey, self.form), self.journey.scene
        self.all_offers = self.plan.situation.offers(self.form)
        self.offers = [offer for offer in self.all_offers if offer.page == self.page]
        self.shown: dict[str, Offer] = {}  # an input that is placed twice is drawn once
        for offer in self.offers:
            if offer.is_shown and any(part.is_shown for part in offer.parts):
                self.shown.setdefault(offer.name, offer)

    def _is_editable(self, offer: Offer) -> bool:
        return offer.is_editable and any(part.is_editable for part in offer.parts)

    def _parts(self, offer: Offer) -> dict[str, Offer]:
        keys, editable = keys_of(offer, self.all_offers), self._is_editable(offer)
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
                sent.held, sets[name] = sets[name].held, sent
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
        self._sent = {}
        self._survey()
        for _round in range(MOST_ROUNDS):
            new = {one.offer.name: one for one in self._posted(posted)}
            if not new:
                break
            for one in new.values():
                one.read(posted, uploads)
            write(self.plan, {name: one.columns() for name, one in new.items()})
            self._sent |= new
            self._survey()
        self.prepare()
        waiting = set(posted.getlist("waiting"))
        self._appeared = [
            name
            for name, offer in self.shown.items()
            if name in waiting and name not in self._sent and self._is_editable(offer)
        ]

    def _posted(self, posted: Posted) -> Iterator[InputSet]:
        """The page may be older than the form, and name an input by its field or by itself."""
        sent = {key for marker in posted.getlist("set") for key in marker.split()}
        for name, offer in self.shown.items():
            if name in self._sent or not self._is_editable(offer):
                continue
            parts = {key: part for key, part in self._parts(offer).items() if key in sent}
            if parts and (
                f"{next(iter(parts))}-origin" in posted or len(parts) == 1 or not offer.members
            ):
                yield self._set(offer, parts)

    def act(self, command: str) -> None:
        """What a button asks for: "up dc.subject 2", say."""
        verb, key, index, argument = [*command.split(" ", 3), "", "", ""][:4]
        self._appeared = []
        for name, one in self._sent.items():
            if key in one.widgets:
                one.act(verb, key, number(index), argument)
                write(self.plan, {name: one.columns()})
        self.prepare()

    def problems(self) -> list[Problem]:
        self._survey()
        return self._judge(self._sets())

    def _judge(self, sets: dict[str, InputSet]) -> list[Problem]:
        editable = {name: one for name, one in sets.items() if self._is_editable(one.offer)}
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
            return len(self.form.pages) - 1, ""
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
        placed = {id(offer.block): sets[name] for name, offer in self.shown.items()}
        return render("deposit/forms/page.html", sheet=self, placed=placed, id_of=id)

    def summary(self) -> Markup:
        self._survey()
        sets = [self._set(offer) for offer in self.shown.values()]
        return render("deposit/forms/summary.html", sets=sets, editable=self._is_editable)

    # For the template:

    def is_drawn(self, block: Block) -> bool:
        """A container whose inputs are all hidden is hidden too."""
        if block.kind == "input":
            return any(offer.block is block for offer in self.shown.values())
        if not self.journey.holds(block.condition):
            return False
        if block.kind in ("info", "html"):
            return True
        holding = [one for one in block.blocks if any(b.kind == "input" for b in one.walk())]
        return any(
            map(
                self.is_drawn,
                holding if block.kind in ("fieldset", "tab") and holding else block.blocks,
            )
        )

    def can_change(self, one: InputSet) -> bool:
        return self._is_editable(one.offer)

    @property
    def is_blank(self) -> bool:
        return not any(map(self.is_drawn, self.blocks))

    @property
    def mark(self) -> str:
        """Differs between forms and their versions, whose slots do not correspond."""
        return f"{crc32(repr(self.blocks).encode()):x}"

    @property
    def waiting(self) -> list[str]:
        """The inputs that could appear."""
        return [o.name for o in self.offers if o.state == "off" and o.name not in self.shown]

    def steers(self, one: InputSet) -> bool:
        """Does anything on this page depend on it?"""
        specs = [part.spec for offer in self.offers for part in (offer, *offer.members)]
        conditions = [block.condition for top in self.blocks for block in top.walk()]
        conditions += [spec.condition for spec in specs]
        bound = {spec.type_field for spec in specs if spec.types}
        return any(
            field in bound
            or any(reads_field(condition, field) for condition in conditions if condition)
            for field in one.offer.fields
        )

    def prose(self, block: Block) -> Markup:
        text = self.journey.text(block.text)
        if block.kind == "info":
            return sanitised(text)
        prose = compile_prose(text, markdown=False, top=2)
        return prose.fill(lambda field: ", ".join(self._readable(field)))

    def _readable(self, field: str) -> list[str]:
        concealed = any(one.state == "concealed" for one in self.plan.writers(field).values())
        return [] if concealed else self.journey.texts(field)


def _names(offer: Offer) -> set[str]:
    return {offer.name, *(member.name for member in offer.members)}


def sheet_of(journey: Journey, name: str, form: Form, page: int) -> FormSheet:
    """The same one for as long as the journey lasts, which is one request."""
    sheets: dict[tuple[str, int], FormSheet] = vars(journey).setdefault("_sheets", {})
    if (name, page) not in sheets or sheets[name, page].form != form:
        sheets[name, page] = FormSheet(journey, form, page)
    return sheets[name, page]
